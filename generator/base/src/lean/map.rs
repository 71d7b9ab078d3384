//! A hash map: a set of keys, and a vector of values in the same places.

use super::set::{Search, Set};
use std::borrow::Borrow;
use std::hash::Hash;
use std::ops::Index;

/// Its entries come in the order of insertion, until one is removed.
#[derive(Clone, Debug)]
pub struct Map<K, V> {
    keys: Set<K>,
    values: Vec<V>,
}

/// A key that has been searched for.
pub struct Entry<'a, K, V> {
    map: &'a mut Map<K, V>,
    key: K,
    search: Search,
}

impl<K, V> Map<K, V> {
    pub fn new() -> Self {
        Self { keys: Set::new(), values: Vec::new() }
    }

    pub fn len(&self) -> usize {
        self.values.len()
    }

    pub fn is_empty(&self) -> bool {
        self.values.is_empty()
    }

    pub fn keys(&self) -> &[K] {
        &self.keys
    }

    pub fn iter(&self) -> impl Iterator<Item = (&K, &V)> {
        self.keys.iter().zip(&self.values)
    }

    pub fn contains_key<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> bool
    where
        K: Borrow<Q>,
    {
        self.keys.contains(key)
    }

    pub fn get<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> Option<&V>
    where
        K: Borrow<Q>,
    {
        let Search::Found(place) = self.keys.search(key) else { return None };
        Some(&self.values.as_slice()[place])
    }

    pub fn get_mut<Q: Hash + Eq + ?Sized>(&mut self, key: &Q) -> Option<&mut V>
    where
        K: Borrow<Q>,
    {
        let Search::Found(place) = self.keys.search(key) else { return None };
        Some(&mut self.values.as_mut_slice()[place])
    }

    pub fn remove<Q: Hash + Eq + ?Sized>(&mut self, key: &Q) -> Option<V>
    where
        K: Borrow<Q>,
    {
        Some(self.values.swap_remove(self.keys.remove(key)?))
    }
}

impl<K: Hash + Eq, V> Map<K, V> {
    /// Gives the value that it replaces.
    pub fn insert(&mut self, key: K, value: V) -> Option<V> {
        match self.keys.search(&key) {
            Search::Found(place) => {
                Some(std::mem::replace(&mut self.values.as_mut_slice()[place], value))
            }
            Search::Missing(hash) => {
                self.keys.push(hash, key);
                self.values.push(value);
                None
            }
        }
    }

    pub fn entry(&mut self, key: K) -> Entry<'_, K, V> {
        Entry { search: self.keys.search(&key), key, map: self }
    }
}

impl<'a, K, V> Entry<'a, K, V> {
    pub fn or_insert(self, value: V) -> &'a mut V {
        self.settle(Some(value))
    }

    pub fn or_insert_with(self, make: impl FnOnce() -> V) -> &'a mut V {
        let value = if let Search::Missing(_) = self.search { Some(make()) } else { None };
        self.settle(value)
    }

    pub fn or_insert_with_key(self, make: impl FnOnce(&K) -> V) -> &'a mut V {
        let value = if let Search::Missing(_) = self.search { Some(make(&self.key)) } else { None };
        self.settle(value)
    }

    pub fn or_default(self) -> &'a mut V
    where
        V: Default,
    {
        self.settle(Some(V::default()))
    }

    /// A missing key must come with a value.
    fn settle(self, value: Option<V>) -> &'a mut V {
        let Map { keys, values } = self.map;
        let place = match self.search {
            Search::Found(place) => place,
            Search::Missing(hash) => {
                keys.push(hash, self.key);
                values.push(value.expect("a new key has a value"));
                values.len() - 1
            }
        };
        &mut values.as_mut_slice()[place]
    }
}

impl<K, V> Default for Map<K, V> {
    fn default() -> Self {
        Self::new()
    }
}

impl<K: Borrow<Q>, Q: Hash + Eq + ?Sized, V> Index<&Q> for Map<K, V> {
    type Output = V;

    fn index(&self, key: &Q) -> &V {
        self.get(key).expect("the key is in the map")
    }
}

impl<K: Hash + Eq, V> FromIterator<(K, V)> for Map<K, V> {
    fn from_iter<Entries: IntoIterator<Item = (K, V)>>(entries: Entries) -> Self {
        let mut map = Self::new();
        for (key, value) in entries {
            map.insert(key, value);
        }
        map
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::collections::BTreeMap;

    #[test]
    fn agrees_with_the_standard_map() {
        let mut rng = fastrand::Rng::with_seed(1);
        for keys in [1, 5, 60, 2000] {
            let (mut ours, mut standard) = (Map::new(), BTreeMap::new());
            for value in 0..5000 {
                let key = rng.u32(..keys).to_string();
                match rng.u8(..4) {
                    0 => assert_eq!(ours.insert(key.clone(), value), standard.insert(key, value)),
                    1 => assert_eq!(ours.remove(key.as_str()), standard.remove(&key)),
                    2 => assert_eq!(ours.get(key.as_str()), standard.get(&key)),
                    _ => assert_eq!(
                        ours.entry(key.clone()).or_insert_with(|| value),
                        standard.entry(key).or_insert(value)
                    ),
                }
            }
            assert_eq!(BTreeMap::from_iter(ours.iter()), BTreeMap::from_iter(&standard));
        }
    }
}
