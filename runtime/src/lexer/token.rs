//! The tokens of a text as a user sees them, without a parser.

use core::fmt;
use core::hash::{Hash, Hasher};
use core::iter::FusedIterator;

use super::scanner::{Input, Scanner};
use crate::error::Error;
use crate::tables::{Names, ParserState, TokenKind, Twins};
use crate::text::Span;

/// A token, as the lexer alone finds it. Tokens are equal if their kinds, spans and texts are.
#[derive(Clone, Copy)]
pub struct Token<'i> {
    names: &'i dyn Names,
    input: &'i str,
    kind: TokenKind,
    span: Span,
}

impl<'i> Token<'i> {
    /// Which terminal it is.
    #[inline]
    pub fn kind(&self) -> TokenKind {
        self.kind
    }

    /// The terminal as the grammar spells it: `NUMBER`, or `"+"` with its quotes.
    pub fn name(&self) -> &'i str {
        self.names.symbols().token_name(self.kind)
    }

    /// The text it matched.
    #[inline]
    pub fn text(&self) -> &'i str {
        &self.input[self.span.range()]
    }

    /// Where it is in the input.
    #[inline]
    pub fn span(&self) -> Span {
        self.span
    }
}

impl PartialEq for Token<'_> {
    fn eq(&self, other: &Self) -> bool {
        (self.kind, self.span, self.text()) == (other.kind, other.span, other.text())
    }
}

impl Eq for Token<'_> {}

impl Hash for Token<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.kind, self.span).hash(state);
    }
}

impl fmt::Debug for Token<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {:?} at {:?}", self.name(), self.text(), self.span.range())
    }
}

/// The tokens of a text. It ends after the first error.
#[derive(Clone, Debug)]
pub struct Tokens<'i, S> {
    names: &'i dyn Names,
    twins: Twins<'i>,
    input: &'i str,
    scanner: S,
    at: usize,
}

impl<'i, S> Tokens<'i, S> {
    #[inline]
    #[doc(hidden)]
    pub fn new(names: &'i dyn Names, scanner: S, input: &'i str) -> Self {
        Self { names, twins: names.symbols().twins, input, scanner, at: 0 }
    }
}

impl<'i, S: Scanner> Iterator for Tokens<'i, S> {
    type Item = Result<Token<'i>, Error>;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        let lexeme =
            self.scanner.next_token(Input::of_text(self.input), self.at, ParserState::UNKNOWN);
        let span = Span { start: lexeme.start, end: lexeme.end };
        self.at = span.end;
        match lexeme.kind {
            TokenKind::END => None,
            TokenKind::INVALID => {
                self.at = self.input.len();
                Some(Err(Error::invalid_token(self.input, span)))
            }
            kind => {
                let kind = self.twins.spaced(kind);
                Some(Ok(Token { names: self.names, input: self.input, kind, span }))
            }
        }
    }
}

impl<S: Scanner> FusedIterator for Tokens<'_, S> {}
