//! What a file says of its machine, in whichever way it is printed.

use super::fields::{Names, is_empty_word, members, split};
use super::lines::{Equation, Key, Line, pairs};
use super::statements::{Statement, statements};
use super::table::Table;
use super::tuple::{self, Tuple, Vocabulary};
use super::{prose, rewriting};
use crate::diagnostic::Diagnostic;
use crate::notation::informal::Page;
use std::collections::HashSet;
use std::fmt;

/// A machine that is run, and from which no parser is made.
#[derive(Clone, Copy, Debug, Eq, Hash, PartialEq)]
#[non_exhaustive]
pub enum MachineKind {
    /// A Turing machine, with one tape or several.
    Turing,
    /// A finite automaton that prints a letter with each move.
    Mealy,
    /// A finite automaton that prints a letter on entering a state.
    Moore,
    /// Rules of which the first that fits is applied, at its leftmost place.
    Markov,
    /// Rules that apply in any order and at any place.
    Rewriting,
}

impl fmt::Display for MachineKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Turing => "Turing machine",
            Self::Mealy => "Mealy machine",
            Self::Moore => "Moore machine",
            Self::Markov => "Markov algorithm",
            Self::Rewriting => "rewriting system",
        })
    }
}

pub struct Listing<'a> {
    /// Without the lines of the table.
    pub statements: Vec<Statement<'a>>,
    pub table: Option<Table<'a>>,
    /// The parts of the tuple, if there is one.
    pub(super) tuple: Option<Vec<&'a str>>,
    /// The moves are written as rewriting rules.
    pub(super) has_rules: bool,
    /// The moves are written as `δ(Z, p, a) = (XY, q)`. Their fields are in the usual order here.
    pub(super) has_stack_first: bool,
}

impl<'a> Listing<'a> {
    pub fn new(page: &'a Page) -> Self {
        let mut statements = statements(&page.text);
        let at = statements.iter().position(|statement| tuple::parts_of(statement).is_some());
        let tuple = at.and_then(|at| tuple::parts_of(&statements.remove(at)));
        for statement in &mut statements {
            if let Line::Definition(value) = statement.line
                && !tuple.as_ref().is_some_and(|parts| parts.contains(&statement.name))
            {
                let key = tuple::usual_key(statement.name);
                statement.line = key.map_or(Line::Other, |key| Line::Declaration(key, value));
            }
        }
        // `F = Q` makes every state final.
        let states = statements.iter().find_map(|it| match it.line {
            Line::Declaration(Key::States, value) => Some((it.name, value)),
            _ => None,
        });
        for statement in &mut statements {
            if let (Line::Declaration(Key::Final, value), Some((name, all))) =
                (&mut statement.line, states)
                && *value == name
                && !members(all, Names::States).contains(&name)
            {
                *value = all;
            }
        }
        let mut listing =
            Self { statements, table: None, tuple, has_rules: false, has_stack_first: false };
        listing.settle_rules();
        listing.settle_order();
        // Beside a table, only the output of a Moore machine is given by equations.
        if !listing.has_rules && listing.equations().all(|equation| equation.fields.len() == 1) {
            let is_other = |statement: &Statement| matches!(statement.line, Line::Other);
            let others = listing.statements.iter().filter(|statement| is_other(statement));
            listing.table = Table::new(&Vec::from_iter(others.map(|statement| statement.code)));
            listing.statements.retain(|statement| listing.table.is_none() || !is_other(statement));
        }
        if let Some(moves) = listing.table.as_ref().and_then(Table::as_moves) {
            listing.statements.extend(moves);
            listing.table = None;
        }
        listing
            .statements
            .retain(|it| !matches!(it.line, Line::Other) || !prose::heads_moves(it.code));
        listing
    }

    fn settle_rules(&mut self) {
        if self.equations().next().is_some() {
            return;
        }
        let tuple = self.tuple.as_deref().unwrap_or_default();
        let Some(starts) = rewriting::starts(&self.statements, tuple) else { return };
        self.has_rules = true;
        if !self.has_stack() {
            self.statements =
                rewriting::as_equations(std::mem::take(&mut self.statements), &starts);
        }
    }

    /// The stack comes first if only the first parts of pairs are ever `ε`, and a second part is also
    /// the second field of a move, as a state would be.
    fn settle_order(&mut self) {
        let moves = self.equations().filter(|equation| equation.fields.len() == 3);
        let pairs: Vec<_> =
            moves.clone().filter_map(|equation| pairs(equation.right)).flatten().collect();
        let seconds: HashSet<_> = moves.map(|equation| equation.fields[1]).collect();
        self.has_stack_first = pairs.iter().any(|(first, _)| is_empty_word(first))
            && pairs.iter().any(|(_, second)| seconds.contains(second))
            && !pairs.iter().any(|(_, second)| is_empty_word(second));
        for statement in self.statements.iter_mut().filter(|_| self.has_stack_first) {
            if let Line::Equation(equation) = &mut statement.line {
                equation.fields.rotate_left(1);
            }
        }
    }

    pub(super) fn has_stack(&self) -> bool {
        self.declares(Key::Stack)
            || self.has_rules && self.tuple.as_ref().is_some_and(|parts| parts.len() > 5)
            || self.statements.iter().any(|it| matches!(it.line, Line::Instruction(_)))
            || self.equations().any(|it| it.fields.len() == 3 && it.right.contains(['(', '[']))
    }

