//! Between bytes and the protocol's positions, which count lines and UTF-16 code units.

use lsp_types::{Position, Range};

/// A file's text with `\n` for every line break and without a byte-order mark, as naur reads it.
pub(super) struct Text {
    string: String,
    line_starts: Vec<usize>,
    /// The editor counts a byte-order mark as a character of the first line.
    has_mark: bool,
}

impl Text {
    pub(super) fn new(text: &str) -> Self {
        let unmarked = text.strip_prefix('\u{FEFF}');
        let string = unmarked.unwrap_or(text).replace("\r\n", "\n").replace('\r', "\n");
        let line_starts =
            [0].into_iter().chain(string.match_indices('\n').map(|(at, _)| at + 1)).collect();
        Self { string, line_starts, has_mark: unmarked.is_some() }
    }

    pub(super) fn as_str(&self) -> &str {
        &self.string
    }

    /// A text from which `new` makes this one again.
    pub(super) fn with_mark(&self) -> String {
        [if self.has_mark { "\u{FEFF}" } else { "" }, &self.string].concat()
    }

    pub(super) fn position(&self, offset: usize) -> Position {
        let offset = (0..=offset.min(self.string.len()))
            .rfind(|&it| self.string.is_char_boundary(it))
            .unwrap_or(0);
        let line = self.line_starts.partition_point(|&start| start <= offset) - 1;
        let units = self.string[self.line_starts[line]..offset].encode_utf16().count();
        Position::new(line as u32, units as u32 + u32::from(self.has_mark && line == 0))
    }

    pub(super) fn range(&self, bytes: &std::ops::Range<usize>) -> Range {
        Range::new(self.position(bytes.start), self.position(bytes.end))
    }

    /// A position past the end of its line means that end.
    pub(super) fn offset(&self, Position { line, character }: Position) -> usize {
        let Some(&start) = self.line_starts.get(line as usize) else { return self.string.len() };
        let mut units = usize::from(self.has_mark && line == 0);
        let is_reached = |next: char| {
            units += next.len_utf16();
            next == '\n' || units > character as usize
        };
        self.string[start..].find(is_reached).map_or(self.string.len(), |at| start + at)
    }

    /// The text after an edit.
    pub(super) fn replaced(&self, range: Range, new: &str) -> Self {
        let start = self.offset(range.start);
        let end = self.offset(range.end).max(start);
        Self {
            has_mark: self.has_mark,
            ..Self::new(&[&self.string[..start], new, &self.string[end..]].concat())
        }
    }
}

#[cfg(test)]
mod tests {
    use super::{Position, Text};

    #[test]
    fn positions_count_utf16_and_any_line_break() {
        let text = Text::new("\u{FEFF}a\r\n𝜀é\rb");
        let places = [(0, 0, 1), (2, 1, 0), (6, 1, 2), (8, 1, 3), (10, 2, 1)];
        for (offset, line, character) in places {
            assert_eq!(text.position(offset), Position::new(line, character));
            assert_eq!(text.offset(Position::new(line, character)), offset);
        }
        assert_eq!(
            [(1, 1), (1, 99), (9, 0)].map(|(line, at)| text.offset(Position::new(line, at))),
            [2, 8, 10]
        );
    }
}
