//! Listing the trees of an SPPF one at a time, by backtracking.
//!
//! A tree is determined by the choice that it takes at each ambiguous node, in the order in which a
//! walk from the root meets them. That list is the *trail*, and it advances like an odometer: the
//! last decision that has a further choice takes it, and all later decisions are dropped, to be
//! made afresh by the next walk. If the root has two choices, and only its first leads to another
//! node with two, the trails are `[0, 0]`, `[0, 1]` and `[1]`.

use alloc::vec;
use alloc::vec::Vec;

use super::sppf::{Choice, NodeId, Occurrence, Part, Sppf};
use crate::sink::Move;
use crate::tables::{Loops, Production, Shape, Symbols, Tables, TokenKind};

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
                Task::Child(node) if sppf.is_leaf(&tables.symbols, Part::Rule(node)) => {
                    derive_somehow(sppf, node, &mut moves);
                }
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

/// Adds the moves of one derivation of a leaf. All give the same token, so it takes first choices.
fn derive_somehow(sppf: &Sppf, leaf: NodeId, moves: &mut Vec<Move>) {
    let mut tasks = vec![Task::Child(leaf)];
    while let Some(task) = tasks.pop() {
        match task {
            Task::Child(NodeId::TOKEN) => moves.push(Move::Shift),
            Task::Child(node) => {
                let choice = sppf.first_choice(node);
                tasks.extend([Task::Reduce(choice.production()), Task::Tail(choice.tail)]);
            }
            Task::Tail(NodeId::EMPTY) => {}
            Task::Tail(node) => {
                let choice = sppf.first_choice(node);
                tasks.extend([Task::Tail(choice.tail), Task::Child(choice.child())]);
            }
            Task::Reduce(production) => moves.push(Move::Reduce(production)),
        }
    }
}

/// Whether two derivations differ only inside leaves.
pub(super) fn are_same_tree(symbols: &Symbols<'_>, a: &[Move], b: &[Move]) -> bool {
    visible(symbols, a) == visible(symbols, b)
}

/// A move that a tree shows.
#[derive(PartialEq)]
enum Visible {
    Move(Move),
    /// A leaf, which ends after this many tokens of the text.
    Leaf(TokenKind, usize),
}

fn visible(symbols: &Symbols<'_>, moves: &[Move]) -> Vec<Visible> {
    let mut visible = Vec::new();
    // For each symbol on the parser's stack, where its moves begin.
    let mut starts = Vec::new();
    let mut shifted = 0;
    for &step in moves {
        let mut start = visible.len();
        let mut seen = Visible::Move(step);
        match step {
            Move::Shift => shifted += 1,
            Move::Reduce(production) => {
                let first_child = starts.len() - symbols.len(production);
                start = starts.drain(first_child..).next().unwrap_or(start);
                if symbols.shape(production) == Shape::Leaf {
                    visible.truncate(start);
                    seen = Visible::Leaf(symbols.leaf_kind(production), shifted);
                }
            }
        }
        starts.push(start);
        visible.push(seen);
    }
    visible
}
