//! A machine as a table: a column for each letter and a row for each state, or the other way round.

use super::fields::{Names, joined, members, split};
use super::lines::{Equation, Key, Line};
use super::prose;
use super::statements::Statement;
use std::collections::HashSet;

/// The states are in the rows here, whichever way the table is printed.
pub struct Table<'a> {
    pub letters: Vec<&'a str>,
    pub rows: Vec<Row<'a>>,
    /// Its first line.
    pub header: &'a str,
    /// How many lines it takes.
    pub(super) lines: usize,
}

#[derive(Default)]
pub struct Row<'a> {
    pub state: &'a str,
    pub is_start: bool,
    pub is_final: bool,
    pub cells: Vec<&'a str>,
}

const START_MARKS: [&str; 6] = ["-->", "->", "=>", "→", "⟶", ">"];
const FINAL_MARKS: [&str; 4] = ["*", "∗", "<-", "←"];
const BARS: [char; 2] = ['|', '│'];

impl<'a> Table<'a> {
    /// Its rows need not have the right number of cells.
    pub(super) fn new(all_lines: &[&'a str]) -> Option<Self> {
        let is_rule =
            |line: &str| line.len() > 2 && line.chars().all(|next| "-=+|: ─┼│".contains(next));
        let lines: Vec<_> = all_lines.iter().copied().filter(|line| !is_rule(line)).collect();
        let [header, body @ ..] = &lines[..] else { return None };
        let has_bars = body.first()?.contains(BARS);
        let row = |line: &&'a str| {
            let mut rest = cells(line, Names::States, has_bars).into_iter();
            let row = Row::headed(&mut rest).unwrap_or(Row { state: line, ..Row::default() });
            Row { cells: rest.collect(), ..row }
        };
        let mut table = Self {
            letters: cells(header, Names::Symbols, has_bars),
            rows: body.iter().map(row).collect(),
            header,
            lines: all_lines.len(),
        };
        table.letters.first()?;
        let letters = body.iter().map(|line| cells(line, Names::Symbols, has_bars));
        let letters = letters.map(|cells| cells.first().copied()).collect::<Option<_>>();
        match letters.and_then(|letters| table.transposed(letters, has_bars)) {
            Some(transposed) => table = transposed,
            None => table.drop_corner(),
        }
        // Some books head the columns `a=0` and `a=1`.
        for letter in &mut table.letters {
            if let Some((variable, value)) = letter.split_once('=')
                && variable.trim().parse().is_ok_and(char::is_alphabetic)
                && !value.is_empty()
            {
                *letter = value.trim();
            }
        }
        table.find_final_suffixes();
        // A cell may repeat the marks of its state's row.
        let states: HashSet<_> = table.rows.iter().map(|row| row.state).collect();
        for cell in table.rows.iter_mut().flat_map(|row| &mut row.cells) {
            let unmarked = Row::default().without_marks(cell);
            if states.contains(unmarked) {
                *cell = unmarked;
            }
        }
        Some(table)
    }

    /// Kozen marks a final state by an `F` after its name, which the cells do not repeat.
    fn find_final_suffixes(&mut self) {
        if self.rows.iter().any(|row| row.is_final) {
            return;
        }
        let cells = self.rows.iter().flat_map(|row| &row.cells);
        let named: HashSet<_> = cells.flat_map(|cell| first_names(cell)).collect();
        let heads: HashSet<_> = self.rows.iter().map(|row| row.state).collect();
        let unmarked = |row: &Row<'a>| {
            let state = row.state.strip_suffix('F')?.trim_end();
            (!state.is_empty() && !named.contains(row.state) && !heads.contains(state))
                .then_some(state)
        };
        if self
            .rows
            .iter()
            .filter_map(unmarked)
            .any(|it| named.contains(it) || it.parse::<u32>().is_ok())
        {
            for row in &mut self.rows {
                if let Some(state) = unmarked(row) {
                    (row.state, row.is_final) = (state, true);
                }
            }
        }
    }

    /// Its statements, if each row is one move: a state, a letter, and the next state.
    pub(super) fn as_moves(&self) -> Option<Vec<Statement<'a>>> {
        if !prose::heads_moves(self.header) {
            return None;
        }
        let mut statements = Vec::new();
        for row in &self.rows {
            let (state, &[letter, right]) = (row.state, &row.cells[..]) else { return None };
            let equation = Line::Equation(Equation { fields: vec![state, letter], right });
            statements.push(Statement { code: state, name: "δ", line: equation });
            let declaration =
                |key| Statement { code: state, name: "", line: Line::Declaration(key, state) };
            statements.extend(row.marks().map(declaration));
        }
        Some(statements)
    }

    /// Removes what stands over the states, such as `δ` or `state \ input`.
    fn drop_corner(&mut self) {
        let extra = self.letters.len().saturating_sub(self.rows[0].cells.len());
        let first = self.letters[0];
        if ["", "δ", "Δ", "state", "State", "states", "States"].contains(&first) {
            self.letters.drain(..if is_corner(&self.letters[..extra]) { extra } else { 1 });
        } else if is_corner(&self.letters[..extra]) {
            self.letters.drain(..extra);
        }
    }

    /// The table that is meant if the states are across the top. They are if the cells name the
    /// heads of the columns, and either the start is marked there or they name no head of a row.
    fn transposed(&self, letters: Vec<&'a str>, has_bars: bool) -> Option<Self> {
        let mut heads = cells(self.header, Names::States, has_bars).into_iter();
        let mut rows: Vec<_> = std::iter::from_fn(|| Row::headed(&mut heads)).collect();
        let width = self.rows[0].cells.len();
        rows.drain(..rows.len().checked_sub(width)?);
        let are_named = |rows: &[Row]| {
            let names: HashSet<_> = rows.iter().map(|row| row.state).collect();
            let cells = self.rows.iter().flat_map(|row| &row.cells);
            cells.flat_map(|cell| first_names(cell)).any(|name| names.contains(name))
        };
        let is_marked = |rows: &[Row]| rows.iter().any(|row| row.is_start);
        let corner =
            self.header.trim_start_matches(['|', '│', ' ']).to_lowercase().replace(' ', "");
        let says_so =
            ["σ\\q", "input\\state", "symbol\\state"].iter().any(|it| corner.starts_with(it));
        if is_marked(&self.rows)
            || !are_named(&rows)
            || !is_marked(&rows) && !says_so && are_named(&self.rows)
            || self.rows.iter().any(|row| row.cells.len() != width)
        {
            return None;
        }
        for (column, row) in rows.iter_mut().enumerate() {
            row.cells = self.rows.iter().map(|line| line.cells[column]).collect();
        }
        Some(Self { letters, rows, ..*self })
    }

    /// The column that has the output of each state of a Moore machine.
    pub fn output_column(&self) -> Option<usize> {
        self.letters
            .iter()
            .position(|head| ["out", "output", "λ", "ω"].contains(&&*head.to_lowercase()))
    }

    /// Whether it has the looks of a table, and of no text of another kind.
    pub(super) fn is_plain(&self) -> bool {
        let is_name = |name: &str| !name.contains(['=', '>', '→', ':']) || name.ends_with("→)");
        self.letters.iter().all(|it| it.chars().count() == 1 && *it != "→" || is_name(it))
            && self.rows.iter().all(|row| {
                row.cells.len() == self.letters.len() && row.cells.iter().all(|cell| is_name(cell))
            })
    }

    /// Whether at least half the cells name a state that has a row.
    pub(super) fn is_closed(&self) -> bool {
        let states: HashSet<_> = self.rows.iter().map(|row| row.state).collect();
        let names = self.rows.iter().flat_map(|row| &row.cells).flat_map(|cell| first_names(cell));
        let (known, unknown): (Vec<_>, Vec<_>) = names.partition(|name| states.contains(name));
        !known.is_empty() && known.len() >= unknown.len()
    }
}

