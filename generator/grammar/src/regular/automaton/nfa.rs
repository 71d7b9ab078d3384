//! Nondeterministic finite automata.

use super::dfa::Letter;
use crate::define_id;
use crate::support::index::IdVec;

define_id!(LetterSetId);
define_id!(NodeId);

/// A nondeterministic automaton, in the form Thompson's construction gives.
pub struct Nfa<O> {
    pub letter_count: usize,
    pub letter_sets: IdVec<LetterSetId, Vec<Letter>>,
    pub nodes: IdVec<NodeId, Node<O>>,
}

pub enum Node<O> {
    /// Reads one letter of the set.
    Step(LetterSetId, NodeId),
    /// Continues at any of these without reading.
    Fork(Vec<NodeId>),
    Accept(O),
}

impl<O> Nfa<O> {
    /// A fork with no branches yet.
    pub fn add_fork(&mut self) -> NodeId {
        self.nodes.push(Node::Fork(Vec::new()))
    }

    pub fn add_branch(&mut self, fork: NodeId, target: NodeId) {
        let Node::Fork(branches) = &mut self.nodes[fork] else {
            unreachable!("only a fork has branches")
        };
        branches.push(target);
    }
}
