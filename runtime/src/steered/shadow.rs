//! A scanner that parses along, and so needs no help from the parser that it serves.

use core::fmt;

use super::Parts;
use crate::glr::Recognizer;
use crate::lexer::{Input, Lexeme, ModeStack, OneByOne, Recent, Scanner, Unmatched};
use crate::tables::{ParserState, TokenKind};

/// The scanner of any steered lexer.
#[derive(Clone)]
pub struct Shadow<'a> {
    parts: Parts<'a>,
    matchers: OneByOne<'a>,
    modes: ModeStack<'a>,
    /// It has read all tokens so far. It is `None` if nothing asks it, or once it has refused one.
    recognizer: Option<Recognizer<'a>>,
    recent: Recent,
}

impl<'a> Shadow<'a> {
    pub(crate) fn new(parts: Parts<'a>) -> Self {
        let Parts { tables, lexer, steering, start } = parts;
        Self {
            parts,
            matchers: OneByOne::new(steering.matchers, tables.symbols.twins),
            modes: lexer.modes(start),
            recognizer: steering.asks_parser.then(|| Recognizer::new(&tables.lr, start)),
            recent: Recent::EMPTY,
        }
    }

    /// The token after the offset `at`, if the parser's state tells enough to find it. The lexer's
    /// mode must never change.
    pub(super) fn by_context(
        &mut self,
        input: Input<'_>,
        at: usize,
        state: ParserState,
    ) -> Option<Lexeme> {
        let contexts = self.parts.steering.contexts;
        let ask = |kind| contexts.should_try(state, kind);
        self.matchers.token_if_known(&mut self.modes, input, at, ask)
    }

    fn advance(&mut self, input: Input<'_>) {
        let Self { parts, matchers, modes, recognizer, recent } = self;
        let last = recent.last().unwrap_or(Lexeme::empty(TokenKind::END, 0));
        let mut can_take = |kind| {
            recognizer.as_mut().is_some_and(|recognizer| {
                let known = parts.steering.contexts.can_take(ParserState::after(last.kind), kind);
                known.unwrap_or_else(|| recognizer.could_take(kind))
            })
        };
        let lexeme = matchers.next_token(modes, input, last.end, &mut can_take, Unmatched::Invalid);
        recent.push(lexeme);
        recognizer.take_if(|recognizer| {
            if lexeme.kind == TokenKind::END || !recognizer.can_take(lexeme.kind) {
                return true;
            }
            recognizer.shift();
            recognizer.check_limits(&parts.tables.limits, input.text(), lexeme.start).is_err()
        });
    }
}

impl Scanner for Shadow<'_> {
    fn next_token(&mut self, input: Input<'_>, at: usize, _: ParserState) -> Lexeme {
        loop {
            match self.recent.find(at) {
                Some(lexeme) => return lexeme,
                None => self.advance(input),
            }
        }
    }
}

impl fmt::Debug for Shadow<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Shadow").field("last", &self.recent.last()).finish_non_exhaustive()
    }
}
