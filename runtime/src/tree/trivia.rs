//! The whitespace and comments between tokens, piece by piece.
//!
//! A tree does not store them. The *gap* before a node is read again when it is asked for, which is
//! all there is to do unless the lexer's modes differ in their skips. Then the modes at the gap must
//! be known too. The first request finds those of all gaps by lexing the whole text, and notes them
//! in the tree's memo.

use alloc::vec;
use alloc::vec::Vec;
use core::fmt;
use core::sync::atomic::{AtomicU8, Ordering};

use super::arena::Arena;
use super::node::Node;
use crate::tables::{ModeList, Piece, Skipper, SkipperRef};
use crate::text::Span;

/// One piece of skipped text: a match of one `%skip`.
#[derive(Clone, Copy, Eq, Hash, PartialEq)]
pub struct Trivia<'t> {
    name: Option<&'t str>,
    text: &'t str,
    span: Span,
}

impl<'t> Trivia<'t> {
    /// The name of the skip, if it was declared as `%skip NAME ::= …;`.
    pub fn name(self) -> Option<&'t str> {
        self.name
    }

    /// The text that it matched.
    pub fn text(self) -> &'t str {
        self.text
    }

    /// Where it is in the input.
    pub fn span(self) -> Span {
        self.span
    }
}

impl fmt::Debug for Trivia<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(name) = self.name {
            write!(f, "{name} ")?;
        }
        write!(f, "{:?} at {:?}", self.text, self.span.range())
    }
}

/// The pieces of some skipped text, in order.
#[derive(Clone, Debug)]
pub struct Pieces<'t>(vec::IntoIter<Trivia<'t>>);

impl<'t> Iterator for Pieces<'t> {
    type Item = Trivia<'t>;

    fn next(&mut self) -> Option<Trivia<'t>> {
        self.0.next()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.0.size_hint()
    }
}

impl DoubleEndedIterator for Pieces<'_> {
    fn next_back(&mut self) -> Option<Self::Item> {
        self.0.next_back()
    }
}

impl ExactSizeIterator for Pieces<'_> {}
impl core::iter::FusedIterator for Pieces<'_> {}

impl<'t> Node<'t> {
    /// The skipped text, such as whitespace and comments, just before its span.
    pub fn skipped_before(self) -> &'t str {
        &self.arena.text()[self.gap().span.range()]
    }

    /// The same text, piece by piece.
    pub fn trivia_before(self) -> Pieces<'t> {
        self.arena.trivia(self.gap())
    }

    fn gap(self) -> Gap {
        let (Self { arena, place }, end) = (self, self.span().start);
        if place.is_in_run() {
            return Gap { slots_before: place.slot(), span: Span::new(end, end) };
        }
        arena.gap(arena.search().first_leaf(place), end)
    }
}

/// Text that begins where a token ends, and has no token in it.
#[derive(Clone, Copy)]
pub(super) struct Gap {
    /// The number of slots up to that token.
    slots_before: usize,
    pub(super) span: Span,
}

