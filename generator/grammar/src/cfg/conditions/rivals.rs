//! Keeps a bottom-up parser from having to choose between two copies for the same text.
//!
//! In `e ::= !"-" e "*" e | "-" e | "x"`, a parser that has read an `x` could reduce it to `e`, or to
//! the copy of `e` that does not begin with `"-"`. That conflict is not the author's, and it would
//! hide the real ones from precedence. The cure is to *cut* `e` into copies with disjoint
//! beginnings, one for `"-"` and one for the rest. Each use of `e` then takes all the copies that it
//! allows.
//!
//! A cut multiplies productions, so it is made only for *rivals*: copies that can match the same
//! text, and that can both begin after the same symbol. An LR state has no other pairs.

use super::blocks::{Cuts, Piece, refine};
use super::copies::{Copies, CopyId};
use crate::cfg::RuleId;
use crate::define_id;
use crate::support::budget::{Budget, Exhausted};
use crate::support::graph::{self, Graph};
use crate::support::id_set::IdSet;
use crate::support::index::{Id, IdVec};
use indexmap::{IndexMap, IndexSet};

define_id!(EntryId);

/// What comes directly before a copy.
#[derive(Eq, Hash, PartialEq)]
enum Entry<'a> {
    Start(CopyId),
    After(&'a Piece<CopyId>),
}

/// Adds the cuts that part all rivals, and tells whether any was new.
pub(super) fn cut(
    copies: &Copies,
    cuts: &mut Cuts,
    budget: &mut Budget,
) -> Result<bool, Exhausted> {
    let entries = entries(copies);
    let mut by_rule: IndexMap<RuleId, Vec<CopyId>> = IndexMap::new();
    for (id, copy) in copies.all.entries() {
        by_rule.entry(copy.rule).or_default().push(id);
    }
    let mut is_new = false;
    for (rule, ids) in by_rule {
        for (index, &one) in ids.iter().enumerate() {
            budget.spend(index)?;
            for &other in &ids[..index] {
                if entries[one].intersects(&entries[other]) {
                    is_new |= part(copies, [one, other], cuts, rule);
                }
            }
        }
    }
    Ok(is_new)
}

fn part(copies: &Copies, [one, other]: [CopyId; 2], cuts: &mut Cuts, rule: RuleId) -> bool {
    let mut is_new = false;
    for first in &copies.contexts[one] {
        for second in &copies.contexts[other] {
            if first.before.intersects(&second.before) && first.after.intersects(&second.after) {
                let cells = cuts.entry(rule).or_default();
                is_new |= refine(cells, first.before.clone());
                is_new |= refine(cells, second.before.clone());
            }
        }
    }
    is_new
}

/// For each copy, what can come directly before it or before a copy that begins with it.
fn entries(copies: &Copies) -> IdVec<CopyId, IdSet<EntryId>> {
    let mut known = IndexSet::new();
    let mut id = |entry| EntryId::new(known.insert_full(entry).0);
    let mut entries = IdVec::filled(IdSet::default(), copies.all.len());
    let mut parents = Graph::filled(Vec::new(), copies.all.len());
    for start in copies.all.ids().take(copies.start_count) {
        entries[start].insert(id(Entry::Start(start)));
    }
    for (parent, copy) in copies.all.entries() {
        for (_, pieces) in &copy.bodies {
            if let Some(&Piece::Copy(first)) = pieces.first() {
                parents[first].push(parent);
            }
            for pair in pieces.windows(2) {
                if let Piece::Copy(second) = pair[1] {
                    entries[second].insert(id(Entry::After(&pair[0])));
                }
            }
        }
    }
    graph::gather(&parents, &mut entries);
    entries
}
