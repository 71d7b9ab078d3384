//! Reading tokens anew after an edit, if the parser steers the lexer.
//!
//! The tokens after an error then depend on how it is repaired. In `{{ a b }} c`, the `c` is text
//! only if the repair lets the parser get past the `}}`. So the list of tokens that recovery edits
//! holds guesses. They mark where an edit may begin and end, and measure how far a trial gets, but
//! each parser reads the text itself.

use core::cell::RefCell;

use super::trial::{Parses, Trials};
use crate::glr::Recognizer;
use crate::lexer::{Input, Lexeme, Lexer, ModeStack, OneByOne, Unmatched};
use crate::tables::{Start, Tables, TokenKind};

/// How many modes a trial can leave. Copying them all for each trial would take quadratic time.
const TRIAL_MODES: usize = 64;

pub(super) struct Relexer<'a> {
    input: Input<'a>,
    matchers: RefCell<OneByOne<'a>>,
    /// The modes for the parser that finds the errors.
    ahead: ModeStack<'a>,
    /// The modes for the one that lags behind it. Tokens that an edit inserts or skips leave them
    /// as they are.
    behind: ModeStack<'a>,
}

impl<'a> Relexer<'a> {
    /// Returns `None` if the tokens do not depend on the parser.
    pub(super) fn new(
        tables: &Tables<'a>,
        lexer: &Lexer<'a>,
        start: Start,
        text: &'a str,
    ) -> Option<Self> {
        let steering = lexer.steering.filter(|steering| steering.asks_parser)?;
        Some(Self {
            input: Input::of_text(text),
            matchers: RefCell::new(OneByOne::new(steering.matchers, tables.symbols.twins)),
            ahead: lexer.modes(start),
            behind: lexer.modes(start),
        })
    }

    /// Whether the modes can change. An edit must then be at the error, where they are known.
    pub(super) fn has_modes(&self) -> bool {
        self.ahead.is_stateful()
    }

    /// The token after the offset `at`, for the parser that finds the errors.
    pub(super) fn read_ahead(&mut self, at: usize, parser: &mut Recognizer<'_>) -> Lexeme {
        let can_take = &mut |kind| parser.could_take(kind);
        self.matchers.get_mut().next_token(
            &mut self.ahead,
            self.input,
            at,
            can_take,
            Unmatched::Guess,
        )
    }

    /// Follows the modes through the token after the offset `at`, for the parser that lags.
    pub(super) fn read_behind(&mut self, at: usize, parser: &mut Recognizer<'_>) {
        if self.has_modes() {
            let can_take = &mut |kind| parser.could_take(kind);
            let matchers = self.matchers.get_mut();
            matchers.next_token(&mut self.behind, self.input, at, can_take, Unmatched::Guess);
        }
    }

    /// Goes back to where the parser that lags is.
    pub(super) fn rewind(&mut self) {
        self.ahead.return_to(&self.behind);
    }

    /// How many of the `guesses` the parses get through, reading from the offset `at`.
    pub(super) fn progress(
        &self,
        trials: &Trials<'_>,
        mut parses: Parses,
        mut at: usize,
        guesses: &[Lexeme],
    ) -> usize {
        let mut matchers = self.matchers.borrow_mut();
        let mut modes = self.behind.innermost(TRIAL_MODES);
        let mut passed = 0;
        while passed < guesses.len() && !parses.is_empty() {
            let can_take = &mut |kind| !trials.after(&parses, kind).is_empty();
            let lexeme =
                matchers.next_token(&mut modes, self.input, at, can_take, Unmatched::Invalid);
            parses = trials.after(&parses, lexeme.kind);
            if parses.is_empty() {
                break;
            } else if lexeme.kind == TokenKind::END {
                return guesses.len();
            }
            at = lexeme.end;
            passed =
                guesses.partition_point(|guess| guess.end <= at && guess.kind != TokenKind::END);
        }
        passed
    }
}
