//! The last few tokens of a scanner that cannot go back, for a parser that looks ahead.

use super::scanner::Lexeme;
use crate::tables::TokenKind;

/// More than the most tokens that any parser looks ahead.
const KEPT: usize = 16;

#[derive(Clone, Debug)]
pub(crate) struct Recent {
    /// A ring, in which the next token goes to the index `count % KEPT`.
    lexemes: [Lexeme; KEPT],
    count: usize,
}

impl Recent {
    pub(crate) const EMPTY: Self =
        Self { lexemes: [Lexeme::empty(TokenKind::END, 0); KEPT], count: 0 };

    #[inline]
    pub(crate) fn push(&mut self, lexeme: Lexeme) {
        self.lexemes[self.count % KEPT] = lexeme;
        self.count += 1;
    }

    #[inline]
    pub(crate) fn last(&self) -> Option<Lexeme> {
        Some(self.lexemes[self.count.checked_sub(1)? % KEPT])
    }

    /// The first token at or after an offset, if the scanner has come that far.
    #[inline]
    pub(crate) fn find(&self, at: usize) -> Option<Lexeme> {
        self.last().filter(|last| at <= last.start)?;
        let kept = self.count.saturating_sub(KEPT)..self.count;
        kept.map(|index| self.lexemes[index % KEPT]).find(|lexeme| at <= lexeme.start)
    }
}
