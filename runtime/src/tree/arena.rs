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

use super::place::Place;
use super::slot::{Slot, Tag};
use crate::tables::{Chain, Production, Shape, Symbols, TokenKind};
use crate::text::Span;

/// The nodes of one tree, with the text and the names that they refer to.
#[derive(Clone)]
pub(super) struct Arena<'i> {
    pub(super) symbols: Symbols<'i>,
    pub(super) text: &'i str,
    pub(super) slots: Vec<Slot>,
}

/// One item of a run.
struct RunItem<'a> {
    chain: Chain<'a>,
    span: Span,
    is_last: bool,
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

    /// The item that a place is in, if that is in a run.
    #[inline]
    fn run_item(&self, place: Place) -> Option<RunItem<'_>> {
        let slot = &self.slots[place.slot()];
        let repetition = slot.tag.as_run()?;
        let start = (slot.start + place.offset) as usize;
        let character = self.text[start..].chars().next()?;
        let span = Span::new(start, start + character.len_utf8());
        let chain = self.symbols.chains.of(repetition, character);
        Some(RunItem { chain, span, is_last: span.end == slot.end as usize })
    }

    #[inline]
    pub(super) fn span(&self, place: Place) -> Span {
        let slot = &self.slots[place.slot()];
        let whole = Span::new(slot.start as usize, slot.end as usize);
        self.run_item(place).map_or(whole, |item| item.span)
    }

    #[inline]
    pub(super) fn tag(&self, place: Place) -> Tag {
        let Some(RunItem { chain, .. }) = self.run_item(place) else {
            return self.slots[place.slot()].tag.part(place.is_wrapper());
        };
        let mut tag = match place.height.checked_sub(1) {
            None => Tag::token(TokenKind(chain.kind)),
            Some(below) => Tag::parent(Production(chain.productions[below as usize])),
        };
        if place.height as usize == chain.productions.len() {
            tag.set_item(false);
        }
        tag
    }

    /// The next node in postorder. After a last child, that is its parent.
    #[inline]
    pub(super) fn following(&self, place: Place) -> Place {
        match self.run_item(place) {
            Some(item) if (place.height as usize) < item.chain.productions.len() => {
                Place { height: place.height + 1, ..place }
            }
            Some(RunItem { span, is_last: false, .. }) => {
                Place { offset: place.offset + (span.end - span.start) as u32, height: 0, ..place }
            }
            _ if self.slots[place.slot()].tag.is_wrapped() => Place::of(place.index + 1),
            _ => Place::of(place.index + 2),
        }
    }

    /// The next child of the same parent, even if it is hidden.
    #[inline]
    pub(super) fn next_sibling(&self, place: Place) -> Option<Place> {
        let following = self.following(place);
        let slot = self.slots.get(following.slot())?;
        if following.is_wrapper() || following.height > 0 || slot.tag.is_parent() {
            return None;
        }
        Some(match self.run_item(following) {
            Some(item) => Place { height: item.chain.productions.len() as u32, ..following },
            None => Place::of(slot.link),
        })
    }

    /// The first child, even if it is hidden. No item of a run is one.
    #[inline]
    pub(super) fn first_child(&self, place: Place) -> Option<Place> {
        if place.is_wrapper() {
            return Some(Place::of(place.index - 1));
        } else if let Some(height) = place.height.checked_sub(1) {
            return Some(Place { height, ..place });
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
