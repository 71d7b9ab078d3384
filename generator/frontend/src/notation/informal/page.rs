//! A text with its typography evened out, which remembers where each character came from.

use crate::source::{FileId, Span};
use std::ops::Range;

pub struct Page {
    pub text: String,
    file: FileId,
    /// For each byte of the text, the bytes of the source that it stands for.
    origins: Vec<Range<usize>>,
}

impl Page {
    /// Given the rest of the source, `rewrite` may replace some bytes at its start.
    pub(crate) fn new(
        source: &str,
        file: FileId,
        mut rewrite: impl FnMut(&str) -> Option<(usize, String)>,
    ) -> Self {
        let mut text = String::new();
        let mut origins = Vec::new();
        let mut at = 0;
        while let Some(next) = source[at..].chars().next() {
            let mut length = next.len_utf8();
            match (rewrite(&source[at..]), next) {
                (Some((replaced, replacement)), _) => {
                    length = replaced;
                    text.push_str(&replacement);
                }
                (None, '\u{AD}' | '\u{200B}' | '\u{2060}' | '\u{FEFF}') => {}
                (None, '\u{A0}' | '\u{2000}'..='\u{200A}' | '\u{202F}') => text.push(' '),
                (None, _) => text.push(next),
            }
            origins.resize(text.len(), at..at + length);
            at += length;
        }
        origins.push(at..at);
        Self { text, file, origins }
    }

    pub fn span(&self, range: &Range<usize>) -> Span {
        let start = self.origins[range.start].start;
        let end = if range.is_empty() { start } else { self.origins[range.end - 1].end };
        Span::new(self.file, start..end)
    }

    /// Where a slice of the text lies in it.
    pub fn range_of(&self, slice: &str) -> Range<usize> {
        let start = slice.as_ptr().addr() - self.text.as_ptr().addr();
        start..start + slice.len()
    }
}
