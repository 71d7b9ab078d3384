//! Keeping a chosen tree free of cycles: no rule below itself over the same tokens.

use alloc::collections::BTreeSet;
use alloc::vec::Vec;

use super::packed::{Choice, Level, NodeId, Packed, Part};
use crate::machine::Machine;
use crate::symbols::Shape;

/// The rules that the author wrote on the way from the root to here, each with its stretch.
#[derive(Clone, Debug, Default)]
pub(crate) struct Ancestors(Vec<(u32, (Level, Level))>);

impl Ancestors {
    /// Enters a rule node, and tells whether it counts and must be popped.
    pub(crate) fn push(&mut self, machine: &Machine<'_>, forest: &Packed, node: NodeId) -> bool {
        let production = forest.first_choice(node).production();
        let counts = machine.symbols.shape(production) == Shape::Node;
        if counts {
            self.0.push((machine.lr.rule(production), forest.stretch(node)));
        }
        counts
    }

    pub(crate) fn pop(&mut self) {
        self.0.pop();
    }

    /// Whether a tail has a tree that repeats no ancestor.
    #[inline]
    pub(crate) fn allow(&self, machine: &Machine<'_>, forest: &Packed, tail: NodeId) -> bool {
        self.0.is_empty() || self.can_finish(machine, forest, Part::Tail(tail))
    }

    /// The same for one choice of a tail.
    #[inline]
    pub(crate) fn allow_split(
        &self,
        machine: &Machine<'_>,
        forest: &Packed,
        split: Choice,
    ) -> bool {
        let parts = [Part::Rule(split.child()), Part::Tail(split.tail)];
        self.0.is_empty() || parts.iter().all(|&part| self.can_finish(machine, forest, part))
    }

    fn can_finish(&self, machine: &Machine<'_>, forest: &Packed, top: Part) -> bool {
        let Some(&(_, stretch)) = self.0.last() else { return true };
        // A part over fewer tokens cannot repeat an ancestor.
        let is_risky =
            |part: &Part| !part.node().is_constant() && forest.stretch(part.node()) == stretch;
        if !is_risky(&top) {
            return true;
        }
        let repeats = |part: Part| {
            let Part::Rule(node) = part else { return false };
            let rule = machine.lr.rule(forest.first_choice(node).production());
            self.0
                .iter()
                .rev()
                .take_while(|ancestor| ancestor.1 == stretch)
                .any(|ancestor| ancestor.0 == rule)
        };
        // All sets of the runtime hold pairs and never remove one: each other kind would lengthen every build.
        let key = |part: &Part| (part.node().index(), usize::from(matches!(part, Part::Rule(_))));
        let (mut met, mut finished) = (BTreeSet::new(), BTreeSet::new());
        met.insert(key(&top));
        let mut found = Vec::new();
        let mut pending = alloc::vec![top];
        while let Some(part) = pending.pop() {
            if !repeats(part) {
                found.push(part);
                for choice in forest.choices(part.node()) {
                    for inner in part.parts_of(choice) {
                        if is_risky(&inner) && met.insert(key(&inner)) {
                            pending.push(inner);
                        }
                    }
                }
            }
        }
        loop {
            let before = finished.len();
            for part in found.iter().rev() {
                let is_done =
                    |inner: &Part| !met.contains(&key(inner)) || finished.contains(&key(inner));
                let is_finished = |choice| part.parts_of(choice).iter().all(is_done);
                if forest.choices(part.node()).any(is_finished) {
                    finished.insert(key(part));
                }
            }
            if finished.contains(&key(&top)) || finished.len() == before {
                return finished.contains(&key(&top));
            }
        }
    }
}
