//! Makes an NFA deterministic by the subset construction (Rabin and Scott, "Finite automata and
//! their decision problems", 1959).
//!
//! A state of the DFA is the set of nodes that the NFA could be at. Forks are followed at once, so
//! a set holds only the nodes that read or accept. For `ab|ac`, the start is {`•ab`, `•ac`}. The
//! letter `a` leads from there to {`a•b`, `a•c`}, from where both `b` and `c` lead to {accept}.

use super::dfa::{Dfa, Letter, State, StateId};
use super::nfa::{Nfa, Node, NodeId};
use crate::support::index::{Id, IdVec};
use crate::support::sorted::sort;
use std::collections::HashMap;

/// How many more states than the NFA has nodes the DFA may have. Literals alone never need more.
const MAX_EXTRA_STATES: usize = 20_000;
const MAX_STEPS: usize = 20_000_000;

/// The construction gave up.
pub struct Explosion {
    /// The limit it met, in words.
    pub limit: String,
    /// The nodes of the last state it made.
    pub(crate) nodes: Vec<NodeId>,
}

impl<O: Clone> Nfa<O> {
    /// A state's outcome lists those of its nodes, in the nodes' order. `prune` may drop nodes
    /// from each sorted set before it becomes a state.
    pub fn determinize(
        &self,
        start: NodeId,
        limit_scale: usize,
        prune: &mut dyn FnMut(&mut Vec<NodeId>),
    ) -> Result<Dfa<Vec<O>>, Explosion> {
        self.determinize_in_order(start, limit_scale, &mut |set| {
            set.sort_unstable();
            prune(set);
        })
    }

    /// `arrange` gets each set in order of preference, where a fork prefers its earlier branches.
    /// The list that it leaves is the state. Its first call is for the start.
    pub(crate) fn determinize_in_order(
        &self,
        start: NodeId,
        limit_scale: usize,
        arrange: &mut dyn FnMut(&mut Vec<NodeId>),
    ) -> Result<Dfa<Vec<O>>, Explosion> {
        let mut subsets = Subsets {
            nfa: self,
            arrange,
            sets: IdVec::default(),
            ids: HashMap::new(),
            of_single_node: IdVec::filled(None, self.nodes.len()),
            seen_at: IdVec::filled(0, self.nodes.len()),
            steps: 0,
            limit_scale,
        };
        subsets.close(&[start]);
        let mut states = IdVec::default();
        let mut targets: IdVec<Letter, Vec<NodeId>> = IdVec::filled(Vec::new(), self.letter_count);
        while states.len() < subsets.sets.len() {
            let mut letters = Vec::new();
            let mut outcomes = Vec::new();
            for &node in &subsets.sets[StateId::new(states.len())] {
                match &self.nodes[node] {
                    Node::Step(set, next) => {
                        subsets.steps += self.letter_sets[*set].len();
                        for &letter in &self.letter_sets[*set] {
                            let targets = &mut targets[letter];
                            if targets.is_empty() {
                                letters.push(letter);
                            }
                            targets.push(*next);
                        }
                    }
                    Node::Accept(outcome) => outcomes.push(outcome.clone()),
                    Node::Fork(_) => {}
                }
                subsets.check_limits()?;
            }
            sort(&mut letters);
            let mut edges = Vec::with_capacity(letters.len());
            for letter in letters {
                edges.push((letter, subsets.state_of(&targets[letter])));
                targets[letter].clear();
            }
            states.push(State { edges, outcome: (!outcomes.is_empty()).then_some(outcomes) });
        }
        Ok(Dfa { states })
    }
}

struct Subsets<'a, O> {
    nfa: &'a Nfa<O>,
    arrange: &'a mut dyn FnMut(&mut Vec<NodeId>),
    sets: IdVec<StateId, Vec<NodeId>>,
    ids: HashMap<Vec<NodeId>, StateId>,
    /// Most edges lead to one node, and need neither a closure nor a hash.
    of_single_node: IdVec<NodeId, Option<StateId>>,
    /// The stamp of the last closure that visited each node, which saves clearing a set each time.
    seen_at: IdVec<NodeId, usize>,
    steps: usize,
    limit_scale: usize,
}

impl<O> Subsets<'_, O> {
    fn state_of(&mut self, nodes: &[NodeId]) -> StateId {
        let &[node] = nodes else { return self.close(nodes) };
        let state = self.of_single_node[node].unwrap_or_else(|| self.close(nodes));
        self.of_single_node[node] = Some(state);
        state
    }

    /// The state for the ε-closure of some nodes.
    fn close(&mut self, nodes: &[NodeId]) -> StateId {
        self.steps += 1;
        let stamp = self.steps;
        let mut pending: Vec<_> = nodes.iter().rev().copied().collect();
        let mut set = Vec::new();
        while let Some(node) = pending.pop() {
            self.steps += 4;
            if self.seen_at[node] != stamp {
                self.seen_at[node] = stamp;
                match &self.nfa.nodes[node] {
                    Node::Fork(branches) => pending.extend(branches.iter().rev()),
                    _ => set.push(node),
                }
            }
        }
        (self.arrange)(&mut set);
        *self.ids.entry(set).or_insert_with_key(|set| self.sets.push(set.clone()))
    }

    fn check_limits(&self) -> Result<(), Explosion> {
        let max_states = self.nfa.nodes.len() + MAX_EXTRA_STATES * self.limit_scale;
        let max_steps = MAX_STEPS * self.limit_scale;
        let limit = if self.sets.len() > max_states {
            format!("{max_states} DFA states")
        } else if self.steps > max_steps {
            format!("{max_steps} steps to build a DFA")
        } else {
            return Ok(());
        };
        Err(Explosion { limit, nodes: self.sets.last().cloned().unwrap_or_default() })
    }
}
