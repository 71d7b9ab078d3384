//! Finding the longest beginning of a text that is valid.
//!
//! A recognizer reads tokens until it refuses one, and notes each place where the input could have
//! ended. In `a + b + ;` those are after `a` and after `b`, and the last of them counts.

use alloc::vec::Vec;

use super::reader::Reader;
use crate::error::Error;
use crate::glr::Recognizer;
use crate::lexer::{Lexeme, Lexer, TextScanner};
use crate::tables::{Start, Tables, TokenKind};

/// The tokens of the longest valid prefix, if there is one.
pub(crate) fn longest_prefix(
    tables: &Tables<'_>,
    lexer: &Lexer<'_>,
    start: Start,
    text: &str,
) -> Result<Option<Vec<Lexeme>>, Error> {
    let mut reader = Reader::new(tables, lexer, start);
    let mut parser = Recognizer::new(&tables.lr, start);
    let mut lexemes: Vec<Lexeme> = Vec::new();
    // How many of those the longest prefix has, and the tokens that it has after them.
    let mut longest = None;
    loop {
        if parser.could_take(TokenKind::END) {
            longest = Some((lexemes.len(), Vec::new()));
            // The next token might be long, or call a function of the user's.
            if !tables.lr.token_kinds().any(|kind| parser.could_take(kind)) {
                break;
            }
        }
        let at = lexemes.last().map_or(0, |last| last.end);
        let lexeme = reader.next_token(text, at, &mut |kind| parser.could_take(kind));
        if lexer.is_exact
            && let Some(pieces) = ending_inside(lexer, start, &mut parser, text, lexeme)
        {
            longest = Some((lexemes.len(), pieces));
        }
        if lexeme.kind == TokenKind::END || !parser.can_take(lexeme.kind) {
            break;
        }
        parser.shift();
        parser.check_limits(&tables.limits, text, lexeme.start)?;
        lexemes.push(lexeme);
    }
    Ok(longest.map(|(count, pieces)| {
        lexemes.truncate(count);
        lexemes.extend(pieces);
        lexemes
    }))
}

/// The tokens of the longest part of a lexeme after which the input could end.
///
/// The language of an exact grammar is one over characters. Its lexer reads a literal at once if
/// that is right for all valid texts, but with `"a" | "ab" "c"` the prefix of `abd` is `a`.
fn ending_inside(
    lexer: &Lexer<'_>,
    start: Start,
    parser: &mut Recognizer<'_>,
    text: &str,
    lexeme: Lexeme,
) -> Option<Vec<Lexeme>> {
    let cuts = (lexeme.start + 1..lexeme.end).rev();
    cuts.filter_map(|cut| text.get(..cut)).find_map(|text| {
        let mut scanner = lexer.scanner(start);
        let mut piece = scanner.scan(text, lexeme.start);
        // Copying the parser takes long, and is seldom needed.
        let mut parser = parser.could_take(piece.kind).then(|| parser.clone())?;
        let mut pieces = Vec::new();
        while parser.can_take(piece.kind) {
            if piece.kind == TokenKind::END {
                return Some(pieces);
            }
            parser.shift();
            pieces.push(piece);
            piece = scanner.scan(text, piece.end);
        }
        None
    })
}
