//! Asking whether a match exists, in time linear in the text.
//!
//! A lookahead reads text that no token consumes, so the next token may read it again. With
//! `A ::= "a" &LONG` and `LONG ::= r"a+b"`, each `a` of `aaa…b` would read to the end. So the answer
//! is remembered along the way, whether it is yes or no.

use alloc::vec::Vec;

use super::dfa::LexerTables;
use crate::map::Map;

/// Answers are remembered at offsets that are multiples of this, and only after so many bytes.
const MEMO_SPACING: usize = 16;

#[derive(Clone, Debug)]
pub(super) struct Probe<'a> {
    tables: LexerTables<'a>,
    /// For an offset and a state, whether the DFA comes to a match from there.
    answers: Map<(usize, usize), bool>,
}

impl<'a> Probe<'a> {
    pub(super) fn new(tables: LexerTables<'a>) -> Self {
        Self { tables, answers: Map::new() }
    }

    /// Whether the whole of a word is a match.
    pub(super) fn matches(&self, word: &[u8]) -> bool {
        let next = |state, &byte| {
            Some(self.tables.next(state, byte)).filter(|&state| state != LexerTables::NO_STATE)
        };
        let end = word.iter().try_fold(LexerTables::START, next);
        end.is_some_and(|state| self.tables.outcome(state) != LexerTables::NO_OUTCOME)
    }

    /// Whether a match from `start` ends after the offset `past`, and passes a test there. It must
    /// be the same test in each call, because the answers depend on it.
    pub(super) fn matches_past(
        &mut self,
        bytes: &[u8],
        start: usize,
        past: usize,
        mut passes: impl FnMut(usize) -> bool,
    ) -> bool {
        let mut visited = Vec::new();
        let mut answer = false;
        let mut state = LexerTables::START;
        for (at, &byte) in (start + 1..).zip(&bytes[start..]) {
            state = self.tables.next(state, byte);
            if state == LexerTables::NO_STATE {
                break;
            }
            if at > past && self.tables.outcome(state) != LexerTables::NO_OUTCOME && passes(at) {
                answer = true;
                break;
            }
            if at > past + MEMO_SPACING && at % MEMO_SPACING == 0 {
                if let Some(&known) = self.answers.get(&(at, state)) {
                    answer = known;
                    break;
                }
                visited.push((at, state));
            }
        }
        for place in visited {
            self.answers.add(place, answer);
        }
        answer
    }
}
