//! Writing a user's file back with the habits that it had.

use crate::parse::BYTE_ORDER_MARK;

/// What naur drops from a file when it reads it.
#[derive(Clone, Copy)]
pub(crate) struct Habits {
    has_byte_order_mark: bool,
    line_break: &'static str,
}

impl Habits {
    /// The first line break decides, if the file has several kinds.
    pub(crate) fn of(bytes: &[u8]) -> Self {
        let first_break = bytes.iter().position(|byte| b"\r\n".contains(byte));
        let line_break = match bytes[first_break.unwrap_or(bytes.len())..] {
            // UTF-16 has a zero between the two.
            [b'\r', b'\n', ..] | [b'\r', 0, b'\n', ..] => "\r\n",
            [b'\r', ..] => "\r",
            _ => "\n",
        };
        let has_byte_order_mark = bytes.starts_with(BYTE_ORDER_MARK.to_string().as_bytes());
        Self { has_byte_order_mark, line_break }
    }

    /// The line breaks of `text` must be `\n`.
    pub(crate) fn apply(self, text: &str) -> String {
        let mut text = text.replace('\n', self.line_break);
        if self.has_byte_order_mark {
            text.insert(0, BYTE_ORDER_MARK);
        }
        text
    }
}

#[cfg(test)]
mod tests {
    use super::Habits;

    #[test]
    fn a_text_gets_the_line_breaks_and_the_mark_of_the_old_one() {
        let cases: [(&[u8], &str); 6] = [
            (b"", "x\ny\n"),
            (b"a\nb\r\n", "x\ny\n"),
            (b"a\r\nb\n", "x\r\ny\r\n"),
            (b"a\rb", "x\ry\r"),
            (b"\xEF\xBB\xBFa", "\u{FEFF}x\ny\n"),
            (b"\xFF\xFEa\0\r\0\n\0", "x\r\ny\r\n"),
        ];
        for (old, new) in cases {
            assert_eq!(Habits::of(old).apply("x\ny\n"), new);
        }
    }
}
