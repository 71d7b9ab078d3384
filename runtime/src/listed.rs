//! Parsing tokens that are already in a list: the user's own, or those that recovery has repaired.
//!
//! Such tokens may be empty, so an offset cannot name one. The driver sees their numbers instead.

use alloc::format;
use alloc::vec::Vec;

use crate::driver::State;
use crate::lexer::{Lexeme, Scanner};
use crate::machine::{Machine, Start};
use crate::sink::{Failure, Gap, Mark, Sink};
use crate::symbols::Production;
use crate::{Error, ErrorKind, Span, TokenKind};

/// The user's tokens, with the end of the input after them.
pub(crate) fn checked(
    machine: &Machine<'_>,
    text: &str,
    tokens: impl IntoIterator<Item = (TokenKind, Span)>,
) -> Result<Vec<Lexeme>, Error> {
    let mut lexemes: Vec<Lexeme> = Vec::new();
    for (kind, Span { start, end }) in tokens {
        let last_end = lexemes.last().map_or(0, |last| last.end);
        if start < last_end || text.get(start..end).is_none() {
            let message = format!(
                "the next token's span, {start}..{end}, is out of order or not in the text"
            );
            return Err(Error::caused(
                ErrorKind::InvalidToken,
                text,
                Span::new(last_end, last_end),
                message.into(),
            ));
        }
        let is_known = (1..machine.lr.token_count).contains(&kind.0);
        lexemes.push(Lexeme { kind: if is_known { kind } else { TokenKind::INVALID }, start, end });
    }
    lexemes.push(Lexeme { kind: TokenKind::END, start: text.len(), end: text.len() });
    Ok(lexemes)
}

/// `lexemes` end with the end of the input.
pub(crate) fn run(
    machine: &Machine<'_>,
    start: Start,
    text: &str,
    lexemes: &[Lexeme],
    sink: &mut impl Sink,
) -> Result<(), Error> {
    let numbers = " ".repeat(lexemes.len() - 1);
    let outcome = machine.run(start, ByNumber(lexemes), &numbers, &mut Placed { lexemes, sink });
    outcome.map_err(|failure| error(machine, start, text, lexemes, failure))
}

#[cold]
fn error(
    machine: &Machine<'_>,
    start: Start,
    text: &str,
    lexemes: &[Lexeme],
    failure: Failure,
) -> Error {
    match failure.0 {
        Some(error) if error.kind() == ErrorKind::Limit => {
            Error::limit(text, lexemes[error.span().start].start, format!("{}", error.message()))
        }
        failed_action => {
            let mut rest = lexemes.iter();
            let mut next = || *rest.next().unwrap_or(&lexemes[lexemes.len() - 1]);
            crate::explain::explain(machine, State(start.0), text, &mut next, failed_action)
        }
    }
}

struct ByNumber<'a>(&'a [Lexeme]);

impl Scanner for ByNumber<'_> {
    fn scan(&mut self, _: &str, at: usize) -> Lexeme {
        let at = at.min(self.0.len() - 1);
        Lexeme { kind: self.0[at].kind, start: at, end: at + 1 }
    }
}

/// Turns the numbers back into offsets.
struct Placed<'a, K> {
    lexemes: &'a [Lexeme],
    sink: &'a mut K,
}

impl<K: Sink> Sink for Placed<'_, K> {
    fn mark(&self, next: usize) -> Mark {
        self.sink.mark(self.lexemes[next.min(self.lexemes.len() - 1)].start)
    }

    fn token(&mut self, kind: TokenKind, number: usize, _: usize) {
        self.sink.token(kind, self.lexemes[number].start, self.lexemes[number].end);
    }

    fn reduce(&mut self, production: Production, mark: Mark, gap: Gap) -> Result<(), Failure> {
        let last_end = self.lexemes[..gap.last_end].last().map_or(0, |last| last.end);
        self.sink.reduce(
            production,
            mark,
            Gap { last_end, next_start: self.lexemes[gap.next_start].start },
        )
    }
}
