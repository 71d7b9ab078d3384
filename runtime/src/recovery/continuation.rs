//! The tokens that close what is open at an error. After `{ f(`, they might be `) ; }`.

use alloc::vec;
use alloc::vec::Vec;

use super::trial::{Parses, Trials};
use crate::tables::TokenKind;

/// The most constructs that are closed to make a token fit, other than the end of the input.
const MAX_CLOSED: usize = 12;

/// Tokens that close the constructs which are open at an error, from the innermost.
pub(super) struct Continuation {
    pub(super) tokens: Vec<TokenKind>,
    /// The prefixes that end a construct: the length of each, and the parses after it. The first
    /// is the empty one.
    pub(super) stops: Vec<(usize, Parses)>,
    /// The parses after all the tokens.
    parses: Parses,
    /// How many moves the searches for them have made.
    moves: usize,
}

impl Continuation {
    /// Closes the first few constructs. Returns `None` if there are no parses.
    pub(super) fn new(trials: &Trials<'_>, mut parses: Parses) -> Option<Self> {
        // The continuation extends the first parse, and the lowest stack has the least to close.
        let lowest = (0..parses.len()).min_by_key(|&index| parses[index].height())?;
        parses.swap(0, lowest);
        let stops = vec![(0, parses.clone())];
        let mut this = Self { tokens: Vec::new(), stops, parses, moves: 0 };
        while this.stops.len() <= MAX_CLOSED && this.close_one(trials) {
            this.stops.push((this.tokens.len(), this.parses.clone()));
        }
        Some(this)
    }

    /// The parses after each prefix that is not empty, from the shortest.
    pub(super) fn prefixes(&self, trials: &Trials<'_>) -> Vec<Parses> {
        let mut prefixes: Vec<Parses> = Vec::new();
        for &kind in &self.tokens {
            prefixes.push(trials.after(prefixes.last().unwrap_or(&self.stops[0].1), kind));
        }
        prefixes
    }

    /// The tokens that close everything, if it finds them.
    pub(super) fn close_all(mut self, trials: &Trials<'_>) -> Option<Vec<TokenKind>> {
        while self.close_one(trials) {}
        let can_end = !trials.after(&self.parses, TokenKind::END).is_empty();
        can_end.then_some(self.tokens)
    }

    /// Closes one more construct. Returns `false` if none is open, or if it finds no way to.
    fn close_one(&mut self, trials: &Trials<'_>) -> bool {
        match trials.closing_tokens(&self.parses[0], &mut self.moves) {
            Some((tokens, stack)) if !tokens.is_empty() => {
                self.tokens.extend(tokens);
                self.parses = vec![stack];
                true
            }
            _ => false,
        }
    }
}
