//! Divides characters into *atoms*: the largest sets that none of the given sets tells apart.
//!
//! The sets `[a-m]` and `[h-z]` overlap, so they cannot both be tokens. Their atoms `[a-g]`,
//! `[h-m]` and `[n-z]` can, and each set is then a choice of atoms. A sweep over the code points
//! keeps the list of the sets that it is inside. The stretches that have the same list form one
//! atom.

use crate::define_id;
use crate::regular::char_set::CharSet;
use crate::support::index::IdVec;
use crate::support::sorted::{distinct, grouped};
use std::collections::HashMap;

/// A set with more atoms than this is divided into blocks. ASCII alone never gives so many.
const MAX_LISTED_ATOMS: usize = 128;

define_id!(AtomId);

pub(super) struct Atoms {
    pub(super) sets: IdVec<AtomId, CharSet>,
    parts: HashMap<CharSet, Vec<AtomId>>,
    blocks: HashMap<CharSet, Vec<CharSet>>,
}

impl Atoms {
    pub(super) fn new<'a>(sets: impl Iterator<Item = &'a CharSet>) -> Self {
        let given = distinct(sets.collect());
        // The code points at which a set is entered or left, with the index of that set.
        let mut changes = Vec::new();
        for (index, set) in given.iter().enumerate() {
            for &(low, high) in set.ranges() {
                changes.extend([(u32::from(low), index), (u32::from(high) + 1, index)]);
            }
        }
        let changes = grouped(changes);
        let mut inside = Vec::new();
        let mut by_members: HashMap<Vec<usize>, AtomId> = HashMap::new();
        let mut ranges: IdVec<AtomId, Vec<(char, char)>> = IdVec::default();
        let mut parts = vec![Vec::new(); given.len()];
        for ((from, changed), (to, _)) in changes.iter().zip(changes.iter().skip(1)) {
            for &index in changed {
                match inside.binary_search(&index) {
                    Ok(place) => {
                        inside.remove(place);
                    }
                    Err(place) => inside.insert(place, index),
                }
            }
            if inside.is_empty() {
                continue;
            }
            // A stretch of surrogates has no characters.
            let mut characters = (*from..*to).filter_map(char::from_u32);
            let Some(low) = characters.next() else { continue };
            let atom = *by_members.entry(inside.clone()).or_insert_with(|| {
                let atom = ranges.push(Vec::new());
                for &index in &inside {
                    parts[index].push(atom);
                }
                atom
            });
            ranges[atom].push((low, characters.next_back().unwrap_or(low)));
        }
        let sets = ranges.iter().map(|ranges| CharSet::new(ranges.iter().copied())).collect();
        Self {
            sets,
            parts: given.into_iter().cloned().zip(parts).collect(),
            blocks: HashMap::new(),
        }
    }

    /// Divides each set of very many atoms into *blocks*: sets that no other such set tells apart.
    ///
    /// XML lists some 300 ranges of letters, so each class like `[^<&]` has as many atoms. If each
    /// of those classes had a production for every atom, its LR table would have millions of cells.
    pub(super) fn add_blocks(&mut self) {
        let large = self.parts.iter().filter(|(_, atoms)| atoms.len() > MAX_LISTED_ATOMS);
        let large: Vec<_> = large.map(|(set, _)| set.clone()).collect();
        let blocks = Self::new(large.iter());
        for block in blocks.sets.iter() {
            let atoms = self.sets.ids().filter(|&atom| self.sets[atom].intersects(block));
            self.parts.insert(block.clone(), atoms.collect());
        }
        for set in large {
            let own = blocks.of(&set).iter().map(|&block| blocks.sets[block].clone());
            self.blocks.insert(set.clone(), own.collect());
        }
    }

    /// The blocks of one of the given sets, if it has several.
    pub(super) fn blocks_of(&self, set: &CharSet) -> Option<&[CharSet]> {
        self.blocks.get(set).map(Vec::as_slice).filter(|blocks| blocks.len() > 1)
    }

    /// The atoms that make up a block, or one of the given sets.
    pub(super) fn of(&self, set: &CharSet) -> &[AtomId] {
        &self.parts[set]
    }
}
