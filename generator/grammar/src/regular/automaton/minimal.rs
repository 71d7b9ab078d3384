//! From an NFA to its minimal DFA, within a budget.

use super::dfa::Dfa;
use super::nfa::{Nfa, NodeId};
use crate::support::budget::{Budget, Exhausted};

impl Nfa<()> {
    /// The minimal DFA. `prune` is as for `determinize`.
    pub fn minimal(
        &self,
        start: NodeId,
        budget: &mut Budget,
        prune: &mut dyn FnMut(&mut Vec<NodeId>),
    ) -> Result<Dfa<()>, Exhausted> {
        let mut is_exhausted = false;
        let dfa = self.determinize(start, 1, &mut |set| {
            prune(set);
            is_exhausted |= budget.spend(4 + set.len()).is_err();
            if is_exhausted {
                // The construction cannot be interrupted, but without new sets it soon ends.
                set.clear();
            }
        });
        match dfa {
            Ok(dfa) if !is_exhausted => Ok(dfa.map(drop).minimize()),
            _ => Err(Exhausted),
        }
    }
}