    pub fn equations(&self) -> impl Iterator<Item = &Equation<'a>> + Clone {
        self.statements.iter().filter_map(|statement| match &statement.line {
            Line::Equation(equation) => Some(equation),
            _ => None,
        })
    }

    /// Whether it has moves, and not just lines that could be taken for a table.
    pub fn has_moves(&self) -> bool {
        self.equations().next().is_some()
            || self.table.as_ref().is_some_and(|it| it.is_plain() && it.is_closed())
    }

    pub(super) fn declares(&self, wanted: Key) -> bool {
        self.statements
            .iter()
            .any(|it| matches!(it.line, Line::Declaration(key, _) if key == wanted))
    }

    /// The kind of machine that the moves are of, unless it is a finite or pushdown automaton.
    pub fn machine(&self) -> Option<MachineKind> {
        let rows = || self.table.iter().flat_map(|table| &table.rows);
        let cells = rows().flat_map(|row| &row.cells).map(|&cell| (2, cell));
        let mut moves = self.equations().map(|it| (it.fields.len(), it.right)).chain(cells);
        let is_turing = |(fields, right): (usize, &str)| {
            let right = right.trim_start_matches(['{', ' ']);
            let last = right.trim_end_matches([')', ']', '}', ' ']).rsplit(',').next();
            let first =
                right.split_once([')', ']']).filter(|_| fields == 3).map_or(right, |it| it.0);
            // Without a tuple of a Turing machine's length, `[P, Q, R]` is a set of states.
            (right.starts_with('(')
                || right.starts_with('[') && self.tuple.as_ref().is_some_and(|it| it.len() > 5))
                && first.matches(',').count() >= 2
                && matches!(
                    last.map(str::trim),
                    Some("L" | "R" | "S" | "N" | "←" | "→" | "-" | "+1" | "-1")
                )
                && (fields == 2 || !right.contains(['"', '\'']))
        };
        if self.declares(Key::Blank) || moves.clone().any(is_turing) && !self.declares(Key::Stack) {
            return Some(MachineKind::Turing);
        }
        let has_finals = self.declares(Key::Final) || rows().any(|row| row.is_final);
        let prints = |(fields, right): (usize, &str)| {
            let is_state = |name: &str| rows().any(|row| row.state == name.trim());
            let is_pair = right.split_once(',').is_some_and(|(state, output)| {
                right.starts_with('(')
                    || is_state(state) && !is_state(output) && !output.contains(',')
            });
            fields == 2 && (right.contains('/') || is_pair)
        };
        let names = self.statements.iter().filter(|it| matches!(it.line, Line::Equation(_)));
        let (outputs, others): (Vec<_>, Vec<_>) =
            names.partition(|it| Self::is_output_function(it.name));
        let has_output = !outputs.is_empty() && !others.is_empty();
        let has_column = self.table.as_ref().is_some_and(|table| table.output_column().is_some());
        if has_finals || moves.clone().any(|(fields, _)| fields > 2) {
            None
        } else if has_column || moves.clone().any(|(fields, _)| fields == 1) {
            Some(MachineKind::Moore)
        } else {
            (has_output || moves.any(prints)).then_some(MachineKind::Mealy)
        }
    }

    /// Whether books call the function that gives a machine's output by this name.
    pub fn is_output_function(name: &str) -> bool {
        ["λ", "lambda", "ω", "omega", "out", "output", "g", "G"].contains(&name)
    }

    /// Replaces the tuple and the definitions of its parts by declarations.
    pub fn settle_tuple(
        &mut self,
        page: &Page,
        machine: Option<MachineKind>,
    ) -> Result<(), Diagnostic> {
        let Some(parts) = &self.tuple else { return Ok(()) };
        let tuple = Tuple::new(parts, &self.statements, self.vocabulary(machine), machine);
        if let Some(part) = tuple.strangers.first() {
            let message = format!("cannot tell what `{part}` is in this tuple");
            let help =
                "no move uses it; a line such as `start: p` or `final: q` says what a part is";
            return Err(Diagnostic::error(page.span(&page.range_of(part)), message).help(help));
        }
        self.statements.retain(|statement| !matches!(statement.line, Line::Definition(_)));
        let statement =
            |(key, value)| Statement { code: value, name: "", line: Line::Declaration(key, value) };
        self.statements.splice(..0, tuple.declarations.into_iter().map(statement));
        Ok(())
    }

    fn vocabulary(&self, machine: Option<MachineKind>) -> Vocabulary<'a> {
        let mut used = Vocabulary::default();
        for statement in &self.statements {
            let (fields, right) = match &statement.line {
                Line::Equation(equation) => (&equation.fields[..], equation.right),
                Line::Instruction(fields) if machine.is_some() => (&fields[..2], fields[2]),
                Line::Instruction(fields) => (&fields[..3], fields[4]),
                _ => continue,
            };
            used.states.insert(fields[0]);
            used.letters
                .extend(fields.get(1).map(|letter| letter.strip_prefix('(').unwrap_or(letter)));
            used.symbols
                .extend(fields.iter().skip(2).flat_map(|top| split(top, Names::Symbols, false)));
            match pairs(right).filter(|_| fields.len() > 2 || machine.is_some()) {
                Some(pairs) if self.has_stack_first => {
                    used.states.extend(pairs.iter().map(|&(_, state)| state))
                }
                Some(pairs) => used.states.extend(pairs.iter().map(|&(state, _)| state)),
                None if machine.is_none() => used.states.extend(members(right, Names::States)),
                None => {}
            }
        }
        if let Some(table) = &self.table {
            used.states.extend(table.rows.iter().map(|row| row.state));
            used.letters.extend(&table.letters);
        }
        if machine == Some(MachineKind::Turing) {
            used.symbols.extend(&used.letters);
        }
        used.symbols.retain(|symbol| !is_empty_word(symbol));
        used
    }
}
