//! One entry of a tree's array, packed into 16 bytes.

use crate::tables::{Production, TokenKind};

#[derive(Clone, Copy, Debug)]
pub(super) struct Slot {
    pub(super) tag: Tag,
    /// For a parent, its first child. For a leaf, the outermost node that begins with it.
    pub(super) link: u32,
    pub(super) start: u32,
    /// In a node that covers no token, this may be less than `start`.
    pub(super) end: u32,
}

const _: () = assert!(size_of::<Slot>() == 16);

impl Slot {
    pub(super) fn has_token(&self) -> bool {
        self.tag.kind().is_some() || self.tag.as_run().is_some()
    }
}

/// What a slot holds: a number in the low 25 bits, and flags above it.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub(super) struct Tag(u32);

impl Tag {
    /// The kind of a token, or the production of a rule's node.
    const NUMBER: u32 = (1 << 25) - 1;
    /// A token and its parent. The low `KIND_BITS` of the number are the token's kind, and the rest
    /// are the parent's production.
    const WRAPPED: u32 = 1 << 25;
    const KIND_BITS: u32 = 12;
    /// A token that recovery made up.
    const MISSING: u32 = 1 << 26;
    const TOKEN: u32 = 1 << 27;
    /// A rule's node that has children.
    const PARENT: u32 = 1 << 28;
    /// A placeholder.
    const NOTHING: u32 = 1 << 29;
    /// A further item of the repetition that its previous sibling belongs to.
    const NEXT_ITEM: u32 = 1 << 30;
    /// A further item of a list, whose previous sibling is the separator.
    const SEPARATED_ITEM: u32 = 1 << 31;
    /// The separator after a list's last item. No item has both of these bits.
    const TRAILING_SEPARATOR: u32 = Self::NEXT_ITEM | Self::SEPARATED_ITEM;

    /// Stands for an absent optional, or for the start of a repetition that may be empty, so that
    /// each item of an alternative has a slot.
    pub(super) const PLACEHOLDER: Self = Self(Self::NOTHING);

    /// A run of items, whose number names their repetition. Otherwise only a token is missing.
    const RUN: u32 = Self::MISSING;

    /// Text that recovery skipped.
    pub(super) const ERROR: Self = Self(Self::TOKEN | Self::NUMBER);

    #[inline]
    pub(super) fn run(repetition: u32) -> Self {
        Self(Self::RUN | repetition)
    }

    /// The name of the repetition, if this is a run of its items.
    #[inline]
    pub(super) fn as_run(self) -> Option<u32> {
        (self.0 & (Self::RUN | Self::TOKEN) == Self::RUN).then_some(self.0 & Self::NUMBER)
    }

    pub(super) fn missing(kind: TokenKind) -> Self {
        Self(Self::TOKEN | Self::MISSING | kind.0)
    }

    #[inline]
    pub(super) fn is_missing(self) -> bool {
        self.0 & Self::MISSING != 0
    }

    #[inline]
    pub(super) fn is_error(self) -> bool {
        self.0 & Self::ERROR.0 == Self::ERROR.0
    }

    #[inline]
    pub(super) fn token(kind: TokenKind) -> Self {
        Self(Self::TOKEN | kind.0)
    }

    #[inline]
    pub(super) fn parent(production: Production) -> Self {
        Self(Self::PARENT | production.0)
    }

    #[inline]
    pub(super) fn childless(production: Production) -> Self {
        Self(production.0)
    }

    /// The tag of this token together with its parent. It is `None` if this is not a token without
    /// other flags, or if the kind or the production is too large to share the number.
    #[inline]
    pub(super) fn wrapped_in(self, Production(production): Production) -> Option<Self> {
        let fits = self.0 >> Self::KIND_BITS == Self::TOKEN >> Self::KIND_BITS
            && production < Self::NUMBER >> Self::KIND_BITS;
        fits.then_some(Self(self.0 | Self::WRAPPED | production << Self::KIND_BITS))
    }

    #[inline]
    pub(super) fn is_wrapped(self) -> bool {
        self.0 & Self::WRAPPED != 0
    }

    /// The tag of one node in the slot. A wrapped slot holds two, and `is_wrapper` selects the
    /// parent.
    #[inline]
    pub(super) fn part(self, is_wrapper: bool) -> Self {
        if is_wrapper {
            let item = self.0 & (Self::NEXT_ITEM | Self::SEPARATED_ITEM);
            Self(Self::PARENT | item | (self.0 & Self::NUMBER) >> Self::KIND_BITS)
        } else if self.is_wrapped() {
            Self(Self::TOKEN | self.0 & ((1 << Self::KIND_BITS) - 1))
        } else {
            self
        }
    }

    #[inline]
    pub(super) fn set_item(&mut self, separated: bool) {
        self.0 |= if separated { Self::SEPARATED_ITEM } else { Self::NEXT_ITEM };
    }

    #[inline]
    pub(super) fn set_trailing_separator(&mut self) {
        self.0 |= Self::TRAILING_SEPARATOR;
    }

    #[inline]
    pub(super) fn kind(self) -> Option<TokenKind> {
        (self.0 & Self::TOKEN != 0).then_some(TokenKind(self.0 & Self::NUMBER))
    }

    #[inline]
    pub(super) fn production(self) -> Option<Production> {
        (self.0 & (Self::TOKEN | Self::NOTHING) == 0).then_some(Production(self.0 & Self::NUMBER))
    }

    #[inline]
    pub(super) fn is_parent(self) -> bool {
        self.0 & Self::PARENT != 0
    }

    #[inline]
    pub(super) fn is_placeholder(self) -> bool {
        self.0 & Self::NOTHING != 0
    }

    #[inline]
    pub(super) fn is_next_item(self) -> bool {
        self.0 & Self::TRAILING_SEPARATOR == Self::NEXT_ITEM
    }

    #[inline]
    pub(super) fn is_separated_item(self) -> bool {
        self.0 & Self::TRAILING_SEPARATOR == Self::SEPARATED_ITEM
    }

    #[inline]
    pub(super) fn is_trailing_separator(self) -> bool {
        self.0 & Self::TRAILING_SEPARATOR == Self::TRAILING_SEPARATOR
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_wrapped_token_gives_back_both_nodes() {
        for (kind, production) in [(1, 0), (4095, 0), (1, 8190), (4095, 8190)] {
            let (kind, production) = (TokenKind(kind), Production(production));
            let mut tag = Tag::token(kind).wrapped_in(production).unwrap();
            tag.set_item(true);
            let (token, parent) = (tag.part(false), tag.part(true));
            assert_eq!((token.kind(), token.is_separated_item()), (Some(kind), false));
            assert_eq!((parent.production(), parent.is_separated_item()), (Some(production), true));
        }
    }

    #[test]
    fn only_a_plain_token_with_small_numbers_is_wrapped() {
        let (token, first) = (Tag::token(TokenKind(1)), Production(0));
        assert!(token.wrapped_in(Production(8191)).is_none());
        let others =
            [Tag::ERROR, Tag::PLACEHOLDER, Tag::missing(TokenKind(1)), Tag::childless(first)];
        assert!(others.iter().all(|tag| tag.wrapped_in(first).is_none()));
        assert!(Tag::token(TokenKind(4096)).wrapped_in(first).is_none());
        assert!(token.wrapped_in(first).unwrap().wrapped_in(first).is_none());
    }
}
