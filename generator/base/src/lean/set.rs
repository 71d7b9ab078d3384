//! A hash set that keeps its members in a vector.

use super::hash::{Buckets, Multiply};
use std::borrow::Borrow;
use std::hash::{Hash, Hasher};
use std::ops::Deref;

/// As a slice, it has its members in the order of insertion, until one is removed.
#[derive(Clone, Debug)]
pub struct Set<K> {
    members: Vec<K>,
    buckets: Buckets,
}

/// The outcome of a search: the key's place, or else its hash.
pub(super) enum Search {
    Found(usize),
    Missing(usize),
}

impl<K> Set<K> {
    pub fn new() -> Self {
        Self { members: Vec::new(), buckets: Buckets::default() }
    }

    pub(super) fn search<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> Search
    where
        K: Borrow<Q>,
    {
        let mut hasher = Multiply(0);
        key.hash(&mut hasher);
        let (hash, members) = (hasher.finish() as usize, self.members.as_slice());
        let mut tried = None;
        while let Some(place) = self.buckets.find(hash, tried) {
            if Q::eq(members[place].borrow(), key) {
                return Search::Found(place);
            }
            tried = Some(place);
        }
        Search::Missing(hash)
    }

    pub(super) fn push(&mut self, hash: usize, key: K) {
        self.buckets.push(hash);
        self.members.push(key);
    }

    pub fn contains<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> bool
    where
        K: Borrow<Q>,
    {
        matches!(self.search(key), Search::Found(_))
    }

    /// Tells whether it is new.
    pub fn insert(&mut self, key: K) -> bool
    where
        K: Hash + Eq,
    {
        let Search::Missing(hash) = self.search(&key) else { return false };
        self.push(hash, key);
        true
    }

    /// Gives the place that it had, which the last member takes.
    pub fn remove<Q: Hash + Eq + ?Sized>(&mut self, key: &Q) -> Option<usize>
    where
        K: Borrow<Q>,
    {
        let Search::Found(place) = self.search(key) else { return None };
        self.buckets.swap_remove(place);
        self.members.swap_remove(place);
        Some(place)
    }
}

impl<K> Default for Set<K> {
    fn default() -> Self {
        Self::new()
    }
}

impl<K> Deref for Set<K> {
    type Target = [K];

    fn deref(&self) -> &[K] {
        &self.members
    }
}

impl<K: Hash + Eq> Extend<K> for Set<K> {
    fn extend<Keys: IntoIterator<Item = K>>(&mut self, keys: Keys) {
        for key in keys {
            self.insert(key);
        }
    }
}

impl<K: Hash + Eq> FromIterator<K> for Set<K> {
    fn from_iter<Keys: IntoIterator<Item = K>>(keys: Keys) -> Self {
        let mut set = Self::new();
        for key in keys {
            set.insert(key);
        }
        set
    }
}
