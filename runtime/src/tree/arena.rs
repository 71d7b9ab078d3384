//! The layout of a tree: one array of slots in postorder, with one link in each.
//!
//! Postorder is the order in which a parser finds nodes, so building a tree only appends. Two links
//! are set for each reduction, however many children it has, and they make every step of a
//! walk take constant time and no stack:
//!
//! - A parent links to its first child.
//! - A leaf links to the outermost node that begins with it, which may be the leaf itself.
//!
//! A last child is directly followed by its parent. Any other child is followed by the first leaf
//! of its next sibling, and that leaf's link leads to the sibling.
//!
//! Many parents have a single token as their only child. Such a parent *wraps* the token, and the
//! two share a slot. To give both an *index*, the index of a node is twice the number of its slot,
//! plus one for a wrapping parent. Links are indices. This is the tree `(sum (sum "1") "+" "2")`:
//!
//! ```text
//! slot   node (index)           link
//! 0      "1" (0) in sum (1)     6       the outermost node that begins here is the root
//! 1      "+" (2)                2
//! 2      "2" (4)                4
//! 3      sum (6)                1       its first child is the inner sum
//! ```
//!
//! One slot can also hold a *run* of further items of a repetition, each of which is a chain of nodes
//! above one character. Those nodes are looked up by their character when they are visited.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::memo::Memo;
use super::place::{InRun, Place};
use super::search::Search;
use super::slot::{Slot, Tag};
use crate::tables::{OwnedSymbols, Piece, Production, Shape, Symbols, TokenKind};
use crate::text::Span;

/// The nodes of one tree, with the text and the names that they refer to.
pub(super) struct Arena<'i> {
    pub(super) borrowed_symbols: Symbols<'i>,
    pub(super) borrowed_text: &'i str,
    /// In an owned tree, these take the place of what is borrowed.
    pub(super) copies: Option<Box<Copies>>,
    pub(super) slots: Vec<Slot>,
    pub(super) memo: Option<Box<Memo>>,
}

#[derive(Clone)]
pub(super) struct Copies {
    pub(super) text: Box<str>,
    /// The symbols and all pieces of skipped text, unless the parser is a static.
    pub(super) grammar: Option<(OwnedSymbols, Box<[Piece]>)>,
}

impl Clone for Arena<'_> {
    fn clone(&self) -> Self {
        let memo = Memo::if_large(&self.symbols(), self.slots.len());
        Self { copies: self.copies.clone(), slots: self.slots.clone(), memo, ..*self }
    }
}

impl<'i> Arena<'i> {
    #[inline]
    pub(super) fn new(symbols: Symbols<'i>, text: &'i str, slots: Vec<Slot>) -> Self {
        let memo = Memo::if_large(&symbols, slots.len());
        Self { borrowed_symbols: symbols, borrowed_text: text, copies: None, slots, memo }
    }

    #[inline]
    pub(super) fn text(&self) -> &str {
        self.copies.as_ref().map_or(self.borrowed_text, |copies| &copies.text)
    }

    #[inline(always)]
    pub(super) fn symbols(&self) -> Symbols<'_> {
        match self.copies.as_deref() {
            Some(Copies { grammar: Some((symbols, _)), .. }) => symbols.borrow(),
            _ => self.borrowed_symbols,
        }
    }

    pub(super) fn copied_pieces(&self) -> Option<&[Piece]> {
        let (_, pieces) = self.copies.as_ref()?.grammar.as_ref()?;
        Some(pieces)
    }

    pub(super) fn search(&self) -> Search<'_> {
        Search::new(&self.slots, self.memo.as_ref().map(|memo| &memo.summary))
    }

    pub(super) fn root(&self) -> Place {
        let last = self.slots.len() - 1;
        Place::of(2 * last as u32 + u32::from(self.slots[last].tag.is_wrapped()))
    }

    /// The token of the item at an offset of the text, in the run with this index.
    pub(super) fn item(&self, index: u32, repetition: u32, start: u32) -> Place {
        let character = self.text()[start as usize..].chars().next().unwrap_or_default();
        let chain = self.symbols().chains.name(repetition, character);
        let top = self.symbols().chains.get(chain).productions.len() as u32;
        Place { index, in_run: InRun::token(start, character.len_utf8() as u32, chain, top) }
    }

    #[inline]
    pub(super) fn span(&self, place: Place) -> Span {
        if place.is_in_run() {
            return Span::new(place.in_run.start() as usize, place.in_run.end() as usize);
        }
        let slot = &self.slots[place.slot()];
        Span::new(slot.start as usize, slot.end as usize)
    }

    #[inline(always)]
    pub(super) fn tag(&self, place: Place) -> Tag {
        if !place.is_in_run() {
            return self.slots[place.slot()].tag.part(place.is_wrapper());
        }
        let (height, chain) =
            (place.in_run.height(), self.symbols().chains.get(place.in_run.chain()));
        let mut tag = match height.checked_sub(1) {
            None => Tag::token(TokenKind(chain.kind)),
            Some(below) => Tag::parent(Production(chain.productions[below as usize])),
        };
        if height == place.in_run.top() {
            tag.set_item(false);
        }
        tag
    }

    /// The next node in postorder. After a last child, that is its parent.
    #[inline(always)]
    pub(super) fn following(&self, place: Place) -> Place {
        if place.in_run.height() < place.in_run.top() {
            return place.at_height(place.in_run.height() + 1);
        }
        let slot = &self.slots[place.slot()];
        if let Some(repetition) = slot.tag.as_run()
            && place.in_run.end() < slot.end
        {
            return self.item(place.index, repetition, place.in_run.end());
        }
        if slot.tag.is_wrapped() && !place.is_wrapper() {
            return Place::of(place.index + 1);
        }
        let index = 2 * (place.slot() as u32 + 1);
        let next = self.slots.get(place.slot() + 1);
        match next.and_then(|next| Some((next.tag.as_run()?, next.start))) {
            Some((repetition, start)) => self.item(index, repetition, start),
            None => Place::of(index),
        }
    }

    /// The next child of the same parent, even if it is hidden.
    #[inline]
    pub(super) fn next_sibling(&self, place: Place) -> Option<Place> {
        self.beginning_at(self.following(place))
    }

    /// The outermost node that begins with a node, if that is a leaf.
    #[inline]
    pub(super) fn beginning_at(&self, place: Place) -> Option<Place> {
        if place.is_in_run() {
            return (place.in_run.height() == 0).then(|| place.at_height(place.in_run.top()));
        }
        let slot = self.slots.get(place.slot())?;
        (!place.is_wrapper() && !slot.tag.is_parent()).then(|| Place::of(slot.link))
    }

    /// The first child, even if it is hidden. No item of a run is one.
    #[inline]
    pub(super) fn first_child(&self, place: Place) -> Option<Place> {
        if place.is_wrapper() {
            return Some(Place::of(place.index - 1));
        } else if let Some(height) = place.in_run.height().checked_sub(1) {
            return Some(place.at_height(height));
        }
        let slot = &self.slots[place.slot()];
        slot.tag.is_parent().then_some(Place::of(slot.link))
    }

    /// Whether the node is a group or a placeholder, which only typed views see.
    #[inline]
    pub(super) fn is_hidden(&self, place: Place) -> bool {
        let tag = self.tag(place);
        match tag.production() {
            Some(production) => self.symbols().shape(production) == Shape::Group,
            None => tag.is_placeholder(),
        }
    }
}
