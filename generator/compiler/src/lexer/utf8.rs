//! Spells out the edges of a DFA that read characters beyond ASCII as chains of UTF-8 bytes.
//!
//! The lead byte of a character goes to a *partial* state, which reads the continuation bytes. An
//! edge on `[à-ÿ]` becomes an edge on `C3` to a partial state, in which `A0` to `BF` lead to the
//! original target. Partial states with the same row are shared, so a minimal DFA stays minimal.

use crate::define_id;
use crate::regular::alphabet::{ASCII_END, Alphabet, UNICODE_END};
use crate::regular::automaton::{Letter, StateId};
use crate::support::index::IdVec;
use crate::support::sorted::sort_by_key;
use std::collections::HashMap;
use std::ops::Range;

pub(super) const LEAD_BYTES: Range<usize> = 0xC2..0xF5;

define_id!(
    /// A state inside a character.
    PartialId
);

#[derive(Clone, Copy, Eq, Hash, PartialEq)]
pub(super) enum Target {
    Dead,
    Whole(StateId),
    Partial(PartialId),
}

#[derive(Default)]
pub(super) struct Partials {
    /// Where each of the 64 continuation bytes leads.
    pub(super) rows: IdVec<PartialId, Vec<Target>>,
    ids: HashMap<Vec<Target>, PartialId>,
    /// The results of `pass_over`, by its arguments.
    uniform: HashMap<(StateId, u32), Target>,
}

/// Ranges of code points, sorted, with the state that each leads to.
type Ranges = [(Range<u32>, StateId)];

impl Partials {
    /// Where each lead byte goes from a state with these edges.
    pub(super) fn lead_row(
        &mut self,
        edges: &[(Letter, StateId)],
        alphabet: &Alphabet,
    ) -> Vec<Target> {
        let mut ranges = Vec::new();
        for &(letter, target) in edges {
            ranges.extend(alphabet.code_points[letter].iter().map(|range| (range.clone(), target)));
        }
        sort_by_key(&mut ranges, |(range, _)| range.start);
        ranges.dedup_by(|(next, next_target), (last, last_target)| {
            let joins = last.end == next.start && last_target == next_target;
            if joins {
                last.end = next.end;
            }
            joins
        });
        let targets = LEAD_BYTES.map(|lead| match lead as u32 {
            lead @ ..0xE0 => self.target(&ranges, (lead & 0x1F) << 6, 1, ASCII_END),
            lead @ ..0xF0 => self.target(&ranges, (lead & 0x0F) << 12, 2, 0x800),
            lead => self.target(&ranges, (lead & 0x07) << 18, 3, 0x1_0000),
        });
        targets.collect()
    }

    /// The state after the first bytes of a character, when `unread` bytes remain and `first` is
    /// the lowest code point that they can give. Code points below `least` would be overlong forms.
    /// Those never occur in a `str`, so they are treated like their neighbours.
    fn target(&mut self, ranges: &Ranges, first: u32, unread: u32, least: u32) -> Target {
        let clamp = |point: u32| point.clamp(least, UNICODE_END - 1);
        let low = clamp(first);
        let high = clamp(first + (1 << (6 * unread)) - 1);
        let ranges = &ranges[ranges.partition_point(|(range, _)| range.end <= low)..];
        match ranges.first() {
            Some((range, state)) if range.start <= low && high < range.end => {
                self.pass_over(unread, *state)
            }
            Some((range, _)) if range.start <= high => {
                let ranges = &ranges[..ranges.partition_point(|(range, _)| range.start <= high)];
                let firsts = (0..64).map(|byte| first + (byte << (6 * (unread - 1))));
                let row: Vec<_> =
                    firsts.map(|first| self.target(ranges, first, unread - 1, least)).collect();
                self.intern(row)
            }
            _ => Target::Dead,
        }
    }

    /// The state that reads any `unread` bytes and then enters `state`.
    fn pass_over(&mut self, unread: u32, state: StateId) -> Target {
        if unread == 0 {
            return Target::Whole(state);
        }
        if let Some(&known) = self.uniform.get(&(state, unread)) {
            return known;
        }
        let next = self.pass_over(unread - 1, state);
        let target = self.intern(vec![next; 64]);
        self.uniform.insert((state, unread), target);
        target
    }

    fn intern(&mut self, row: Vec<Target>) -> Target {
        Target::Partial(*self.ids.entry(row).or_insert_with_key(|row| self.rows.push(row.clone())))
    }
}
