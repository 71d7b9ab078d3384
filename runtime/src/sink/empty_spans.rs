//! Giving actions the span that an empty rule has in the tree.
//!
//! An empty rule lies where the next token starts, unless its parent ends before that token. A
//! parser reduces the empty rule before it knows which of the two holds. So the reduction waits
//! here for the event that tells: a shift, or the reduction of a node that has tokens.

use alloc::vec::Vec;

use super::events::{Failure, Gap, Mark, Sink};
use crate::tables::{Production, Shape, Symbols, TokenKind};

/// Passes events on to a sink whose marks are offsets, and corrects the marks of empty rules.
#[derive(Debug)]
pub struct EmptySpans<'a, K> {
    symbols: &'a Symbols<'a>,
    sink: &'a mut K,
    /// Before the first token no parent can end, so nothing waits.
    has_shifted: bool,
    waiting: Vec<Reduction>,
    /// A shift cannot fail, so the failure of an action that it released is kept for the next
    /// reduction.
    failure: Option<Failure>,
}

#[derive(Debug)]
struct Reduction {
    production: Production,
    mark: Mark,
    gap: Gap,
}

impl<'a, K: Sink> EmptySpans<'a, K> {
    pub(crate) fn new(symbols: &'a Symbols<'a>, sink: &'a mut K) -> Self {
        Self { symbols, sink, has_shifted: false, waiting: Vec::new(), failure: None }
    }

    /// Reports the waiting reductions, with the empty ones at the offset `at`.
    fn release(&mut self, at: usize) -> Result<(), Failure> {
        for Reduction { production, mark, gap } in self.waiting.drain(..) {
            self.sink.reduce(production, mark.min(at), gap)?;
        }
        Ok(())
    }
}

impl<K: Sink> Sink for EmptySpans<'_, K> {
    fn mark(&self, next_start: usize) -> Mark {
        next_start
    }

    fn token(&mut self, kind: TokenKind, start: usize, end: usize) {
        self.has_shifted = true;
        if let Err(failure) = self.release(start) {
            self.failure = Some(failure);
        }
        self.sink.token(kind, start, end);
    }

    fn reduce(&mut self, production: Production, mark: Mark, gap: Gap) -> Result<(), Failure> {
        if let Some(failure) = self.failure.take() {
            return Err(failure);
        }
        let shape = self.symbols.shape(production);
        let is_node = matches!(shape, Shape::Node | Shape::Group);
        let must_wait = if is_node { mark > gap.last_end } else { !self.waiting.is_empty() };
        if must_wait && self.has_shifted {
            self.waiting.push(Reduction { production, mark, gap });
            return Ok(());
        }
        self.release(gap.last_end)?;
        self.sink.reduce(production, mark, gap)
    }
}
