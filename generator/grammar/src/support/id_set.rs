//! Sets of indices, as bits.

use crate::support::index::Id;
use std::marker::PhantomData;

/// The last word is never zero, so equal sets compare and hash alike.
#[derive(Clone, Debug, Eq, Hash, PartialEq)]
pub struct IdSet<I> {
    words: Vec<u64>,
    id: PhantomData<I>,
}

impl<I: Id> IdSet<I> {
    pub fn is_empty(&self) -> bool {
        self.words.is_empty()
    }

    pub fn len(&self) -> usize {
        self.words.iter().map(|word| word.count_ones() as usize).sum()
    }

    pub fn contains(&self, id: I) -> bool {
        let index = id.index();
        index / 64 < self.words.len() && self.words[index / 64] >> (index % 64) & 1 == 1
    }

    /// Tells whether it is new.
    pub fn insert(&mut self, id: I) -> bool {
        let word = id.index() / 64;
        let bit = 1 << (id.index() % 64);
        if word >= self.words.len() {
            self.words.resize(word + 1, 0);
        }
        let is_new = self.words[word] & bit == 0;
        self.words[word] |= bit;
        is_new
    }

    pub fn remove(&mut self, id: I) {
        if self.contains(id) {
            self.words[id.index() / 64] ^= 1 << (id.index() % 64);
            *self = Self::trimmed(std::mem::take(&mut self.words));
        }
    }

    /// Tells whether anything was new.
    pub fn add_all(&mut self, other: &Self) -> bool {
        if self.words.len() < other.words.len() {
            self.words.resize(other.words.len(), 0);
        }
        // Plain indexing: unoptimised, as in a macro, it is several times faster than `zip`.
        let ours = self.words.as_mut_slice();
        let theirs = other.words.as_slice();
        let mut new = 0;
        let mut index = theirs.len();
        while index > 0 {
            index -= 1;
            new |= theirs[index] & !ours[index];
            ours[index] |= theirs[index];
        }
        new != 0
    }

    pub fn intersection(&self, other: &Self) -> Self {
        Self::trimmed(self.words.iter().zip(&other.words).map(|(a, b)| a & b).collect())
    }

    pub fn intersects(&self, other: &Self) -> bool {
        self.words.iter().zip(&other.words).any(|(a, b)| a & b != 0)
    }

    pub fn difference(&self, other: &Self) -> Self {
        let others = other.words.iter().chain(std::iter::repeat(&0));
        Self::trimmed(self.words.iter().zip(others).map(|(a, b)| a & !b).collect())
    }

    /// The members whose index is at least `bound`.
    pub fn without_below(&self, bound: usize) -> Self {
        let mut words = self.words.clone();
        for word in words.iter_mut().take(bound / 64) {
            *word = 0;
        }
        if let Some(word) = words.get_mut(bound / 64) {
            *word &= u64::MAX << (bound % 64);
        }
        Self::trimmed(words)
    }

    fn trimmed(mut words: Vec<u64>) -> Self {
        while words.last() == Some(&0) {
            words.pop();
        }
        Self { words, id: PhantomData }
    }

    /// In ascending order.
    pub fn iter(&self) -> impl Iterator<Item = I> {
        let words = self.words.as_slice();
        let mut next = 0;
        let mut bits = 0u64;
        std::iter::from_fn(move || {
            while bits == 0 {
                if next == words.len() {
                    return None;
                }
                bits = words[next];
                next += 1;
            }
            let bit = bits.trailing_zeros() as usize;
            bits &= bits - 1;
            Some(I::new((next - 1) * 64 + bit))
        })
    }
}

impl<I> Default for IdSet<I> {
    fn default() -> Self {
        Self { words: Vec::new(), id: PhantomData }
    }
}

impl<I: Id> Extend<I> for IdSet<I> {
    fn extend<Ids: IntoIterator<Item = I>>(&mut self, ids: Ids) {
        for id in ids {
            self.insert(id);
        }
    }
}

impl<I: Id> FromIterator<I> for IdSet<I> {
    fn from_iter<Ids: IntoIterator<Item = I>>(ids: Ids) -> Self {
        let mut set = Self::default();
        set.extend(ids);
        set
    }
}
