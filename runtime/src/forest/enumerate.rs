//! Listing the trees of an SPPF one at a time, by backtracking.
//!
//! A tree is determined by the choice that it takes at each ambiguous node, in the order in which a
//! walk from the root meets them. That list is the *trail*, and it advances like an odometer: the
//! last decision that has a further choice takes it, and all later decisions are dropped, to be
//! made afresh by the next walk. If the root has two choices, and only its first leads to another
//! node with two, the trails are `[0, 0]`, `[0, 1]` and `[1]`.

use alloc::vec;
use alloc::vec::Vec;

use super::sppf::{Choice, NodeId, Occurrence, Sppf};
use crate::sink::Move;
use crate::tables::{Loops, Production, Tables};

/// A position in the list of a forest's trees.
#[derive(Clone, Debug)]
pub(super) struct Enumerator {
    trail: Vec<Decision>,
    is_finished: bool,
}

#[derive(Clone, Copy, Debug)]
struct Decision {
    /// Which of the node's choices to take.
    index: usize,
    /// Whether the node has a choice after that one.
    has_more: bool,
}

enum Task {
    Child(NodeId),
    Tail(NodeId),
    Reduce(Production),
}

impl Enumerator {
    pub(super) fn new() -> Self {
        Self { trail: Vec::new(), is_finished: false }
    }

    /// The moves of the next tree that has no cycle.
    pub(super) fn next_tree(
        &mut self,
        tables: &Tables<'_>,
        sppf: &Sppf,
        root: NodeId,
    ) -> Option<Vec<Move>> {
        while !self.is_finished {
            let tree = self.follow_trail(tables, sppf, root);
            self.advance();
            if tree.is_some() {
                return tree;
            }
        }
        None
    }

    fn advance(&mut self) {
        while let Some(last) = self.trail.last_mut() {
            if last.has_more {
                last.index += 1;
                return;
            }
            self.trail.pop();
        }
        self.is_finished = true;
    }

    /// The moves of the tree that the trail leads to, or `None` if it leads into a cycle.
    fn follow_trail(
        &mut self,
        tables: &Tables<'_>,
        sppf: &Sppf,
        root: NodeId,
    ) -> Option<Vec<Move>> {
        let mut moves = Vec::new();
        let mut decided = 0;
        // It stays empty unless the grammar has cycles.
        let mut ancestors: Vec<Occurrence> = Vec::new();
        let mut tasks = vec![Task::Child(root)];
        while let Some(task) = tasks.pop() {
            match task {
                Task::Child(NodeId::TOKEN) => moves.push(Move::Shift),
                Task::Child(node) => {
                    if tables.lr.loops == Loops::Cycles {
                        let occurrence = sppf.occurrence(&tables.symbols, node);
                        if occurrence.is_among(&ancestors) {
                            return None;
                        }
                        ancestors.push(occurrence);
                    }
                    let choice = self.decide(sppf, node, &mut decided)?;
                    tasks.extend([Task::Reduce(choice.production()), Task::Tail(choice.tail)]);
                }
                Task::Tail(NodeId::EMPTY) => {}
                Task::Tail(node) => {
                    let choice = self.decide(sppf, node, &mut decided)?;
                    tasks.extend([Task::Tail(choice.tail), Task::Child(choice.child())]);
                }
                Task::Reduce(production) => {
                    ancestors.pop();
                    moves.push(Move::Reduce(production));
                }
            }
        }
        Some(moves)
    }

    /// The choice to take at a node, after `decided` decisions of the trail have been used. Beyond
    /// the end of the trail, it takes the first choice and adds that to the trail.
    fn decide(&mut self, sppf: &Sppf, node: NodeId, decided: &mut usize) -> Option<Choice> {
        if sppf.has_one_choice(node) {
            return Some(sppf.first_choice(node));
        }
        if *decided == self.trail.len() {
            self.trail.push(Decision { index: 0, has_more: true });
        }
        let decision = &mut self.trail[*decided];
        *decided += 1;
        let mut choices = sppf.choices(node).skip(decision.index);
        let choice = choices.next();
        decision.has_more = choices.next().is_some();
        choice
    }
}
