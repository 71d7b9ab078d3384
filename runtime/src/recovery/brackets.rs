//! Tracking open brackets, so that an error can point at the one that is not closed.

use alloc::vec::Vec;

use crate::lexer::{Lexeme, Lexer};
use crate::tables::{Start, TokenKind, Twins};
use crate::text::Span;

#[derive(Clone, Copy, Eq, PartialEq)]
enum Pair {
    Round,
    Square,
    Curly,
}

#[derive(Clone, Copy, Eq, PartialEq)]
enum Bracket {
    Open(Pair),
    Close(Pair),
}

const BRACKETS: [(&str, Bracket); 6] = [
    ("(", Bracket::Open(Pair::Round)),
    (")", Bracket::Close(Pair::Round)),
    ("[", Bracket::Open(Pair::Square)),
    ("]", Bracket::Close(Pair::Square)),
    ("{", Bracket::Open(Pair::Curly)),
    ("}", Bracket::Close(Pair::Curly)),
];

/// Keeps recovery linear on a text of nothing but closing brackets.
const MAX_STRAY: usize = 32;

#[derive(Clone)]
pub(super) struct OpenBrackets {
    kinds: Vec<(TokenKind, Bracket)>,
    /// From the outermost.
    open: Vec<(Pair, Span)>,
}

impl OpenBrackets {
    /// A kind of token is a bracket if the lexer gives it for that bracket and for no other.
    pub(super) fn new(lexer: &Lexer<'_>, twins: Twins<'_>) -> Self {
        let scanner = lexer.scanner(Start(0));
        let mut all = Vec::new();
        for (text, bracket) in BRACKETS {
            for kind in scanner.kinds_in_any_mode(text) {
                all.extend([(kind, bracket), (twins.touching(kind), bracket)]);
            }
        }
        let is_specific = |&(kind, bracket): &(TokenKind, Bracket)| {
            all.iter().all(|&(other_kind, other)| other_kind != kind || other == bracket)
        };
        Self { kinds: all.iter().copied().filter(is_specific).collect(), open: Vec::new() }
    }

    fn bracket(&self, kind: TokenKind) -> Option<Bracket> {
        self.kinds.iter().find(|&&(known, _)| known == kind).map(|&(_, bracket)| bracket)
    }

    /// Takes note of a token that the parser has shifted.
    pub(super) fn shift(&mut self, lexeme: Lexeme) {
        match self.bracket(lexeme.kind) {
            Some(Bracket::Open(pair)) => self.open.push((pair, lexeme.span())),
            Some(Bracket::Close(pair)) => {
                self.open.pop_if(|(innermost, _)| *innermost == pair);
            }
            None => {}
        }
    }

    /// How many closing brackets these tokens begin with that do not close the innermost open one.
    pub(super) fn count_stray(&self, lexemes: &[Lexeme]) -> usize {
        let innermost = self.open.last().map(|&(pair, _)| pair);
        let is_stray = |lexeme: &&Lexeme| matches!(self.bracket(lexeme.kind), Some(Bracket::Close(pair)) if Some(pair) != innermost);
        lexemes.iter().take(MAX_STRAY).take_while(is_stray).count()
    }

    /// The innermost open bracket, if one of the `expected` tokens closes it. It must stand in the
    /// text: one that recovery made up does not count.
    pub(super) fn unclosed(&self, text: &str, expected: &[TokenKind]) -> Option<Span> {
        let &(pair, span) = self.open.last()?;
        let is_in_text = BRACKETS.contains(&(text.get(span.range())?, Bracket::Open(pair)));
        let closes = |&kind: &TokenKind| self.bracket(kind) == Some(Bracket::Close(pair));
        (is_in_text && expected.iter().any(closes)).then_some(span)
    }
}
