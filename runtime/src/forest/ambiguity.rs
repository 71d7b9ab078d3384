//! Finding the rules at which the trees of a forest differ.
//!
//! A node with several choices may be a tail, or a rule that lowering made for a group or a
//! repetition. The author knows neither, so the ambiguity is passed up to the nearest rule that the
//! author wrote. With `e ::= "x"* "x"+` on `xx`, the choice is in a tail, and `e` is reported.

use alloc::vec;
use alloc::vec::Vec;

use super::postorder::Postorder;
use super::sppf::{NodeId, Part, Sppf};
use crate::tables::{Shape, Symbols};

/// The nodes of written rules that have a choice, not counting choices within other written rules.
pub(super) fn ambiguous_rules(symbols: &Symbols<'_>, sppf: &Sppf, root: NodeId) -> Vec<NodeId> {
    let is_written_rule = |part: Part| match part {
        Part::Rule(node) => symbols.shape(sppf.first_choice(node).production()) == Shape::Node,
        Part::Tail(_) => false,
    };
    // A node that is looked at before its turn lies on a cycle. Every cycle has a choice that
    // leaves it, so such a node counts as ambiguous.
    let mut is_ambiguous = vec![true; sppf.len()];
    let mut rules = Vec::new();
    for part in Postorder::new(symbols, sppf, root).parts {
        let node = part.node();
        let passes_up = |inner: Part| {
            !inner.node().is_constant()
                && !is_written_rule(inner)
                && !sppf.is_leaf(symbols, inner)
                && is_ambiguous[inner.node().index()]
        };
        let inherits = part.parts_of(sppf.first_choice(node)).into_iter().any(passes_up);
        is_ambiguous[node.index()] = inherits || !sppf.has_one_choice(node);
        if is_ambiguous[node.index()] && is_written_rule(part) {
            rules.push(node);
        }
    }
    rules
}