/// The states of `{p, q}`, and the state of `q/1` and `(q, X, R)`.
fn first_names(cell: &str) -> Vec<&str> {
    match cell.strip_prefix('(').and_then(|rest| rest.split_once(',')).or(cell.split_once('/')) {
        Some((state, _)) => vec![state.trim()],
        None if cell.starts_with(['{', '[']) => [vec![cell], members(cell, Names::States)].concat(),
        None => members(cell, Names::States),
    }
}

/// Whether the heads that a table has too many of name its axes, and are no letters.
fn is_corner(heads: &[&str]) -> bool {
    let names_axis = |head: &&str| {
        let lowercase = head.to_lowercase();
        head.contains(['\\', '/', 'δ', 'Δ', 'Σ'])
            || ["state", "input", "symbol", "delta"].iter().any(|word| lowercase.contains(word))
    };
    matches!(heads, ["T" | "Q" | "M" | "A" | "q" | "f"]) || heads.iter().any(names_axis)
}

fn cells(line: &str, names: Names, has_bars: bool) -> Vec<&str> {
    if !has_bars {
        return spaced_cells(line, names);
    }
    let inside = line.trim_matches(BARS);
    // One bar may set the states apart from cells that have only spaces between them.
    match inside.split_once(BARS) {
        Some((first, rest)) if !rest.contains(BARS) && !rest.trim().is_empty() => {
            [vec![first.trim()], spaced_cells(rest, names)].concat()
        }
        None => spaced_cells(inside, names),
        _ => inside.split(BARS).map(str::trim).collect(),
    }
}

/// A comma carries a cell over the space after it, as in `p, q`.
fn spaced_cells(text: &str, names: Names) -> Vec<&str> {
    let mut cells: Vec<&str> = Vec::new();
    for part in split(text, names, false) {
        match cells.last_mut() {
            Some(last) if names == Names::States && last.len() > 1 && last.ends_with(',') => {
                *last = joined(text, last, part);
            }
            _ => cells.push(part),
        }
    }
    cells
}

impl<'a> Row<'a> {
    /// What its marks declare its state to be.
    pub fn marks(&self) -> impl Iterator<Item = Key> + use<> {
        self.is_start.then_some(Key::Start).into_iter().chain(self.is_final.then_some(Key::Final))
    }

    /// Takes a state, and the marks before it, from some cells.
    fn headed(cells: &mut impl Iterator<Item = &'a str>) -> Option<Self> {
        let mut row = Self::default();
        while row.state.is_empty() {
            row.state = row.without_marks(cells.next()?);
        }
        Some(row)
    }

    fn without_marks(&mut self, mut cell: &'a str) -> &'a str {
        loop {
            if let Some(rest) = cell.strip_prefix(['↔', '⇄', '⇆']) {
                (self.is_start, self.is_final) = (true, true);
                cell = rest.trim();
            } else if let Some(rest) = START_MARKS.iter().find_map(|mark| cell.strip_prefix(mark)) {
                self.is_start = true;
                cell = rest.trim();
            } else if let Some(rest) = FINAL_MARKS
                .iter()
                .find_map(|mark| cell.strip_prefix(mark))
                .or(cell.strip_suffix('*'))
            {
                self.is_final = true;
                cell = rest.trim();
            } else {
                return cell;
            }
        }
    }
}
