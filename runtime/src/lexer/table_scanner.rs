//! Longest-match scanning from tables, in time linear in the text.
//!
//! To find the longest match, a DFA may read far past the end of the token and then fall back. With
//! the tokens `a` and `a+b`, each `a` of `aaaa…` is found only after reading to the end of the
//! text, which takes quadratic time. The cure is to remember *dead ends*: pairs of an offset and a
//! state from which the DFA reached no accepting state. A later token that arrives at a dead end
//! stops there (Reps, "'Maximal-munch' tokenization in linear time", 1998).
//!
//! Dead ends are recorded only after a long fall back, so that ordinary text pays nothing for them.

use alloc::vec::Vec;

use super::bytes::char_len_at;
use super::dfa::{LexerTables, Match};
use super::scanner::{Dfas, Lexeme, TextScanner};
use crate::map::Map;
use crate::tables::TokenKind;

/// Dead ends are recorded only at offsets that are multiples of this. That saves memory, and lets a
/// token read at most this many bytes more than it would otherwise.
const MEMO_SPACING: usize = 16;

/// A scanner that interprets a DFA's tables.
#[derive(Clone, Debug)]
pub struct TableScanner<'a> {
    pub(super) tables: LexerTables<'a>,
    /// Pairs of an offset and a state.
    dead_ends: Map<(usize, usize), ()>,
    /// No dead end lies beyond this offset.
    horizon: usize,
}

impl<'a> TableScanner<'a> {
    /// A scanner for one text.
    #[inline]
    pub const fn new(tables: LexerTables<'a>) -> Self {
        Self { tables, dead_ends: Map::new(), horizon: 0 }
    }

    /// Whether an earlier token read past `at` and fell back a long way. A scanner in code then
    /// leaves the token at `at` to this one, which knows the dead ends.
    #[inline]
    pub fn has_overrun(&self, at: usize) -> bool {
        at < self.horizon
    }

    /// [`TextScanner::scan`], for a token that a scanner in code gave up on.
    #[inline]
    pub fn rescan(&mut self, text: &str, start: usize) -> Lexeme {
        self.rescan_bytes(text.as_bytes(), start)
    }

    /// The same on bytes.
    #[cold]
    #[inline(never)]
    pub fn rescan_bytes(&mut self, bytes: &[u8], start: usize) -> Lexeme {
        self.scan_bytes(bytes, start)
    }

    #[inline]
    fn scan_bytes(&mut self, bytes: &[u8], mut start: usize) -> Lexeme {
        while start < bytes.len() {
            let Match { outcome, end, .. } = self.longest_match(bytes, start);
            if outcome == LexerTables::SKIP {
                start = end;
                continue;
            }
            return if outcome == LexerTables::NO_OUTCOME {
                Lexeme { kind: TokenKind::INVALID, start, end: start + char_len_at(bytes, start) }
            } else if outcome & LexerTables::MAY_BE_KEYWORD != 0 {
                let name = LexerTables::kind(outcome).0;
                Lexeme::new(self.tables.keywords.kind(bytes, start, end, name), start, end)
            } else {
                LexerTables::lexeme(outcome, start, end)
            };
        }
        Lexeme::empty(TokenKind::END, bytes.len())
    }

    #[inline]
    pub(super) fn may_begin(&self, byte: u8) -> bool {
        self.tables.next(LexerTables::START, byte) != LexerTables::NO_STATE
    }

    /// The end of the longest match.
    pub(super) fn longest(&mut self, bytes: &[u8], start: usize) -> Option<usize> {
        Some(self.longest_match(bytes, start).end).filter(|&end| end > start)
    }

    /// The same among the matches whose ends pass a test. It must be the same test in each call,
    /// because the dead ends depend on it.
    pub(super) fn longest_where(
        &mut self,
        bytes: &[u8],
        start: usize,
        passes: impl FnMut(usize) -> bool,
    ) -> Option<usize> {
        let found = self.match_with_memo(bytes, start, passes);
        self.record_dead_ends(bytes, start, &found);
        Some(found.end).filter(|&end| end > start)
    }

    #[inline]
    fn longest_match(&mut self, bytes: &[u8], start: usize) -> Match {
        let found = if self.has_overrun(start) {
            self.match_with_memo(bytes, start, |_| true)
        } else {
            self.tables.longest_match(bytes, start)
        };
        self.record_dead_ends(bytes, start, &found);
        found
    }

    /// The longest match whose end passes a test. It stops at any known dead end.
    #[cold]
    fn match_with_memo(
        &self,
        bytes: &[u8],
        start: usize,
        mut passes: impl FnMut(usize) -> bool,
    ) -> Match {
        let mut found = Match { outcome: LexerTables::NO_OUTCOME, end: start, read_to: start };
        let mut state = LexerTables::START;
        for (at, &byte) in (start + 1..).zip(&bytes[start..]) {
            state = self.tables.next(state, byte);
            if state == LexerTables::NO_STATE
                || (at % MEMO_SPACING == 0 && self.dead_ends.contains(&(at, state)))
            {
                break;
            }
            found.read_to = at;
            if self.tables.outcome(state) != LexerTables::NO_OUTCOME && passes(at) {
                found.outcome = self.tables.outcome(state);
                found.end = at;
            }
        }
        found
    }

    #[inline]
    fn record_dead_ends(&mut self, bytes: &[u8], start: usize, found: &Match) {
        if found.read_to - found.end > MEMO_SPACING {
            self.retrace(bytes, start, found.end, found.read_to);
        }
    }

    /// Runs the DFA again from `start`, and records the states between `end` and `read_to`.
    #[cold]
    fn retrace(&mut self, bytes: &[u8], start: usize, end: usize, read_to: usize) {
        if !self.has_overrun(start) {
            self.dead_ends.clear();
        }
        let mut state = LexerTables::START;
        for (at, &byte) in (start + 1..).zip(&bytes[start..read_to]) {
            state = self.tables.next(state, byte);
            if at > end && at % MEMO_SPACING == 0 {
                self.dead_ends.add((at, state), ());
            }
        }
        self.horizon = self.horizon.max(read_to);
    }
}

impl TextScanner for TableScanner<'_> {
    #[inline]
    fn scan(&mut self, text: &str, at: usize) -> Lexeme {
        self.scan_bytes(text.as_bytes(), at)
    }
}

impl Dfas for Vec<TableScanner<'_>> {
    #[inline]
    fn scan_with(&mut self, dfa: u32, bytes: &[u8], at: usize) -> Lexeme {
        self[dfa as usize].scan_bytes(bytes, at)
    }
}
