//! Working out where a syntax error is, and what was expected there.
//!
//! An engine that fails reports only that it failed. The text is then read again by a recognizer.
//! Like any LR parser it has the *valid prefix property*: it shifts a token only if the tokens so
//! far begin some sentence. So the first token that it refuses is the error. Offering it every kind
//! of token at that point gives the exact set of those that were expected.
//!
//! In the JSON text `[1 2]`, it shifts `[` and `1` and refuses `2`. Of all kinds of token it would
//! take only `,` and `]`, so the message is `expected "," or "]", found "2"`.

use alloc::vec::Vec;

use super::brackets::OpenBrackets;
use super::incomplete::ends_inside_token;
use super::unfinished::Unfinished;
use super::wording;
use crate::error::{Error, ErrorKind, Unexpected};
use crate::glr::Recognizer;
use crate::lexer::{Lexeme, Lexer};
use crate::tables::{Start, Tables, TokenKind};
use crate::text::Span;

/// The first error in the tokens that `next_token` yields, which end with the end of the input.
/// It gets the parser that has read the tokens before.
///
/// Engines differ in how many actions they run before they notice a syntax error. So that they all
/// agree, `failed_action` is the answer only if the text has no syntax error anywhere.
#[cold]
pub(crate) fn explain(
    tables: &Tables<'_>,
    lexer: &Lexer<'_>,
    start: Start,
    text: &str,
    next_token: &mut dyn FnMut(&mut Recognizer<'_>) -> Lexeme,
    failed_action: Option<Error>,
) -> Error {
    let mut checker = Checker::new(tables, lexer, start);
    let mut unfinished = Unfinished::default();
    let mut next_token = |checker: &mut Checker<'_>| {
        let lexeme = next_token(&mut checker.recognizer);
        unfinished.see(lexer, text, lexeme);
        lexeme
    };
    let mut lookahead = next_token(&mut checker);
    while lookahead.kind != TokenKind::END && checker.read(lookahead) {
        if let Err(limit) = checker.check_limits(text, lookahead.start) {
            return failed_action.unwrap_or(limit);
        }
        lookahead = next_token(&mut checker);
    }
    match failed_action {
        Some(error) if lookahead.kind == TokenKind::END && checker.read(lookahead) => error,
        _ => checker.error_at(lookahead, unfinished.take_around(lookahead), lexer, text, None),
    }
}

/// A recognizer that can describe the error when it refuses a token.
#[derive(Clone)]
pub(super) struct Checker<'a> {
    tables: &'a Tables<'a>,
    start: Start,
    pub(super) recognizer: Recognizer<'a>,
    pub(super) brackets: OpenBrackets,
}

impl<'a> Checker<'a> {
    pub(super) fn new(tables: &'a Tables<'a>, lexer: &Lexer<'_>, start: Start) -> Self {
        let recognizer = Recognizer::new(&tables.lr, start);
        Self { tables, start, recognizer, brackets: OpenBrackets::new(lexer, tables.symbols.twins) }
    }

    /// Shifts a token if it can come next, and returns whether it could.
    pub(super) fn read(&mut self, lexeme: Lexeme) -> bool {
        if !self.recognizer.can_take(lexeme.kind) {
            return false;
        }
        if lexeme.kind != TokenKind::END {
            self.recognizer.shift();
            self.brackets.shift(lexeme);
        }
        true
    }

    /// Fails if the recognizer has passed a limit by the offset `at`.
    pub(super) fn check_limits(&self, text: &str, at: usize) -> Result<(), Error> {
        self.recognizer.check_limits(&self.tables.limits, text, at)
    }

    /// The kinds that can come next. If the end of the input can, it is the last.
    pub(super) fn expected(&mut self) -> Vec<TokenKind> {
        let all_kinds = self.tables.lr.token_kinds().chain([TokenKind::END]);
        all_kinds.filter(|&kind| self.recognizer.can_take(kind)).collect()
    }

    /// The error for a token that `read` has refused. `previous` is the last error in the same
    /// text.
    pub(super) fn error_at(
        &mut self,
        found: Lexeme,
        unfinished: Option<Span>,
        lexer: &Lexer<'_>,
        text: &str,
        previous: Option<&Error>,
    ) -> Error {
        let symbols = &self.tables.symbols;
        let expected_kinds = self.expected();
        let (kind, token_name) = match found.kind {
            TokenKind::END => (ErrorKind::UnexpectedEnd, None),
            TokenKind::INVALID => (ErrorKind::InvalidToken, None),
            kind => (ErrorKind::UnexpectedToken, Some(symbols.token_name(kind))),
        };
        let is_too_far = expected_kinds.contains(&symbols.twins.touching(found.kind));
        let unclosed = self.brackets.unclosed(text, &expected_kinds);
        let is_incomplete = match found.kind {
            TokenKind::END => !expected_kinds.is_empty(),
            // After another error, no further text can make this one valid.
            _ => previous.is_none() && ends_inside_token(self.tables, lexer, self.start, text),
        };
        let unexpected = Unexpected {
            kind,
            span: found.span(),
            token_name,
            is_too_far,
            is_incomplete,
            expected: wording::token_names(self.tables, &expected_kinds),
            wording: wording::in_words(self.tables, &mut self.recognizer, &expected_kinds),
            expected_kinds: symbols.as_seen(&expected_kinds),
            unclosed,
            unfinished,
        };
        Error::syntax(text, unexpected, previous, || lexer.breaks_off(text, found))
    }
}
