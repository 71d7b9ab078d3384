//! Dropping the dead items of a vector whose items refer to one another by index.
//!
//! The survivors keep their order, so the new index of one is the number of survivors before it.
//! That takes a bit for each item, and a running count for each word of bits.

use alloc::vec;
use alloc::vec::Vec;

/// A compaction waits for at least this many new bytes.
const MIN_GROWTH: usize = 1 << 18;

/// Says when to compact. Each compaction goes through all that is live, so it waits for growth in
/// proportion to that, which keeps the total work linear.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Pace {
    /// The bytes that the last compaction left.
    live: usize,
    growth: usize,
}

impl Pace {
    #[inline]
    pub(crate) fn is_due(self, bytes: usize) -> bool {
        bytes.saturating_sub(self.live + MIN_GROWTH) > self.growth
    }

    /// Takes the bytes before and after a compaction. If nearly all new bytes were live, as in a
    /// very ambiguous text, it took far longer than adding them did, so the next is put off.
    pub(crate) fn record(&mut self, before: usize, after: usize) {
        let has_paid_off = before - after >= (before - self.live) / 8;
        self.growth = if has_paid_off { after / 3 } else { after.saturating_mul(63) };
        self.live = after;
    }
}

/// A set of indices into a vector.
pub(crate) struct Survivors {
    words: Vec<u64>,
}

/// Where the survivors are after a compaction.
pub(crate) struct Renumbering {
    /// Each word of the survivors, and how many come before it.
    words: Vec<(u64, u32)>,
}

impl Survivors {
    /// An empty set, for a vector of this length.
    pub(crate) fn none_of(len: usize) -> Self {
        Self { words: vec![0; len.div_ceil(64)] }
    }

    /// Returns whether the index is new. It may be that of an item which was pushed since.
    #[inline]
    pub(crate) fn insert(&mut self, index: u32) -> bool {
        let (word, bit) = place(index);
        if word >= self.words.len() {
            self.words.resize(word + 1, 0);
        }
        let is_new = self.words[word] & bit == 0;
        self.words[word] |= bit;
        is_new
    }

    #[inline]
    pub(crate) fn contains(&self, index: u32) -> bool {
        let (word, bit) = place(index);
        self.words.get(word).is_some_and(|word| word & bit != 0)
    }

    /// Removes all other items from the vector.
    pub(crate) fn compact<T>(&self, items: &mut Vec<T>) {
        let mut index = 0;
        items.retain(|_| {
            index += 1;
            self.contains(index - 1)
        });
    }

    pub(crate) fn renumbering(&self) -> Renumbering {
        let mut words = Vec::with_capacity(self.words.len());
        let mut before = 0;
        for &word in &self.words {
            words.push((word, before));
            before += word.count_ones();
        }
        Renumbering { words }
    }
}

impl Renumbering {
    /// An index far beyond the vector, such as the one that ends a linked list, stays as it is.
    #[inline]
    pub(crate) fn new_index(&self, old: u32) -> u32 {
        let (word, bit) = place(old);
        match self.words.get(word) {
            Some(&(word, before)) => before + (word & (bit - 1)).count_ones(),
            None => old,
        }
    }
}

/// The word that holds an index, and its bit there.
#[inline]
fn place(index: u32) -> (usize, u64) {
    (index as usize / 64, 1 << (index % 64))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_compaction_that_frees_little_puts_off_the_next() {
        let (mut useful, mut useless) = (Pace::default(), Pace::default());
        useful.record(8 << 20, 4 << 20);
        useless.record(4 << 20, 4 << 20);
        assert!(!useful.is_due(5 << 20) && useful.is_due(6 << 20));
        assert!(!useless.is_due(200 << 20) && useless.is_due(300 << 20));
    }
}
