//! A tree builder for large parsers in code.

use super::builder::TreeBuilder;
use crate::sink::{Failure, Gap, Mark, Recorder, Sink};
use crate::tables::{Production, TokenKind};

/// Its longer methods are calls, where those of a [`TreeBuilder`] are inlined. In a large parser, the
/// inlined copies take a third of the time to optimise it, and gain little.
#[derive(Debug)]
pub struct OutOfLine<'i>(pub TreeBuilder<'i>);

impl Sink for OutOfLine<'_> {
    #[inline]
    fn mark(&self, next_start: usize) -> Mark {
        self.0.mark(next_start)
    }

    #[inline]
    fn token(&mut self, kind: TokenKind, start: usize, end: usize) {
        self.0.token(kind, start, end);
    }

    #[inline(never)]
    fn reduce(&mut self, production: Production, mark: Mark, gap: Gap) -> Result<(), Failure> {
        self.0.reduce(production, mark, gap)
    }
}

impl Recorder for OutOfLine<'_> {
    #[inline(never)]
    fn node(&mut self, production: Production, mark: Mark, last_end: usize) {
        self.0.node(production, mark, last_end);
    }

    #[inline(never)]
    fn empty_node(&mut self, production: Production, next_start: usize) {
        self.0.empty_node(production, next_start);
    }

    #[inline(never)]
    fn leaf(&mut self, kind: TokenKind, mark: Mark, last_end: usize) {
        self.0.leaf(kind, mark, last_end);
    }

    #[inline]
    fn nothing(&mut self, next_start: usize) {
        self.0.nothing(next_start);
    }

    #[inline]
    fn next_item(&mut self, separated: bool) {
        self.0.next_item(separated);
    }

    #[inline]
    fn trailing_separator(&mut self) {
        self.0.trailing_separator();
    }
}