impl Arena<'_> {
    /// The gap after the last token in the first `slot_count` slots.
    fn gap(&self, slot_count: usize, end: usize) -> Gap {
        let last = self.slots[..slot_count].iter().rposition(|slot| slot.has_token());
        let start = last.map_or(0, |last| self.slots[last].end as usize);
        Gap { slots_before: last.map_or(0, |last| last + 1), span: Span::new(start, end) }
    }

    pub(super) fn last_gap(&self) -> Gap {
        self.gap(self.slots.len(), self.text().len())
    }

    /// The gaps before and after all tokens, except for empty ones.
    fn gaps(&self) -> impl Iterator<Item = Gap> {
        let tokens = self.slots.iter().enumerate().filter(|(_, slot)| slot.has_token());
        let gaps = tokens.map(|(number, slot)| self.gap(number, slot.start as usize));
        gaps.chain([self.last_gap()]).filter(|gap| !gap.span.is_empty())
    }

    pub(super) fn trivia(&self, gap: Gap) -> Pieces<'_> {
        let trivia = self.pieces(gap).into_iter().map(|Piece { span, name }| Trivia {
            name: name.map(|name| self.symbols().name(name)),
            text: &self.text()[span.range()],
            span,
        });
        Pieces(trivia.collect::<Vec<_>>().into_iter())
    }

    /// The pieces of all gaps, in order.
    pub(super) fn all_pieces(&self) -> Vec<Piece> {
        self.gaps().flat_map(|gap| self.pieces(gap)).collect()
    }

    fn pieces(&self, gap: Gap) -> Vec<Piece> {
        let (text, span) = (self.text(), gap.span);
        if span.is_empty() {
            return Vec::new();
        }
        if let Some(all) = self.copied_pieces() {
            let before = |offset| all.partition_point(|piece| piece.span.start < offset);
            return all[before(span.start)..before(span.end)].to_vec();
        }
        let pieces = self.symbols().skipper.and_then(|SkipperRef(skipper)| {
            if let Some(mode) = skipper.only_mode() {
                return Some(skipper.divide(text, span, &mut core::iter::once(mode)));
            }
            self.pieces_by_memo(skipper, gap).or_else(|| {
                let mut pieces = None;
                self.follow_modes(skipper, &mut |at, modes| {
                    if pieces.is_none() && at >= span.start {
                        pieces = Some(skipper.divide(text, span, modes));
                    }
                });
                pieces
            })
        });
        pieces.unwrap_or_else(|| vec![Piece { span, name: None }])
    }

    /// Returns `None` if the memo does not tell enough of the modes.
    fn pieces_by_memo(&self, skipper: &dyn Skipper, gap: Gap) -> Option<Vec<Piece>> {
        let memo = &self.memo.as_ref()?.modes;
        let noted = || TopModes(memo[gap.slots_before].load(Ordering::Relaxed));
        if noted() == TopModes::NOT_NOTED {
            self.note_modes(skipper, memo);
        }
        let (current, beneath) = noted().unpack()?;
        let mut needs_more = false;
        let deeper = core::iter::from_fn(|| {
            needs_more = beneath.is_some();
            None
        });
        let modes = &mut core::iter::once(current).chain(beneath).chain(deeper);
        let pieces = skipper.divide(self.text(), gap.span, modes);
        (!needs_more).then_some(pieces)
    }

    fn note_modes(&self, skipper: &dyn Skipper, memo: &[AtomicU8]) {
        let note = |gap: Gap, TopModes(bits)| memo[gap.slots_before].store(bits, Ordering::Relaxed);
        let mut gaps = self.gaps().peekable();
        let mut last = TopModes::TOO_LARGE;
        self.follow_modes(skipper, &mut |at, modes| {
            last = TopModes::pack(modes);
            while let Some(gap) = gaps.next_if(|gap| gap.span.start <= at) {
                note(gap, last);
            }
        });
        // The tokens of the user's own lexer may go on after ours have ended.
        gaps.for_each(|gap| note(gap, last));
    }

    fn follow_modes(&self, skipper: &dyn Skipper, visit: &mut dyn FnMut(usize, ModeList<'_>)) {
        if let Some(root) = Node::new(self, self.root()).rule() {
            skipper.follow_modes(self.text(), root, visit);
        }
    }
}

/// The current mode and the one beneath it in four bits each, counted from 1. Only a gap in which
/// skips leave two modes needs more.
#[derive(Clone, Copy, Eq, PartialEq)]
struct TopModes(u8);

impl TopModes {
    const NOT_NOTED: Self = Self(0);
    const TOO_LARGE: Self = Self(0xF0);

    fn pack(modes: ModeList<'_>) -> Self {
        let [current, beneath] = [(); 2].map(|()| modes.next().map_or(0, |mode| mode + 1));
        if current.max(beneath) > 0xF {
            return Self::TOO_LARGE;
        }
        Self((beneath << 4 | current) as u8)
    }

    fn unpack(self) -> Option<(u32, Option<u32>)> {
        let bits = u32::from(self.0);
        Some(((bits & 0xF).checked_sub(1)?, (bits >> 4).checked_sub(1)))
    }
}
