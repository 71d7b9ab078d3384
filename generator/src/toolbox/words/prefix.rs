//! Enumerates the words of one length by extending a prefix, depth first.
//!
//! The prefix is fed to an Earley recogniser, whose last set tells which terminals can come next.
//! `lengths` tells which of those can lead to a word of exactly the wanted length, so the search
//! never enters a dead end. With `S -> aSb | ε` and the length 4, the prefix `a` is extended by
//! `a` but not by `b`, after which the word would have to end.

use super::lengths::{Lengths, Remaining};
use super::pieces::{Piece, Pieces};
use super::spacing::respaced;
use crate::parser::Parser;
use crate::toolbox::chart::earley::Sets;
use naur_compiler::cfg::Symbol;
use std::borrow::Cow;
use std::ops::ControlFlow;

/// The beginning of a word, and what can follow it.
pub(super) struct Prefix<'a> {
    parser: &'a Parser,
    pieces: &'a Pieces,
    lengths: &'a Lengths,
    sets: Sets<'a>,
    remaining_by_set: Vec<Remaining>,
    text: String,
    /// The offsets of the gaps that may be left out.
    gaps: Vec<usize>,
}

impl<'a> Prefix<'a> {
    pub(super) fn new(parser: &'a Parser, pieces: &'a Pieces, lengths: &'a Lengths) -> Self {
        let sets = Sets::new(&pieces.cfg);
        let remaining_by_set = vec![lengths.remaining(&pieces.cfg, &sets.sets[0], &[])];
        Self {
            parser,
            pieces,
            lengths,
            sets,
            remaining_by_set,
            text: String::new(),
            gaps: Vec::new(),
        }
    }

    /// The pieces that can come next if exactly `left` pieces are still to come.
    pub(super) fn choices(&self, left: usize) -> Vec<&'a Piece> {
        let remaining = &self.remaining_by_set[self.remaining_by_set.len() - 1];
        let fits = |piece: &&Piece| {
            remaining
                .get(&Symbol::Terminal(piece.terminal))
                .is_some_and(|after| after >> (left - 1) & 1 == 1)
        };
        let lacks_gap =
            |piece: &Piece| self.text.is_empty() && self.pieces.spaced.contains(piece.terminal);
        self.pieces.all.iter().filter(fits).filter(|piece| !lacks_gap(piece)).collect()
    }

    /// The pieces so far, as a whole word.
    pub(super) fn word(&self) -> Cow<'_, str> {
        if self.parser.compiled.steering.is_none() || self.gaps.is_empty() {
            return Cow::Borrowed(&self.text);
        }
        let tokens = self.remaining_by_set.len() - 1;
        respaced(&self.text, &self.gaps, tokens, self.parser)
            .map_or(Cow::Borrowed(&self.text), Cow::Owned)
    }

    pub(super) fn push(&mut self, piece: &Piece, text: &str) {
        let Self { pieces, lengths, .. } = *self;
        let is_joined = self.text.is_empty() || pieces.joined.contains(piece.terminal);
        if !is_joined && !pieces.gap.is_empty() {
            if !pieces.spaced.contains(piece.terminal) {
                self.gaps.push(self.text.len());
            }
            self.text += pieces.gap;
        }
        self.text += text;
        self.sets.push(piece.terminal);
        self.remaining_by_set.push(lengths.remaining(
            &pieces.cfg,
            &self.sets.sets[self.remaining_by_set.len()],
            &self.remaining_by_set,
        ));
    }

    /// Visits each word that consists of this prefix and `left` more pieces.
    pub(super) fn each_ending<B>(
        &mut self,
        left: usize,
        visit: &mut impl FnMut(&str) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        if left == 0 {
            return visit(&self.word());
        }
        let depth = self.remaining_by_set.len();
        let (len, gap_count) = (self.text.len(), self.gaps.len());
        for piece in self.choices(left) {
            self.push(piece, "");
            let stem = self.text.len();
            for text in piece.texts() {
                self.text.truncate(stem);
                self.text += &text;
                self.each_ending(left - 1, visit)?;
            }
            self.text.truncate(len);
            self.gaps.truncate(gap_count);
            self.remaining_by_set.truncate(depth);
            self.sets.sets.truncate(depth);
        }
        ControlFlow::Continue(())
    }
}
