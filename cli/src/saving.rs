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
    pub(crate) fn of(text: &str) -> Self {
        let line_break = match text.find(['\r', '\n']).map(|first| &text.as_bytes()[first..]) {
            Some([b'\r', b'\n', ..]) => "\r\n",
            Some([b'\r', ..]) => "\r",
            _ => "\n",
        };
        Self { has_byte_order_mark: text.starts_with(BYTE_ORDER_MARK), line_break }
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
        let cases = [
            ("", "x\ny\n"),
            ("a\nb\r\n", "x\ny\n"),
            ("a\r\nb\n", "x\r\ny\r\n"),
            ("a\rb", "x\ry\r"),
            ("\u{FEFF}a", "\u{FEFF}x\ny\n"),
        ];
        for (old, new) in cases {
            assert_eq!(Habits::of(old).apply("x\ny\n"), new);
        }
    }
}
