//! Names for what naur adds to a grammar, which must differ from all that it has.

use std::collections::{HashMap, HashSet};

pub(crate) struct FreshNames {
    taken: HashSet<String>,
    /// The last number that was added to each wish.
    numbers: HashMap<String, usize>,
}

impl FreshNames {
    pub(crate) fn new(taken: HashSet<String>) -> Self {
        Self { taken, numbers: HashMap::new() }
    }

    /// `wish` itself if it is free, and otherwise with a number after it.
    pub(crate) fn take(&mut self, wish: &str) -> String {
        let mut name = wish.to_owned();
        while !self.taken.insert(name.clone()) {
            let number = self.numbers.entry(wish.to_owned()).or_insert(1);
            *number += 1;
            name = format!("{wish}_{number}");
        }
        name
    }
}
