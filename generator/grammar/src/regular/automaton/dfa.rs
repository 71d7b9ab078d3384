//! Deterministic finite automata.

use crate::define_id;
use crate::support::index::IdVec;

define_id!(
    /// One symbol of an automaton's alphabet.
    Letter
);
define_id!(StateId);

/// A deterministic automaton. A missing edge rejects.
#[derive(Clone, Debug)]
pub struct Dfa<O> {
    pub states: IdVec<StateId, State<O>>,
}

#[derive(Clone, Debug)]
pub struct State<O> {
    /// Sorted by letter.
    pub edges: Vec<(Letter, StateId)>,
    pub outcome: Option<O>,
}

impl StateId {
    pub const START: Self = Self(0);
}

impl<O> State<O> {
    pub fn next(&self, letter: Letter) -> Option<StateId> {
        let found = self.edges.binary_search_by_key(&letter, |&(letter, _)| letter);
        let (_, target) = self.edges[found.ok()?];
        Some(target)
    }
}

impl<O> Dfa<O> {
    pub fn map<P>(mut self, mut relabel: impl FnMut(O) -> P) -> Dfa<P> {
        let states = self.states.iter_mut().map(|state| State {
            edges: std::mem::take(&mut state.edges),
            outcome: state.outcome.take().map(&mut relabel),
        });
        Dfa { states: states.collect() }
    }
}
