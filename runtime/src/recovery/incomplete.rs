//! Telling a text that is only unfinished from one that is wrong.

use super::reader::Reader;
use crate::glr::Recognizer;
use crate::lexer::{Lexer, OpenEnd};
use crate::tables::{Start, Tables, TokenKind};

/// Whether a text is right up to a token or a comment in whose middle it ends.
///
/// That need not be where the parser fails. In `1 /* 2 3`, the lexer falls back to `/` and `*`,
/// which the parser may well take.
pub(super) fn ends_inside_token(
    tables: &Tables<'_>,
    lexer: &Lexer<'_>,
    start: Start,
    text: &str,
) -> bool {
    let mut reader = Reader::new(tables, lexer, start);
    let mut parser = Recognizer::new(&tables.lr, start);
    let mut open_end = OpenEnd::new(lexer, text);
    let mut last_end = 0;
    loop {
        let before = (last_end, reader.modes().current);
        let lexeme = reader.next_token(text, last_end, &mut |kind| parser.could_take(kind));
        let is_touching = lexeme.start == last_end;
        let mut can_take = |kind| {
            parser.could_take(if is_touching { tables.symbols.twins.touching(kind) } else { kind })
        };
        if open_end.begins_at(before, lexeme, reader.modes(), &mut can_take) {
            return true;
        }
        if lexeme.kind == TokenKind::END || !parser.can_take(lexeme.kind) {
            return false;
        }
        parser.shift();
        if parser.check_limits(&tables.limits, text, lexeme.start).is_err() {
            return false;
        }
        last_end = lexeme.end;
    }
}
