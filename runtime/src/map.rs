//! A hash map for what a parse remembers. `alloc` has only B-trees, which are slower here, and each
//! kind of which adds about a tenth of a second to a clean build.

use alloc::vec;
use alloc::vec::Vec;
use core::hash::{Hash, Hasher};

const VACANT: usize = usize::MAX;

/// Its entries are numbered in the order in which they came, and are only ever removed all at once.
#[derive(Clone, Debug)]
pub(crate) struct Map<K, V> {
    entries: Vec<(K, V)>,
    /// The numbers of the entries, placed by linear probing. At least half of the slots are vacant.
    slots: Vec<usize>,
}

impl<K, V> Map<K, V> {
    pub(crate) const fn new() -> Self {
        Self { entries: Vec::new(), slots: Vec::new() }
    }

    pub(crate) fn entries(&self) -> &[(K, V)] {
        &self.entries
    }

    pub(crate) fn len(&self) -> usize {
        self.entries.len()
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    pub(crate) fn clear(&mut self) {
        self.entries.clear();
        self.slots.clear();
    }
}

impl<K: Eq + Hash, V> Map<K, V> {
    pub(crate) fn get(&self, key: &K) -> Option<&V> {
        if self.slots.is_empty() {
            return None;
        }
        Some(&self.entries.get(self.slots[self.slot_of(key)])?.1)
    }

    pub(crate) fn contains(&self, key: &K) -> bool {
        self.get(key).is_some()
    }

    /// The number of the key's entry, which is made with this value if there is none.
    pub(crate) fn number(&mut self, key: K, value: V) -> usize {
        if self.slots.len() <= 2 * self.entries.len() {
            self.grow();
        }
        let slot = self.slot_of(&key);
        if self.slots[slot] == VACANT {
            self.slots[slot] = self.entries.len();
            self.entries.push((key, value));
        }
        self.slots[slot]
    }

    /// Adds an entry unless the key has one, and says whether it did.
    pub(crate) fn add(&mut self, key: K, value: V) -> bool {
        self.len() == self.number(key, value)
    }

    pub(crate) fn value_mut(&mut self, number: usize) -> &mut V {
        &mut self.entries[number].1
    }

    /// The slot that has the key, or else the vacant one where it belongs.
    fn slot_of(&self, key: &K) -> usize {
        let mut hasher = Multiplier(0);
        key.hash(&mut hasher);
        let mask = self.slots.len() - 1;
        let mut slot = hasher.finish() as usize & mask;
        while self.slots[slot] != VACANT && self.entries[self.slots[slot]].0 != *key {
            slot = (slot + 1) & mask;
        }
        slot
    }

    fn grow(&mut self) {
        self.slots = vec![VACANT; (2 * self.slots.len()).max(16)];
        for number in 0..self.entries.len() {
            let slot = self.slot_of(&self.entries[number].0);
            self.slots[slot] = number;
        }
    }
}

impl<K, V> Default for Map<K, V> {
    fn default() -> Self {
        Self::new()
    }
}

/// Multiplies by 2⁶⁴ over the golden ratio, and folds the high half of the product into the low one.
struct Multiplier(u64);

impl Hasher for Multiplier {
    #[inline]
    fn write_u64(&mut self, word: u64) {
        let product = u128::from(self.0 ^ word) * 0x9E37_79B9_7F4A_7C15;
        self.0 = (product >> 64) as u64 ^ product as u64;
    }

    #[inline]
    fn write_u32(&mut self, word: u32) {
        self.write_u64(word.into());
    }

    #[inline]
    fn write_usize(&mut self, word: usize) {
        self.write_u64(word as u64);
    }

    fn write(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            self.write_u64(byte.into());
        }
    }

    #[inline]
    fn finish(&self) -> u64 {
        self.0
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use alloc::collections::BTreeMap;

    #[test]
    fn agrees_with_a_b_tree() {
        let (mut map, mut tree) = (Map::new(), BTreeMap::new());
        let mut random = 1_u32;
        for step in 0..20_000 {
            random = random.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
            let key = (random >> 26, (random >> 20 & 63) as usize * 16);
            assert_eq!(map.get(&key), tree.get(&key));
            assert_eq!(map.add(key, step), !tree.contains_key(&key));
            tree.entry(key).or_insert(step);
            assert_eq!(map.len(), tree.len());
            if step % 7_000 == 0 {
                map.clear();
                tree.clear();
            }
        }
    }
}
