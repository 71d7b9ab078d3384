//! Finding the string or comment that never ends, and so caused an error.
//!
//! If `/* b` lacks its `*/`, the lexer falls back to the tokens `/`, `*` and `b`, and the parser
//! stumbles over one of them. The error should name the comment.

use crate::lexer::{Lexeme, Lexer};
use crate::tables::TokenKind;
use crate::text::Span;

#[derive(Clone, Default)]
pub(super) struct Unfinished {
    /// The text of the last one, unless an error has named it.
    last: Option<Span>,
    /// The end of the text that was last read. Looking at the tokens before it too would
    /// take quadratic time.
    read_to: usize,
}

impl Unfinished {
    /// Looks at each token of the text in turn.
    pub(super) fn see(&mut self, lexer: &Lexer<'_>, text: &str, lexeme: Lexeme) {
        if lexeme.start >= self.read_to
            && ![TokenKind::END, TokenKind::INVALID].contains(&lexeme.kind)
        {
            let (read, has_overrun) = lexer.overrun(text, lexeme);
            self.read_to = read.end;
            if has_overrun {
                self.last = lexer.is_unfinished(text, read).then_some(read);
            }
        }
    }

    /// The one that an error at this token lies in, or directly after.
    pub(super) fn take_around(&mut self, found: Lexeme) -> Option<Span> {
        self.last.take().filter(|span| (span.start..=span.end).contains(&found.start))
    }
}
