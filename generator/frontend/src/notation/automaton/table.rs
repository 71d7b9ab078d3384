//! A finite automaton as a table: a column for each letter, a row for each state.

use super::fields::{Names, split};
use std::collections::HashSet;

pub(super) struct Table<'a> {
    pub(super) letters: Vec<&'a str>,
    pub rows: Vec<Row<'a>>,
}

#[derive(Default)]
pub(super) struct Row<'a> {
    pub(super) state: &'a str,
    pub(super) is_start: bool,
    pub(super) is_final: bool,
    pub cells: Vec<&'a str>,
}

const START_MARKS: [&str; 6] = ["-->", "->", "=>", "→", "⟶", ">"];
const FINAL_MARKS: [&str; 4] = ["*", "∗", "<-", "←"];

impl<'a> Table<'a> {
    /// Its rows need not have the right number of cells.
    pub(super) fn new(lines: &[&'a str]) -> Option<Self> {
        let is_rule =
            |line: &str| line.len() > 2 && line.chars().all(|next| "-=+|: ─┼│".contains(next));
        let mut lines = lines.iter().copied().filter(|line| !is_rule(line));
        let header = lines.next()?;
        let mut rows = Vec::new();
        let has_bars = lines.clone().next()?.contains(['|', '│']);
        let cells = |line: &'a str, names| {
            if !has_bars {
                return split(line, names, false);
            }
            let mut cells = Vec::new();
            let inside = line.trim_matches(['|', '│']);
            // One bar may set the states apart from cells that have only spaces between them.
            match inside.split_once(['|', '│']) {
                Some((first, rest)) if !rest.contains(['|', '│']) && !rest.trim().is_empty() => {
                    cells.push(first.trim());
                    cells.extend(split(rest, names, false));
                }
                None => cells = split(inside, names, false),
                _ => cells.extend(inside.split(['|', '│']).map(str::trim)),
            }
            cells
        };
        for line in lines {
            let mut row = Row { cells: cells(line, Names::States), ..Row::default() };
            while row.state.is_empty() && !row.cells.is_empty() {
                let first = row.cells.remove(0);
                row.state = row.without_marks(first);
            }
            if row.state.is_empty() {
                row.state = line;
            }
            rows.push(row);
        }
        // A cell may repeat the marks of its state's row.
        let states: HashSet<_> = rows.iter().map(|row| row.state).collect();
        for cell in rows.iter_mut().flat_map(|row| &mut row.cells) {
            let unmarked = Row::default().without_marks(cell);
            if states.contains(unmarked) {
                *cell = unmarked;
            }
        }
        let mut letters = cells(header, Names::Symbols);
        let is_corner = ["", "δ", "Δ", "T", "Q", "state", "State", "states", "States"]
            .contains(letters.first()?);
        if is_corner && (letters[0].len() != 1 || rows[0].cells.len() < letters.len()) {
            letters.remove(0);
        }
        Some(Self { letters, rows })
    }

    /// Whether it is surely no text of another kind.
    pub(super) fn is_plain(&self) -> bool {
        let is_name = |name: &str| !name.contains(['=', '>', '→', ':']);
        self.rows.iter().any(|row| row.is_start)
            && self
                .letters
                .iter()
                .all(|letter| letter.chars().count() == 1 && *letter != "→" || is_name(letter))
            && self.rows.iter().all(|row| {
                row.cells.len() == self.letters.len() && row.cells.iter().all(|cell| is_name(cell))
            })
    }
}

impl<'a> Row<'a> {
    fn without_marks(&mut self, mut cell: &'a str) -> &'a str {
        loop {
            if let Some(rest) = START_MARKS.iter().find_map(|mark| cell.strip_prefix(mark)) {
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
