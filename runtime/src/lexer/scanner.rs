//! The interface between a lexer and a parser.

use crate::tables::{ParserState, TokenKind};
use crate::text::Span;

/// One token, as a scanner finds it.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub struct Lexeme {
    /// At the end of the text it is `END`, and the lexeme is empty. Where no token starts it is
    /// `INVALID`, and the lexeme covers one character.
    pub kind: TokenKind,
    /// The offset of the token's first byte.
    pub start: usize,
    /// The offset just past the token.
    pub end: usize,
}

impl Lexeme {
    /// A token of the kind with this number.
    #[inline]
    pub const fn new(kind: u32, start: usize, end: usize) -> Self {
        Self { kind: TokenKind(kind), start, end }
    }

    /// A token that covers no text.
    #[inline]
    pub(crate) const fn empty(kind: TokenKind, at: usize) -> Self {
        Self { kind, start: at, end: at }
    }

    #[inline]
    pub(crate) const fn span(self) -> Span {
        Span::new(self.start, self.end)
    }
}

/// What a scanner reads.
///
/// Scanners see only bytes, and the fields are private. So input that is no text, or that arrives
/// in pieces, can be added here without a change to [`Scanner`].
#[derive(Clone, Copy, Debug)]
pub struct Input<'i> {
    text: &'i str,
}

impl<'i> Input<'i> {
    /// A whole text.
    #[inline]
    pub const fn of_text(text: &'i str) -> Self {
        Self { text }
    }

    /// The bytes that offsets count.
    #[inline]
    pub const fn bytes(self) -> &'i [u8] {
        self.text.as_bytes()
    }

    /// For the user's functions, for messages, and for a [`TextScanner`].
    #[inline]
    pub(crate) const fn text(self) -> &'i str {
        self.text
    }
}

/// A lexer, compiled to code or run from tables. One value serves one input.
pub trait Scanner {
    /// The token after the one that ends at the offset `at`, passing over skipped text.
    ///
    /// A parser may ask for a token again, but only for one of the last few: those that it has
    /// looked ahead at.
    fn next_token(&mut self, input: Input<'_>, at: usize, state: ParserState) -> Lexeme;
}

/// A lexer that reads text and knows nothing of the parser. Released parsers implement this.
pub trait TextScanner {
    /// The first token at or after the offset `at`, passing over skipped text.
    fn scan(&mut self, text: &str, at: usize) -> Lexeme;
}

impl<S: TextScanner> Scanner for S {
    #[inline(always)]
    fn next_token(&mut self, input: Input<'_>, at: usize, _: ParserState) -> Lexeme {
        self.scan(input.text(), at)
    }
}

/// Several DFAs, of which a scanner picks one for each token.
pub trait Dfas {
    /// The first token at or after the offset `at`, by the DFA of this number.
    fn scan_with(&mut self, dfa: u32, bytes: &[u8], at: usize) -> Lexeme;
}

/// A borrowed scanner. A parser in code lends its own to a table driver, so that what the scanner
/// remembers of the text is not lost.
#[derive(Debug)]
pub struct Lent<'a, S>(pub &'a mut S);

impl<S: Scanner> Scanner for Lent<'_, S> {
    #[inline]
    fn next_token(&mut self, input: Input<'_>, at: usize, state: ParserState) -> Lexeme {
        self.0.next_token(input, at, state)
    }
}
