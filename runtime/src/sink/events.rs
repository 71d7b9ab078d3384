//! The interface between a parser and what it builds.

use crate::cause::ActionError;
use crate::error::{Error, ErrorKind};
use crate::tables::{Production, TokenKind};
use crate::text::Span;

/// Why a parser stopped. For a syntax error it holds no details: those are computed afterwards.
#[derive(Debug, Default)]
pub struct Failure(Option<Error>);

impl Failure {
    /// The text is not in the language.
    pub const SYNTAX: Self = Self(None);

    /// The action over `span` failed.
    #[cold]
    pub fn action(text: &str, span: Span, cause: ActionError) -> Self {
        Self(Some(Error::unlocated(ErrorKind::Action, text, span, cause)))
    }

    /// A failure whose error is already known, such as a limit that was reached.
    #[inline]
    pub(crate) fn with_error(error: Error) -> Self {
        Self(Some(error))
    }

    /// The error of a failed action or a limit, or `None` for a syntax error.
    pub(crate) fn into_error(self, text: &str) -> Option<Error> {
        let mut error = self.0?;
        if error.kind() == ErrorKind::Action {
            error.locate(text, None);
        }
        Some(error)
    }

    /// The same without an action's line and column, for a caller that counts those of many errors.
    pub(crate) fn into_unlocated_error(self) -> Option<Error> {
        self.0
    }
}

/// A sink's own note of where a symbol began. The parser keeps it until the symbol is reduced.
pub type Mark = usize;

/// Where a parser stands between two tokens.
#[derive(Clone, Copy, Debug)]
pub struct Gap {
    /// The end of the last token.
    pub last_end: usize,
    /// The start of the next token.
    pub next_start: usize,
}

/// Receives a parser's shifts and reductions, children before their parent.
pub trait Sink {
    /// Whether the sink uses its events. If not, a parser may leave them out, and need not choose
    /// among the trees of an ambiguous text.
    const LISTENS: bool = true;

    /// Returns the mark for a symbol that begins with the token at `next_start`.
    fn mark(&self, next_start: usize) -> Mark;
    /// Shifts a token.
    fn token(&mut self, kind: TokenKind, start: usize, end: usize);
    /// Reduces by a production whose first symbol began at `mark`.
    fn reduce(&mut self, production: Production, mark: Mark, gap: Gap) -> Result<(), Failure>;
}

/// A sink with a method for each shape of production. A parser in code knows the shape of each
/// reduction, so it calls these instead of [`Sink::reduce`] and saves a lookup.
pub trait Recorder: Sink {
    /// Reduces by a production that has a node of its own.
    fn node(&mut self, production: Production, mark: Mark, last_end: usize);
    /// Reduces by such a production that has no symbols.
    fn empty_node(&mut self, production: Production, next_start: usize);
    /// Merges the tokens since `mark` into one token of this kind.
    fn leaf(&mut self, kind: TokenKind, mark: Mark, last_end: usize);
    /// Records that an optional is absent, or that a repetition has no items yet.
    fn nothing(&mut self, next_start: usize);
    /// Records that the last symbol is a further item of the repetition before it.
    fn next_item(&mut self, separated: bool);
    /// Records that the last symbol is a separator that ends the list before it.
    #[inline]
    fn trailing_separator(&mut self) {}
}

/// The sink of `validate`.
#[derive(Clone, Copy, Debug)]
pub struct Discard;

impl Sink for Discard {
    const LISTENS: bool = false;

    #[inline]
    fn mark(&self, _: usize) -> Mark {
        0
    }

    #[inline]
    fn token(&mut self, _: TokenKind, _: usize, _: usize) {}

    #[inline]
    fn reduce(&mut self, _: Production, _: Mark, _: Gap) -> Result<(), Failure> {
        Ok(())
    }
}

impl Recorder for Discard {
    #[inline]
    fn node(&mut self, _: Production, _: Mark, _: usize) {}

    #[inline]
    fn empty_node(&mut self, _: Production, _: usize) {}

    #[inline]
    fn leaf(&mut self, _: TokenKind, _: Mark, _: usize) {}

    #[inline]
    fn nothing(&mut self, _: usize) {}

    #[inline]
    fn next_item(&mut self, _: bool) {}
}
