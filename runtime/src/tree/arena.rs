//! The layout of a tree: one array of slots in postorder, with one link in each.
//!
//! Postorder is the order in which a parser finds nodes, so building a tree only appends. Two links
//! are set for each reduction, however many children it has, and they make every step through the
//! tree take constant time and no stack:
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

use alloc::vec::Vec;

use super::place::{InRun, Place};
use super::slot::{Slot, Tag};
use crate::tables::{Production, Shape, Symbols, TokenKind};
use crate::text::Span;

/// The nodes of one tree, with the text and the names that they refer to.
#[derive(Clone)]
pub(super) struct Arena<'i> {
    pub(super) symbols: Symbols<'i>,
    pub(super) text: &'i str,
    pub(super) slots: Vec<Slot>,
}

impl Arena<'_> {
    pub(super) fn root(&self) -> Place {
        let last = self.slots.len() - 1;
        Place::of(2 * last as u32 + u32::from(self.slots[last].tag.is_wrapped()))
    }

    /// The end of the last token in the first `slot_count` slots, or 0 if they have none.
    pub(super) fn last_token_end(&self, slot_count: usize) -> usize {
        let has_token = |slot: &&Slot| slot.tag.kind().is_some() || slot.tag.as_run().is_some();
        self.slots[..slot_count].iter().rfind(has_token).map_or(0, |token| token.end as usize)
    }

    /// The token of the item at an offset of the text, in the run with this index.
    fn item(&self, index: u32, repetition: u32, start: u32) -> Place {
        let character = self.text[start as usize..].chars().next().unwrap_or_default();
        let chain = self.symbols.chains.name(repetition, character);
        let top = self.symbols.chains.get(chain).productions.len() as u32;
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
            (place.in_run.height(), self.symbols.chains.get(place.in_run.chain()));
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
            Some(production) => self.symbols.shape(production) == Shape::Group,
            None => tag.is_placeholder(),
        }
    }
}
