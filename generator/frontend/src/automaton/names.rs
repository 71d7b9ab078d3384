//! Things that are told apart by their names.

use crate::support::index::{Id, IdVec};
use std::collections::HashMap;
use std::ops::Deref;

#[derive(Clone, Debug)]
pub struct Names<I> {
    names: IdVec<I, String>,
    ids: HashMap<String, usize>,
}

impl<I: Id> Names<I> {
    pub fn find(&self, name: &str) -> Option<I> {
        self.ids.get(name).map(|&index| I::new(index))
    }

    /// The one with this name, which is added if there is none.
    pub fn named(&mut self, name: &str) -> I {
        self.find(name).unwrap_or_else(|| {
            self.ids.insert(name.to_owned(), self.names.len());
            self.names.push(name.to_owned())
        })
    }

    /// A new one, with primes or a number after the name if that is taken.
    pub fn fresh(&mut self, name: &str) -> I {
        let mut candidate = name.to_owned();
        for attempt in 0.. {
            if !self.ids.contains_key(&candidate) {
                break;
            }
            candidate = if attempt < 2 {
                candidate + "'"
            } else {
                format!("{name}_{}", self.names.len() + attempt - 2)
            };
        }
        self.named(&candidate)
    }
}

impl<I> Default for Names<I> {
    fn default() -> Self {
        Self { names: IdVec::default(), ids: HashMap::new() }
    }
}

impl<I> Deref for Names<I> {
    type Target = IdVec<I, String>;

    fn deref(&self) -> &IdVec<I, String> {
        &self.names
    }
}
