//! Parsing tokens that are already in a list: the user's own, or those that recovery has repaired.
//!
//! The engines ask a scanner for the token at an offset. Tokens in a list may be empty, so an
//! offset does not identify one. The engine is therefore shown a stand-in text with one byte for
//! each token, in which offsets are indices into the list. A sink turns them back into real
//! offsets.

use alloc::string::ToString;

use super::dispatch;
use crate::error::{Error, ErrorKind};
use crate::glr::Recognizer;
use crate::lexer::{Input, Lexeme, Lexer, Scanner};
use crate::recovery;
use crate::sink::{Failure, Gap, Mark, Sink};
use crate::tables::{ParserState, Production, Start, Tables, TokenKind};

/// Parses `lexemes`, which end with the end of the input.
pub(super) fn parse(
    tables: &Tables<'_>,
    lexer: &Lexer<'_>,
    start: Start,
    text: &str,
    lexemes: &[Lexeme],
    sink: &mut impl Sink,
) -> Result<(), Error> {
    let stand_in = " ".repeat(lexemes.len() - 1);
    let mut sink = OffsetSink { lexemes, sink };
    dispatch::parse(tables, start, IndexScanner(lexemes), &stand_in, &mut sink)
        .map_err(|failure| error(tables, lexer, start, text, lexemes, failure))
}

#[cold]
fn error(
    tables: &Tables<'_>,
    lexer: &Lexer<'_>,
    start: Start,
    text: &str,
    lexemes: &[Lexeme],
    failure: Failure,
) -> Error {
    match failure.into_error(text) {
        // The engine has placed this error in the stand-in text.
        Some(error) if error.kind() == ErrorKind::Limit => {
            Error::limit(text, lexemes[error.span().start].start, error.message().to_string())
        }
        failed_action => {
            let end = lexemes[lexemes.len() - 1];
            let mut rest = lexemes.iter().copied();
            let mut next_token = |_: &mut Recognizer<'_>| rest.next().unwrap_or(end);
            recovery::explain(tables, lexer, start, text, &mut next_token, failed_action)
        }
    }
}

/// Gives an engine the listed tokens, with indices for offsets.
struct IndexScanner<'a>(&'a [Lexeme]);

impl Scanner for IndexScanner<'_> {
    fn next_token(&mut self, _: Input<'_>, index: usize, _: ParserState) -> Lexeme {
        let index = index.min(self.0.len() - 1);
        Lexeme { kind: self.0[index].kind, start: index, end: index + 1 }
    }
}

/// Passes an engine's events on, with offsets for indices.
struct OffsetSink<'a, K> {
    lexemes: &'a [Lexeme],
    sink: &'a mut K,
}

impl<K: Sink> Sink for OffsetSink<'_, K> {
    fn mark(&self, next: usize) -> Mark {
        self.sink.mark(self.lexemes[next.min(self.lexemes.len() - 1)].start)
    }

    fn token(&mut self, kind: TokenKind, index: usize, _: usize) {
        self.sink.token(kind, self.lexemes[index].start, self.lexemes[index].end);
    }

    fn reduce(&mut self, production: Production, mark: Mark, gap: Gap) -> Result<(), Failure> {
        let last_end = self.lexemes[..gap.last_end].last().map_or(0, |last| last.end);
        let next_start = self.lexemes[gap.next_start].start;
        self.sink.reduce(production, mark, Gap { last_end, next_start })
    }
}
