//! A quicker way to tell most keywords from names, for a scanner in code.
//!
//! A parser branches on whether a word is a keyword, and often mispredicts that. It cannot go on
//! until the answer is there, so what counts is the delay after the word's end has been found. The
//! perfect hash of `keywords` then takes a wide product and two loads, one after the other. This
//! one hashes only the first three bytes and the length, and reads one slot, which also has the mask
//! that cuts the word from the text.
//!
//! Keywords that agree in those bytes and in length share a slot, which gives no answer. Neither
//! does the slot of a keyword with more than eight bytes. The caller then asks the perfect hash.
//!
//! Generated parsers contain tables that were built for this very hash, so it must never change.

use core::hint::select_unpredictable;

use crate::tables::TokenKind;

/// One slot of the table. The fields are:
///
/// 0. which bits of the eight bytes at the start of a word are compared;
/// 1. what those bits must be;
/// 2. the length that the word must have, which is 0 in a free slot;
/// 3. the kind of such a word, or that of an invalid token if the slot gives no answer.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct WordSlot(pub u64, pub u64, pub u32, pub u32);

/// A hash table of keywords that is quick, but not complete.
#[derive(Clone, Copy, Debug)]
pub struct Words<'a> {
    multiplier: u32,
    slots: &'a [WordSlot],
}

impl<'a> Words<'a> {
    /// Wraps the generator's table, whose number of slots is a power of two.
    pub const fn new(multiplier: u32, slots: &'a [WordSlot]) -> Self {
        Self { multiplier, slots }
    }

    /// The kind of the keyword `bytes[start..end]`, or `otherwise` if it is none. It is `None` if the
    /// table cannot tell.
    #[inline]
    pub fn kind(&self, bytes: &[u8], start: usize, end: usize, otherwise: u32) -> Option<u32> {
        let head = u64::from_le_bytes(*bytes.get(start..)?.first_chunk()?);
        let len = end - start;
        let WordSlot(mask, expected, expected_len, kind) = self.slots[self.slot(head, len)];
        if kind == TokenKind::INVALID.0 {
            return None;
        }
        let difference = ((head & mask) ^ expected) | (len as u64 ^ u64::from(expected_len));
        Some(select_unpredictable(difference == 0, kind, otherwise))
    }

    /// The slot of a word that starts with the bytes of `head`, in whichever case.
    #[inline]
    pub fn slot(&self, head: u64, len: usize) -> usize {
        let mask = select_unpredictable(len > 2, 0xFF_FFFF, 0xFFFF);
        let hash = ((head as u32 | 0x20_2020) & mask).wrapping_mul(self.multiplier) >> 22;
        (hash as usize).wrapping_add(len) & (self.slots.len() - 1)
    }
}
