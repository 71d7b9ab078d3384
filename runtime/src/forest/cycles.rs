//! Keeping the chosen tree free of cycles.
//!
//! A tree has a cycle if a rule stands below itself over the same tokens. With `S -> A | a` and
//! `A -> S | a` on the text `a`, always taking the earliest alternative would give `S`, `A`, `S`
//! and so on forever. Below `S`, the chooser must pass over `A -> S`, and so it picks
//! `(S (A "a"))`.
//!
//! The chooser does not backtrack, so before it takes a choice it must know that the choice can be
//! finished without repeating an ancestor. That is the textbook search for productive nonterminals,
//! run on the SPPF: a node can be finished if it repeats no ancestor, and has a choice whose parts
//! can all be finished. Only nodes over the same tokens as the nearest ancestor need to be
//! searched, because a node over fewer tokens cannot repeat one.

use alloc::vec;
use alloc::vec::Vec;

use super::sppf::{Choice, NodeId, Occurrence, Part, Sppf};
use crate::map::Map;
use crate::tables::{Shape, Tables};

/// The written rules on the path from the root to the node at which a choice is being made.
#[derive(Clone, Debug, Default)]
pub(super) struct Ancestors(Vec<Occurrence>);

impl Ancestors {
    /// Enters a rule node. Returns whether it was pushed, which only a rule that the author wrote
    /// is.
    pub(super) fn push(&mut self, tables: &Tables<'_>, sppf: &Sppf, node: NodeId) -> bool {
        let shape = tables.symbols.shape(sppf.first_choice(node).production());
        let is_written = matches!(shape, Shape::Node | Shape::Leaf);
        if is_written {
            self.0.push(sppf.occurrence(&tables.symbols, node));
        }
        is_written
    }

    pub(super) fn pop(&mut self) {
        self.0.pop();
    }

    /// Whether a tail has a tree that repeats no ancestor.
    #[inline]
    pub(super) fn allow_tail(&self, tables: &Tables<'_>, sppf: &Sppf, tail: NodeId) -> bool {
        self.0.is_empty() || self.can_finish(tables, sppf, Part::Tail(tail))
    }

    /// Whether one choice of a tail has a tree that repeats no ancestor.
    #[inline]
    pub(super) fn allow_split(&self, tables: &Tables<'_>, sppf: &Sppf, split: Choice) -> bool {
        self.0.is_empty()
            || (self.can_finish(tables, sppf, Part::Rule(split.child()))
                && self.can_finish(tables, sppf, Part::Tail(split.tail)))
    }

    fn can_finish(&self, tables: &Tables<'_>, sppf: &Sppf, top: Part) -> bool {
        let Some(nearest) = self.0.last() else { return true };
        let is_at_risk =
            |part: Part| !part.node().is_constant() && sppf.stretch(part.node()) == nearest.stretch;
        if !is_at_risk(top) {
            return true;
        }

        // Find the nodes at risk below `top`. Those that repeat no ancestor are the candidates.
        let mut at_risk = Map::new();
        at_risk.add(top, ());
        let mut candidates = Vec::new();
        let mut pending = vec![top];
        while let Some(part) = pending.pop() {
            if let Part::Rule(node) = part
                && sppf.occurrence(&tables.symbols, node).is_among(&self.0)
            {
                continue;
            }
            candidates.push(part);
            for choice in sppf.choices(part.node()) {
                for inner in part.parts_of(choice) {
                    if is_at_risk(inner) && at_risk.add(inner, ()) {
                        pending.push(inner);
                    }
                }
            }
        }

        // Grow the set of candidates that can be finished, up to its fixed point.
        let mut finished = Map::new();
        loop {
            let known = finished.len();
            for &part in candidates.iter().rev() {
                let is_safe = |inner: &Part| !at_risk.contains(inner) || finished.contains(inner);
                if sppf.choices(part.node()).any(|choice| part.parts_of(choice).iter().all(is_safe))
                {
                    finished.add(part, ());
                }
            }
            if finished.contains(&top) {
                return true;
            }
            if finished.len() == known {
                return false;
            }
        }
    }
}
