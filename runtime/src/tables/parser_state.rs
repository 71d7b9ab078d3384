//! What a parser tells its scanner.

use super::symbols::TokenKind;

/// Where a parser stands, as far as that decides which tokens it can take next.
///
/// It need not be precise. A scanner that cannot tell the token from it finds out by itself, which
/// only takes longer.
#[derive(Clone, Copy, Debug)]
pub struct ParserState {
    /// The number of a *context*, for which the generator has worked out which tokens the parser
    /// surely can take, and which it possibly can.
    pub(crate) context: u32,
    /// Tokens that the scanner may return without a second look, as the bits that the generator
    /// has given them.
    pub(crate) bits: u64,
}

impl ParserState {
    /// Nothing is known.
    pub const UNKNOWN: Self = Self::new(0, 0);
    /// Before the first token.
    pub const START: Self = Self::after(TokenKind::END);
    /// This bit says that the other bits are exactly the tokens that the parser can take.
    pub const EXACT: u64 = 1 << 63;

    /// In the context of this number.
    #[inline]
    pub const fn new(context: u32, bits: u64) -> Self {
        Self { context, bits }
    }

    /// Only the last token is known. The contexts from 1 on are those after each kind.
    #[inline]
    pub const fn after(kind: TokenKind) -> Self {
        Self::new(kind.0.wrapping_add(1), 0)
    }

    /// In the context that a table has at an index. The table is empty if no scanner asks.
    #[inline]
    pub(super) fn listed(contexts: &[u32], index: usize) -> Self {
        contexts.get(index).map_or(Self::UNKNOWN, |&context| Self::new(context, 0))
    }
}
