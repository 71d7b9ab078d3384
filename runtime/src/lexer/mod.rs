//! Cutting text into tokens.
//!
//! A parser reads tokens from a [`Scanner`]. The runtime has one that interprets a DFA's tables,
//! and one on top of any DFAs for modes. The generator also writes DFAs as code, out of the
//! primitives in `bytes`, `run`, `keywords` and `words`. `one_by_one` serves the lexers that the
//! parser steers.

mod bytes;
mod context;
mod dfa;
mod keywords;
mod modes;
mod nested;
mod one_by_one;
mod open_end;
mod probe;
mod recent;
mod run;
mod scanner;
mod skips;
mod steering;
mod table_scanner;
mod token;
mod words;

pub use bytes::{END_BYTE, byte_at, char_len_at, has_at};
pub use context::{Context, ContextScanner, Lexing, Modal};
pub use dfa::LexerTables;
pub use keywords::{KeywordSlot, Keywords};
pub(crate) use modes::ModeStack;
pub use modes::{Effect, Finisher};
pub use nested::Step;
pub(crate) use one_by_one::{CanTake, OneByOne, Unmatched};
pub(crate) use open_end::OpenEnd;
pub(crate) use recent::Recent;
pub(crate) use run::run_end;
pub use run::{MAX_RUN_RANGES, Run, ascii_ranges, run_until, run_while};
pub use scanner::{Dfas, Input, Lent, Lexeme, Scanner, TextScanner};
pub use skips::{Skip, Skips};
pub use steering::{Body, Contexts, DfaList, Lookahead, Matcher, Matchers, Steering};
pub use table_scanner::TableScanner;
pub use token::{Token, Tokens};
pub use words::{WordSlot, Words};

use crate::tables::{Start, TokenKind};
use crate::text::Span;

/// A grammar's whole lexer as data.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Lexer<'a> {
    /// The DFA of the mode `main`.
    pub(crate) first_mode: LexerTables<'a>,
    pub(crate) context: &'a dyn Lexing,
    /// If it has these, the DFAs of the modes serve only to explain errors.
    pub(crate) steering: Option<Steering<'a>>,
    /// The grammar is exact, so its tokens are only a faster way to read characters.
    pub(crate) is_exact: bool,
}

impl<'a> Lexer<'a> {
    /// A scanner for one text, which the parser does not steer.
    pub(crate) fn scanner(&self, start: Start) -> ContextScanner<'a> {
        self.context.scanner(self.first_mode).starting_in(self.context.start_mode(start))
    }

    pub(crate) fn modes(&self, start: Start) -> ModeStack<'a> {
        self.scanner(start).into_modes()
    }

    /// How far the DFA reads at a token, and whether that is for a longer token that begins like
    /// this one but does not match.
    pub(crate) fn overrun(&self, text: &str, lexeme: Lexeme) -> (Span, bool) {
        let found = self.first_mode.longest_match(text.as_bytes(), lexeme.start);
        // A lexeme that the first mode would end elsewhere is from another mode or another lexer.
        let has_overrun =
            found.end == lexeme.end && (found.read_to > found.end || found.end == text.len());
        let end = (0..=found.read_to).rfind(|&at| text.is_char_boundary(at)).unwrap_or(0);
        (Span::new(lexeme.start, end), has_overrun)
    }

    /// Whether the text of an overrun is a string or a comment without its end.
    pub(crate) fn is_unfinished(&self, text: &str, overrun: Span) -> bool {
        self.first_mode.stops_inside_text(&text[overrun.range()])
    }

    /// If an invalid lexeme is the beginning of a token, the offset at which that token breaks off.
    pub(crate) fn breaks_off(&self, text: &str, lexeme: Lexeme) -> Option<usize> {
        if lexeme.kind != TokenKind::INVALID {
            return None;
        }
        if self.scanner(Start(0)).is_plain() {
            return self.first_mode.breaks_off(text, lexeme.start);
        }
        // The lexeme's mode is not known here, so its DFA cannot be run again. But an invalid
        // lexeme of more than one character is a construct that was never closed, and it ends with
        // the text.
        let is_unclosed = text[lexeme.start..lexeme.end].chars().nth(1).is_some();
        is_unclosed.then_some(lexeme.end)
    }
}
