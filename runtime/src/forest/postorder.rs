//! A depth-first search of an SPPF, with its stack on the heap.

use alloc::vec;
use alloc::vec::Vec;

use super::sppf::{NodeId, Part, Sppf};
use crate::tables::Symbols;

/// The nodes that are reachable from a root, without the constants. A leaf is a token to trees, so
/// it is left out too, with all that only leaves lead to.
pub(super) struct Postorder {
    /// Each comes after all the nodes that it is made of, unless it lies on a cycle.
    pub(super) parts: Vec<Part>,
    pub(super) has_cycle: bool,
}

#[derive(Clone, Copy, Eq, PartialEq)]
enum Progress {
    Unseen,
    OnPath,
    Done,
}

impl Postorder {
    pub(super) fn new(symbols: &Symbols<'_>, sppf: &Sppf, root: NodeId) -> Self {
        let successors =
            |part: Part| sppf.choices(part.node()).flat_map(move |choice| part.parts_of(choice));
        let mut order = Self { parts: Vec::new(), has_cycle: false };
        let mut progress = vec![Progress::Unseen; sppf.len()];
        progress[root.index()] = Progress::OnPath;
        let mut path = vec![(Part::Rule(root), successors(Part::Rule(root)))];
        while let Some((part, unvisited)) = path.last_mut() {
            let is_unfinished = |next: &Part| {
                !next.node().is_constant()
                    && progress[next.node().index()] != Progress::Done
                    && !sppf.is_leaf(symbols, *next)
            };
            match unvisited.find(is_unfinished) {
                Some(next) if progress[next.node().index()] == Progress::OnPath => {
                    order.has_cycle = true;
                }
                Some(next) => {
                    progress[next.node().index()] = Progress::OnPath;
                    path.push((next, successors(next)));
                }
                None => {
                    progress[part.node().index()] = Progress::Done;
                    order.parts.push(*part);
                    path.pop();
                }
            }
        }
        order
    }
}
