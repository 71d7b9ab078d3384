//! Numbers the contexts in which a parser scans, and lays them out for the runtime.

use super::bounds::Bounds;
use super::dfas::{DfaId, SharedDfas};
use super::rivals::Rivals;
use crate::cfg::TerminalId;
use crate::cfg::sets::TerminalSet;
use crate::define_id;
use crate::support::id_set::IdSet;
use crate::support::index::{Id, IdVec};
use crate::support::sorted::sort_by_key;
use naur_runtime::v2;
use std::cmp::Reverse;
use std::collections::HashMap;

/// So many tokens get a bit. The runtime needs the highest bit, and a mask that no state has.
const MAX_BITS: usize = 62;

define_id!(ContextId);

impl ContextId {
    pub(super) const UNKNOWN: Self = Self(0);

    /// The context in which only the last token is known.
    pub(super) fn after(terminal: TerminalId) -> Self {
        Self(terminal.0 + 1)
    }
}

/// What an LL parser in code tells the scanner after a token, or a goal that it calls. With `follow`
/// for what its own caller has told it, the bits are `takes | (follow & passes)`.
#[derive(Clone, Copy, Debug)]
pub struct Site {
    /// It is unknown after anything but a token.
    pub context: ContextId,
    pub takes: u64,
    pub passes: u64,
}

pub(super) struct Contexts<'a> {
    rivals: &'a Rivals,
    bounds: IdVec<ContextId, Bounds>,
    ids: HashMap<Bounds, ContextId>,
    /// Those in which the chosen engine scans. The others serve forests and very deep nesting, and
    /// are not worth a DFA of their own.
    pub(super) frequent: IdSet<ContextId>,
    pub(super) bits: IdVec<TerminalId, u64>,
}

impl<'a> Contexts<'a> {
    /// Starts with the contexts that the runtime knows by their numbers.
    pub(super) fn new(rivals: &'a Rivals, fixed: Vec<Bounds>) -> Self {
        let harmful = rivals.harmful();
        let mut terminals: Vec<_> = rivals.victims.ids().collect();
        sort_by_key(&mut terminals, |&terminal| !harmful.contains(terminal));
        let mut bits = IdVec::filled(0, terminals.len());
        for (place, terminal) in terminals.into_iter().enumerate() {
            if place < MAX_BITS {
                bits[terminal] = 1 << place;
            } else if harmful.contains(terminal) {
                bits[terminal] = u64::MAX;
            }
        }
        Self { rivals, bounds: fixed.into(), ids: HashMap::new(), frequent: IdSet::default(), bits }
    }

    pub(super) fn add(&mut self, bounds: Bounds, is_frequent: bool) -> ContextId {
        let id = *self.ids.entry(bounds).or_insert_with_key(|key| self.bounds.push(key.clone()));
        self.frequent.extend(is_frequent.then_some(id));
        id
    }

    pub(super) fn bits_of(&self, terminals: &TerminalSet) -> u64 {
        terminals
            .iter()
            .map(|terminal| self.bits[terminal])
            .filter(|bit| bit.is_power_of_two())
            .sum()
    }

    /// The tokens that need no second look in a context.
    pub(super) fn trusted(&self, id: ContextId) -> TerminalSet {
        let is_harmless = |&terminal: &_| self.rivals.is_harmless(terminal, &self.bounds[id]);
        self.bits.ids().filter(is_harmless).collect()
    }

    /// The DFA of each context. A DFA cannot know that an `adjacent` token stops a skip, so there is
    /// none where that can happen.
    pub(super) fn assign(&self, dfas: &mut SharedDfas) -> IdVec<ContextId, Option<DfaId>> {
        let can_have_dfa =
            |&id: &ContextId| self.bounds[id].possible.intersection(&self.rivals.probes).is_empty();
        let mut order: Vec<_> = self.bounds.ids().filter(can_have_dfa).collect();
        // The large contexts shape the DFAs, and the small ones then fit into them.
        sort_by_key(&mut order, |&id| {
            (!self.frequent.contains(id), Reverse(self.bounds[id].possible.len()))
        });
        let mut assigned = IdVec::filled(None, self.bounds.len());
        for id in order {
            let bounds = &self.bounds[id];
            assigned[id] =
                if self.frequent.contains(id) { dfas.serve(bounds) } else { dfas.find(bounds) };
        }
        assigned
    }

    /// The rows of the runtime's `Contexts`.
    pub(super) fn rows(&self, dfas: &IdVec<ContextId, Option<DfaId>>) -> Vec<u64> {
        let mut rows = Vec::new();
        for (id, bounds) in self.bounds.entries() {
            rows.push(dfas[id].map_or(v2::Contexts::NO_DFA, |dfa| dfa.0).into());
            for set in [&self.trusted(id), &bounds.sure, &bounds.possible] {
                let mut words = vec![0; self.bits.len().div_ceil(64)];
                for terminal in set.iter() {
                    words[terminal.index() / 64] |= 1 << (terminal.index() % 64);
                }
                rows.extend(words);
            }
        }
        rows
    }
}
