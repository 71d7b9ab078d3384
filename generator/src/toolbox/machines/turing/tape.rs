//! A tape without ends.

use super::model::{Action, Direction, SymbolId};
use crate::toolbox::markup::printable;
use naur_frontend::automaton::Names;
use std::collections::VecDeque;

/// A trace shows this many cells on each side of the head.
const MAX_SHOWN: usize = 30;

/// The cells from the first to the last that holds a symbol or the head. So two tapes are equal if
/// they differ only by a shift, and the machine cannot tell them apart.
#[derive(Clone, Eq, Hash, PartialEq)]
pub(super) struct Tape {
    head: usize,
    cells: VecDeque<SymbolId>,
}

impl Tape {
    pub(super) fn new(input: &[SymbolId], blank: SymbolId) -> Self {
        let mut tape = Self { head: 0, cells: input.iter().copied().chain([blank]).collect() };
        tape.trim(blank);
        tape
    }

    pub(super) fn len(&self) -> usize {
        self.cells.len()
    }

    /// The place of the head, and the length.
    pub(super) fn outline(&self) -> (usize, usize) {
        (self.head, self.len())
    }

    pub(super) fn read(&self) -> SymbolId {
        self.cells[self.head]
    }

    pub(super) fn apply(&mut self, action: Action, blank: SymbolId) {
        self.cells[self.head] = action.write;
        match action.direction {
            Direction::Left if self.head == 0 => self.cells.push_front(blank),
            Direction::Left => self.head -= 1,
            Direction::Right => self.head += 1,
            Direction::Stay => {}
        }
        if self.head == self.cells.len() {
            self.cells.push_back(blank);
        }
        self.trim(blank);
    }

    fn trim(&mut self, blank: SymbolId) {
        while self.head > 0 && self.cells[0] == blank {
            self.cells.pop_front();
            self.head -= 1;
        }
        while self.head + 1 < self.cells.len() && self.cells.back() == Some(&blank) {
            self.cells.pop_back();
        }
    }

    /// What is written on it, without the outer blanks.
    pub(super) fn output(&self, symbols: &Names<SymbolId>, blank: SymbolId) -> String {
        let end = self.cells.iter().rposition(|&cell| cell != blank).map_or(0, |last| last + 1);
        let cells = self.cells.range(..end).skip_while(|&&cell| cell == blank);
        cells.map(|&cell| symbols[cell].as_str()).collect()
    }

    /// `10[1]1`, where the brackets are the head.
    pub(super) fn show(&self, symbols: &Names<SymbolId>) -> String {
        let spell =
            |range| self.cells.range(range).map(|&it| symbols[it].as_str()).collect::<String>();
        let first = self.head.saturating_sub(MAX_SHOWN);
        let end = self.len().min(self.head + 1 + MAX_SHOWN);
        printable(&format!(
            "{}{}[{}]{}{}",
            if first > 0 { "…" } else { "" },
            spell(first..self.head),
            symbols[self.read()],
            spell(self.head + 1..end),
            if end < self.len() { "…" } else { "" },
        ))
    }
}
