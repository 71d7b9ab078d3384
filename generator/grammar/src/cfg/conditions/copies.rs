//! Lists the copies that a parse can use, and merges those that came out equal.
//!
//! Merging is Moore's minimisation of an automaton. At first all copies of a rule count as equal.
//! Each round then parts those whose productions differ, given what counts as equal so far.

use super::blocks::{Blocks, Context, Part, Piece};
use crate::cfg::{ProductionId, RuleId};
use crate::define_id;
use crate::support::budget::{Budget, Exhausted};
use crate::support::index::{Id, IdVec};
use crate::support::sorted::sort;
use indexmap::IndexSet;

define_id!(CopyId);

/// The symbols of a copy's production, with the production that it is made from.
pub(super) type Body = (ProductionId, Vec<Piece<CopyId>>);

#[derive(Eq, Hash, PartialEq)]
pub(super) struct RuleCopy {
    pub(super) rule: RuleId,
    /// In the order of the rule's productions.
    pub(super) bodies: Vec<Body>,
}

pub(super) struct Copies {
    /// Those of the start rules come first.
    pub(super) all: IdVec<CopyId, RuleCopy>,
    /// For each copy, the contexts of all that were merged into it.
    pub(super) contexts: IdVec<CopyId, Vec<Context>>,
    pub(super) start_count: usize,
    /// The indices of the start rules that no text passes, which have no copy.
    pub(super) empty_starts: Vec<usize>,
}

impl Copies {
    pub(super) fn new(mut blocks: Blocks, budget: &mut Budget) -> Result<Self, Exhausted> {
        let starts = blocks.starts();
        let mut parts: IndexSet<Part> = starts.iter().flatten().copied().collect();
        let mut all = IdVec::default();
        while let Some(&part) = parts.get_index(all.len()) {
            let mut bodies = Vec::new();
            for &production in blocks.productions(part) {
                for pieces in blocks.bodies(part, production, budget)? {
                    let id = |&used: &Part| CopyId::new(parts.insert_full(used).0);
                    bodies.push((production, renamed(&pieces, id)));
                }
            }
            all.push(RuleCopy { rule: blocks.rule(part), bodies });
        }
        let empty_starts = (0..starts.len()).filter(|&index| starts[index].is_none()).collect();
        let contexts = parts.iter().map(|&part| vec![blocks.context(part)]).collect();
        Ok(Self { all, contexts, start_count: starts.iter().flatten().count(), empty_starts })
    }

    pub(super) fn merged(self, budget: &mut Budget) -> Result<Self, Exhausted> {
        let mut classes: IdVec<CopyId, CopyId> =
            self.all.iter().map(|copy| CopyId(copy.rule.0)).collect();
        let mut count = 0;
        loop {
            let mut distinct = IndexSet::new();
            let mut finer: IdVec<CopyId, CopyId> = IdVec::default();
            for copy in self.all.iter() {
                budget.spend(copy.bodies.len())?;
                finer.push(CopyId::new(distinct.insert_full(copy.renamed(&classes)).0));
            }
            // Classes are numbered as they are first met, so equally many have the same numbers.
            if distinct.len() == count {
                let mut contexts = IdVec::filled(Vec::new(), count);
                for (copy, &class) in finer.entries() {
                    contexts[class].extend_from_slice(&self.contexts[copy]);
                }
                return Ok(Self { all: distinct.into_iter().collect(), contexts, ..self });
            }
            (count, classes) = (distinct.len(), finer);
        }
    }
}

impl RuleCopy {
    fn renamed(&self, names: &IdVec<CopyId, CopyId>) -> Self {
        let body = |(source, pieces): &Body| (*source, renamed(pieces, |&copy| names[copy]));
        let mut bodies: Vec<_> = self.bodies.iter().map(body).collect();
        sort(&mut bodies);
        Self { rule: self.rule, bodies }
    }
}

fn renamed<R>(pieces: &[Piece<R>], mut name: impl FnMut(&R) -> CopyId) -> Vec<Piece<CopyId>> {
    let piece = |piece: &Piece<R>| match piece {
        Piece::Terminals(terminals) => Piece::Terminals(terminals.clone()),
        Piece::Copy(copy) => Piece::Copy(name(copy)),
    };
    pieces.iter().map(piece).collect()
}
