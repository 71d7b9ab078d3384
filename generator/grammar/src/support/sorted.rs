//! Sorting, removing duplicates and grouping.
//!
//! The sorts of `std` are compiled anew for each type and each key, which took a tenth of the
//! attribute's clean build. Those here share one copy. Only the hottest loops use `std` directly.

use std::cmp::Ordering;

/// A stable sort.
pub fn sort<T: Ord>(items: &mut [T]) {
    let swaps = swaps_that_sort(items.len(), &|a, b| items[a].cmp(&items[b]));
    apply(&swaps, items);
}

/// A stable sort by a key.
pub fn sort_by_key<T, K: Ord>(items: &mut [T], key: impl Fn(&T) -> K) {
    let swaps = swaps_that_sort(items.len(), &|a, b| key(&items[a]).cmp(&key(&items[b])));
    apply(&swaps, items);
}

/// For each place in turn, the place to swap it with. There are none for what is in order.
fn swaps_that_sort(len: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    if (1..len).all(|place| compare(place - 1, place).is_le()) {
        return Vec::new();
    }
    let mut order: Vec<usize> = (0..len).collect();
    order.sort_by(|&a, &b| compare(a, b));
    for place in 0..len {
        // Earlier swaps have moved the item on, if it stood before this place.
        while order[place] < place {
            order[place] = order[order[place]];
        }
    }
    order
}

fn apply<T>(swaps: &[usize], items: &mut [T]) {
    for (place, &other) in swaps.iter().enumerate() {
        items.swap(place, other);
    }
}

/// The items in ascending order, each once.
pub fn distinct<T: Ord>(mut items: Vec<T>) -> Vec<T> {
    sort(&mut items);
    items.dedup();
    items
}

/// The keys in ascending order, each with its values in the order they were given.
pub fn grouped<K: Copy + Ord, V>(mut pairs: Vec<(K, V)>) -> Vec<(K, Vec<V>)> {
    sort_by_key(&mut pairs, |&(key, _)| key);
    let mut groups: Vec<(K, Vec<V>)> = Vec::new();
    for (key, value) in pairs {
        match groups.last_mut() {
            Some((last, values)) if *last == key => values.push(value),
            _ => groups.push((key, vec![value])),
        }
    }
    groups
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sorts_as_std_does() {
        let mut rng = fastrand::Rng::with_seed(1);
        for len in 0..200 {
            let mut items: Vec<_> = (0..len).map(|place| (rng.u8(..20), place)).collect();
            let mut expected = items.clone();
            expected.sort_by_key(|item| item.0);
            sort_by_key(&mut items, |item| item.0);
            assert_eq!(items, expected);
        }
    }
}
