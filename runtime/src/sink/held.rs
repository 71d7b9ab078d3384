//! Keeping the actions of a rule from running inside a leaf.
//!
//! With `%leaf tag;` and `s ::= tag "!" | name "?"; tag ::= name;`, a parser reduces `name` before
//! it knows whether that is part of a leaf. So events are held until a later reduction tells. That
//! of a leaf drops the events of its symbols. That of a rule which no leaf can contain releases all
//! events, because a leaf that was still open would contain it.

use alloc::vec::Vec;

use super::events::{Gap, Mark};
use crate::tables::{Production, TokenKind};

/// What a parser has told a sink.
#[derive(Clone, Copy, Debug)]
pub enum Event {
    /// A token, with its start and its end.
    Token(TokenKind, usize, usize),
    /// A reduction.
    Reduce(Production, Mark, Gap),
}

/// The events that may yet turn out to lie inside a leaf.
#[derive(Debug, Default)]
pub struct Held {
    events: Vec<Event>,
    /// For each symbol at the top of the parser's stack whose events are held, the first of them.
    starts: Vec<usize>,
}

impl Held {
    /// Holds an event that replaces this many symbols by one.
    #[inline]
    pub fn push(&mut self, event: Event, symbols: usize) {
        let start = self.pop_symbols(symbols);
        self.starts.push(start);
        self.events.push(event);
    }

    /// Drops the events of the last symbols, which are the inside of a leaf.
    #[inline]
    pub fn discard(&mut self, symbols: usize) {
        let start = self.pop_symbols(symbols);
        self.events.truncate(start);
    }

    /// Gives up all events, in order.
    #[inline]
    pub fn release(&mut self) -> impl Iterator<Item = Event> {
        self.starts.clear();
        self.events.drain(..)
    }

    /// Returns the index of the first event of those symbols.
    #[inline]
    fn pop_symbols(&mut self, count: usize) -> usize {
        let first = self.starts.len() - count;
        self.starts.drain(first..).next().unwrap_or(self.events.len())
    }
}
