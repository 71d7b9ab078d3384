//! Sorting and grouping, through one small sort.

use super::Consume;
use std::cmp::Ordering;

pub trait Order<T> {
    /// A stable sort.
    fn order_by<K: Ord>(&mut self, key: impl Fn(&T) -> K);

    fn order(&mut self)
    where
        T: Ord;
}

impl<T> Order<T> for [T] {
    fn order_by<K: Ord>(&mut self, key: impl Fn(&T) -> K) {
        let sources = ranking(self.len(), &|a, b| key(&self[a]).cmp(&key(&self[b])));
        permute(sources, &mut |a, b| self.swap(a, b));
    }

    fn order(&mut self)
    where
        T: Ord,
    {
        let sources = ranking(self.len(), &|a, b| self[a].cmp(&self[b]));
        permute(sources, &mut |a, b| self.swap(a, b));
    }
}

/// The items in order, each once.
pub fn distinct<T: Ord>(mut items: Vec<T>) -> Vec<T> {
    items.order();
    items.dedup();
    items
}

/// The keys in order, each with its values in the order given.
pub fn grouped<K: Copy + Ord, V>(mut pairs: Vec<(K, V)>) -> Vec<(K, Vec<V>)> {
    pairs.order_by(|pair| pair.0);
    let mut groups: Vec<(K, Vec<V>)> = Vec::new();
    for (key, value) in pairs {
        match groups.last_mut() {
            Some((last, values)) if *last == key => values.push(value),
            _ => groups.push((key, vec![value])),
        }
    }
    groups
}

fn ranking(len: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut places = (0..len).collect_vec();
    merge_sort(&mut places, &mut Vec::new(), &|a, b| compare(a, b).is_lt());
    places
}

/// Sorts numbers or indices where they lie, which is faster than `order`.
pub fn sort_numbers<T: Copy + Ord>(items: &mut [T]) {
    merge_sort(items, &mut Vec::new(), &|a, b| a < b);
}

/// Stable, and linear on what is in order already.
fn merge_sort<T: Copy>(items: &mut [T], spare: &mut Vec<T>, is_less: &impl Fn(T, T) -> bool) {
    if items.len() <= 12 {
        let mut next = 1;
        while next < items.len() {
            let (item, mut place) = (items[next], next);
            while place > 0 && is_less(item, items[place - 1]) {
                items[place] = items[place - 1];
                place -= 1;
            }
            items[place] = item;
            next += 1;
        }
        return;
    }
    let middle = items.len() / 2;
    let (low, high) = items.split_at_mut(middle);
    merge_sort(low, spare, is_less);
    merge_sort(high, spare, is_less);
    if !is_less(high[0], low[middle - 1]) {
        return;
    }
    spare.clear();
    spare.extend_from_slice(low);
    let (low, mut left, mut right) = (spare.as_slice(), 0, middle);
    while left < middle {
        let place = left + right - middle;
        if right < items.len() && is_less(items[right], low[left]) {
            items[place] = items[right];
            right += 1;
        } else {
            items[place] = low[left];
            left += 1;
        }
    }
}

/// Brings to each place the item that was at its source, one cycle at a time.
fn permute(mut sources: Vec<usize>, swap: &mut dyn FnMut(usize, usize)) {
    for first in 0..sources.len() {
        let mut place = first;
        while sources[place] != first {
            swap(place, sources[place]);
            place = std::mem::replace(&mut sources[place], place);
        }
        sources[place] = place;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_the_standard_stable_sort() {
        let mut rng = fastrand::Rng::with_seed(1);
        for len in 0..200 {
            let mut ours = Vec::from_iter((0..len).map(|place| (rng.u8(..20), place)));
            let mut standard = ours.clone();
            ours.order_by(|item| item.0);
            standard.sort_by_key(|item| item.0);
            assert_eq!(ours, standard);
            rng.shuffle(&mut ours);
            sort_numbers(&mut ours);
            assert_eq!(ours, standard);
        }
    }
}
