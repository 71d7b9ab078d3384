//! The library counts bytes, and a page counts the units of UTF-16.

use std::ops::Range;

/// For each byte of a text and for its end, the offset of that character in UTF-16.
///
/// The carriage returns that the box "CRLF" adds to the input are not in its text area, so they
/// count as no units.
pub(super) struct Offsets(Vec<usize>);

impl Offsets {
    pub(super) fn new(text: &str) -> Self {
        let mut table = Vec::with_capacity(text.len() + 1);
        let mut units = 0;
        for character in text.chars() {
            table.resize(table.len() + character.len_utf8(), units);
            units += if character == '\r' { 0 } else { character.len_utf16() };
        }
        table.push(units);
        Self(table)
    }

    pub(super) fn range(&self, bytes: Range<usize>) -> [usize; 2] {
        [bytes.start, bytes.end].map(|at| self.0[at.min(self.0.len() - 1)])
    }
}
