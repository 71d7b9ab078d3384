//! Groups the characters that no pattern tells apart into *letters*, so that automata need few
//! edges.
//!
//! The sets `[a-z]` and `[x]` give four letters: `x`, the other lower-case letters, the rest of
//! ASCII, and everything beyond ASCII. The code points are first cut into *pieces* at every bound
//! of a range. Then each set in turn refines a partition of the pieces.

use super::automaton::{Letter, LetterSetId};
use crate::regular::char_set::CharSet;
use crate::support::index::IdVec;
use crate::support::sorted::sort;
use std::ops::Range;

pub const ASCII_END: u32 = 0x80;
pub const UNICODE_END: u32 = char::MAX as u32 + 1;

/// A partition of all code points. No letter holds both ASCII and other characters, and the ASCII
/// letters come first.
#[derive(Clone, Debug)]
pub struct Alphabet {
    pub code_points: IdVec<Letter, Vec<Range<u32>>>,
}

impl Alphabet {
    /// The coarsest alphabet in which each set is a union of letters, and the letters of each set.
    pub fn new(sets: &IdVec<LetterSetId, &CharSet>) -> (Self, IdVec<LetterSetId, Vec<Letter>>) {
        let mut cuts = vec![0, ASCII_END, UNICODE_END];
        for &(low, high) in sets.iter().flat_map(|set| set.ranges()) {
            cuts.extend([low as u32, end_after(high)]);
        }
        sort(&mut cuts);
        cuts.dedup();
        let piece_at = |point: u32| cuts.partition_point(|&cut| cut < point);
        let pieces_of = |set: &CharSet| -> Vec<usize> {
            let ranges = set.ranges().iter();
            ranges
                .flat_map(|&(low, high)| piece_at(low as u32)..piece_at(end_after(high)))
                .collect()
        };

        // Each set moves the pieces it covers out of their groups, into new ones.
        let starts = &cuts[..cuts.len() - 1];
        let mut groups: Vec<_> =
            starts.iter().map(|&start| usize::from(start >= ASCII_END)).collect();
        let mut moved_to = vec![0; 2];
        for set in sets.iter() {
            let first_new = moved_to.len();
            for piece in pieces_of(set) {
                if moved_to[groups[piece]] < first_new {
                    moved_to[groups[piece]] = moved_to.len();
                    moved_to.push(0);
                }
                groups[piece] = moved_to[groups[piece]];
            }
        }

        let mut code_points: IdVec<Letter, Vec<_>> = IdVec::default();
        let mut letters = vec![None; moved_to.len()];
        for (piece, &group) in groups.iter().enumerate() {
            let letter = *letters[group].get_or_insert_with(|| code_points.push(Vec::new()));
            code_points[letter].push(cuts[piece]..cuts[piece + 1]);
        }
        let spellings = sets.iter().map(|set| {
            let pieces = pieces_of(set).into_iter();
            let mut spelling: Vec<_> = pieces.filter_map(|piece| letters[groups[piece]]).collect();
            sort(&mut spelling);
            spelling.dedup();
            spelling
        });
        (Self { code_points }, spellings.collect())
    }

    pub fn letter_of(&self, character: char) -> Option<Letter> {
        let holds = |range: &Range<u32>| range.contains(&character.into());
        self.code_points.ids().find(|&letter| self.code_points[letter].iter().any(holds))
    }

    pub fn is_ascii(&self, letter: Letter) -> bool {
        self.code_points[letter][0].start < ASCII_END
    }

    /// How many of the letters are ASCII.
    pub fn ascii_len(&self) -> usize {
        self.code_points.partition_point(|ranges| ranges[0].start < ASCII_END)
    }

    /// The letter of each ASCII byte.
    pub fn ascii_letters(&self) -> [Letter; ASCII_END as usize] {
        let mut letters = [Letter(0); ASCII_END as usize];
        for (letter, ranges) in self.code_points.entries().take(self.ascii_len()) {
            for range in ranges {
                letters[range.start as usize..range.end as usize].fill(letter);
            }
        }
        letters
    }
}

/// Surrogates go with the character before them, so that they never make a letter of their own.
fn end_after(high: char) -> u32 {
    if high == '\u{D7FF}' { 0xE000 } else { high as u32 + 1 }
}
