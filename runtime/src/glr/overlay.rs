//! An LR stack that is laid over another, so that a parser can try tokens without changing it.

use alloc::vec::Vec;

use crate::sink::Frame;
use crate::tables::{LrTables, Production, State};

/// The first `kept` frames of a base stack, with the states of `pushed` on top of them.
#[derive(Clone, Debug, Eq, Ord, PartialEq, PartialOrd)]
pub(crate) struct Overlay {
    pub(crate) kept: usize,
    pub(crate) pushed: Vec<State>,
}

impl Overlay {
    /// The base stack as it is.
    pub(super) fn of(base: &[Frame]) -> Self {
        Self { kept: base.len(), pushed: Vec::new() }
    }

    /// Its states from the bottom up.
    pub(super) fn states(&self, base: &[Frame]) -> impl Iterator<Item = State> {
        base[..self.kept].iter().map(|frame| frame.state).chain(self.pushed.iter().copied())
    }

    /// The same stack, laid over another base.
    pub(super) fn moved(&self, from: &[Frame], to: &[Frame]) -> Self {
        let pairs = self.states(from).zip(to);
        let kept = pairs.take_while(|(state, frame)| *state == frame.state).count();
        Self { kept, pushed: self.states(from).skip(kept).collect() }
    }

    pub(crate) fn height(&self) -> usize {
        self.kept + self.pushed.len()
    }

    #[inline]
    pub(crate) fn top(&self, base: &[Frame]) -> State {
        match self.pushed.last() {
            Some(&state) => state,
            None => base[self.kept - 1].state,
        }
    }

    /// Pops the symbols of a production, and pushes the goto state.
    #[inline]
    pub(crate) fn reduce(&mut self, tables: &LrTables<'_>, base: &[Frame], production: Production) {
        let len = tables.len(production);
        let from_pushed = len.min(self.pushed.len());
        self.pushed.truncate(self.pushed.len() - from_pushed);
        self.kept -= len - from_pushed;
        self.pushed.push(tables.goto(self.top(base), production));
    }
}
