//! A lexer's DFA as data, and the longest match in it.

use super::keywords::Keywords;
use super::run::{self, Run};
use super::scanner::Lexeme;
use crate::tables::TokenKind;

/// A DFA over UTF-8 bytes.
///
/// Bytes that the DFA never tells apart form a class. Each state has a row of numbers, and a state
/// is named by the offset of its row:
///
/// | column | holds |
/// | --- | --- |
/// | 0 | the outcome if the state accepts, or else 0 |
/// | 1 | the index of a [`Run`], if the state has a transition to itself |
/// | 2 and up | for each class of bytes the next state, or 0 if there is none |
#[derive(Clone, Copy, Debug)]
pub struct LexerTables<'a> {
    classes: &'a [u8; 256],
    rows: &'a [u32],
    runs: &'a [Run],
    pub(super) keywords: Keywords<'a>,
}

/// The result of running a DFA from some offset.
pub(super) struct Match {
    /// The outcome of the last accepting state, or `NO_OUTCOME` if none was reached.
    pub(super) outcome: u32,
    /// The offset at which that state was reached.
    pub(super) end: usize,
    /// The offset at which the DFA stopped.
    pub(super) read_to: usize,
}

impl<'a> LexerTables<'a> {
    /// The state in which each token starts.
    pub const START: usize = 1;
    /// The outcome for skipped text. Any other outcome is a token's kind, with at most one flag.
    pub const SKIP: u32 = 1 << 31;
    /// Flags a token whose text is looked up among the keywords.
    pub const MAY_BE_KEYWORD: u32 = 1 << 30;
    /// Flags a token that ends one byte before its match does.
    pub const BEFORE_LAST_BYTE: u32 = 1 << 29;
    /// Flags a token that is only the first byte of its match.
    pub const FIRST_BYTE: u32 = 1 << 28;

    const KIND_MASK: u32 = Self::FIRST_BYTE - 1;
    pub(super) const NO_OUTCOME: u32 = 0;
    pub(super) const NO_STATE: usize = 0;

    /// Wraps the generator's tables. `classes` gives the column of each byte.
    pub const fn new(
        classes: &'a [u8; 256],
        rows: &'a [u32],
        runs: &'a [Run],
        keywords: Keywords<'a>,
    ) -> Self {
        Self { classes, rows, runs, keywords }
    }

    /// The kind of token in an outcome.
    #[inline]
    pub(super) fn kind(outcome: u32) -> TokenKind {
        TokenKind(outcome & Self::KIND_MASK)
    }

    /// The token that a match from `start` to `end` gives, if it is no keyword.
    #[inline]
    pub(super) fn lexeme(outcome: u32, start: usize, mut end: usize) -> Lexeme {
        if outcome & Self::BEFORE_LAST_BYTE != 0 {
            end -= 1;
        } else if outcome & Self::FIRST_BYTE != 0 {
            end = start + 1;
        }
        Lexeme { kind: Self::kind(outcome), start, end }
    }

    #[inline]
    pub(super) fn next(&self, state: usize, byte: u8) -> usize {
        self.rows[state + usize::from(self.classes[usize::from(byte)])] as usize
    }

    #[inline]
    pub(super) fn outcome(&self, state: usize) -> u32 {
        self.rows[state]
    }

    #[inline]
    pub(super) fn longest_match(&self, bytes: &[u8], start: usize) -> Match {
        let mut found = Match { outcome: Self::NO_OUTCOME, end: start, read_to: start };
        let mut state = Self::START;
        let mut at = start;
        while let Some(&byte) = bytes.get(at) {
            state = self.next(state, byte);
            if state == Self::NO_STATE {
                break;
            }
            at += 1;
            // Many runs are empty, and a predicted branch finds that out sooner than a vector does.
            if bytes.get(at).is_some_and(|&byte| self.next(state, byte) == state) {
                at = run::run_end(&self.runs[self.rows[state + 1] as usize], bytes, at + 1);
            }
            if self.outcome(state) != Self::NO_OUTCOME {
                found.outcome = self.outcome(state);
                found.end = at;
            }
        }
        found.read_to = at;
        found
    }

    /// Whether the DFA, on reading this text, comes to the inside of something like a string or a
    /// comment, and has not left it for a match since.
    pub(super) fn stops_inside_text(&self, text: &str) -> bool {
        let is_inside = |state: usize| {
            let inside = self.next(state, b'x');
            inside != Self::NO_STATE
                && self.outcome(inside) == Self::NO_OUTCOME
                && [b'x', b' ', b'0'].iter().all(|&byte| self.next(inside, byte) == inside)
        };
        let mut state = Self::START;
        let mut has_entered = false;
        // A state in the middle of a character has no columns for ASCII.
        for character in text.chars() {
            for byte in character.encode_utf8(&mut [0; 4]).bytes() {
                state = self.next(state, byte);
            }
            has_entered =
                has_entered && self.outcome(state) == Self::NO_OUTCOME || is_inside(state);
        }
        has_entered
    }

    /// If no token matches at `start`, but the DFA reads at least one whole character there, the
    /// offset after the last whole character that it reads.
    pub(super) fn breaks_off(&self, text: &str, start: usize) -> Option<usize> {
        let found = self.longest_match(text.as_bytes(), start);
        if found.outcome != Self::NO_OUTCOME {
            return None;
        }
        (start + 1..=found.read_to).rfind(|&at| text.is_char_boundary(at))
    }
}
