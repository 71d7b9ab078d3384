//! The values that the user's tokens carry, until the parser shifts those tokens.

use alloc::collections::VecDeque;

use crate::tables::TokenKind;
use crate::text::Span;

/// The values in the order of the text, each with its token.
#[derive(Debug)]
pub struct Carried<V>(VecDeque<(TokenKind, Span, V)>);

impl<V> Default for Carried<V> {
    fn default() -> Self {
        Self(VecDeque::new())
    }
}

impl<V> Carried<V> {
    pub(super) fn push(&mut self, kind: TokenKind, span: Span, value: V) {
        self.0.push_back((kind, span, value));
    }

    /// The value of a token. It drops those of all earlier tokens, which recovery may have skipped
    /// or a leaf may hide.
    #[inline]
    pub fn take(&mut self, kind: TokenKind, span: Span) -> Option<V> {
        loop {
            let (own_kind, own_span, value) = self.0.pop_front()?;
            if (own_kind, own_span) == (kind, span) {
                return Some(value);
            }
        }
    }
}
