//! Telling whether a text ends in the middle of a token or of skipped text.
//!
//! It does if a DFA reads on to the end of the text, and is then in a state that does not accept.
//! The outcomes that can be reached from that state are what more text could make of it.

use alloc::vec;
use alloc::vec::Vec;

use super::Lexer;
use super::dfa::LexerTables;
use super::modes::ModeStack;
use super::nested::NestedMatcher;
use super::one_by_one::CanTake;
use super::scanner::Lexeme;
use super::steering::{Body, Matcher, Matchers};
use crate::map::Map;
use crate::tables::{Start, TokenKind};

pub(crate) struct OpenEnd<'a> {
    bytes: &'a [u8],
    /// The matchers of a steered lexer.
    matchers: Option<Matchers<'a>>,
    /// The DFAs of those matchers, or else those of the modes.
    dfas: Vec<Watched<'a>>,
}

struct Watched<'a> {
    dfa: LexerTables<'a>,
    /// How far it has read. Running it again before that would take quadratic time.
    read_to: usize,
}

impl<'a> OpenEnd<'a> {
    pub(crate) fn new(lexer: &Lexer<'a>, text: &'a str) -> Self {
        let matchers = lexer.steering.map(|steering| steering.matchers);
        let watch = |dfa| Watched { dfa, read_to: 0 };
        let dfas = match matchers {
            Some(matchers) => (0..).map_while(|at| matchers.dfas.dfa(at)).map(watch).collect(),
            None => lexer.scanner(Start(0)).dfas().map(watch).collect(),
        };
        Self { bytes: text.as_bytes(), matchers, dfas }
    }

    /// Whether the text ends inside a skip, or a token that the parser can take, which begins at
    /// `lexeme` or in the skipped text before it.
    ///
    /// That skipped text begins at `last_end` in the mode `mode`. `modes` have read the lexeme.
    pub(crate) fn begins_at(
        &mut self,
        (last_end, mode): (usize, u32),
        lexeme: Lexeme,
        modes: &ModeStack<'_>,
        can_take: CanTake<'_>,
    ) -> bool {
        let mut is_wanted = |outcome: u32| {
            let kind = LexerTables::kind(outcome);
            outcome == LexerTables::SKIP || modes.is_skip_with_effect(kind) || can_take(kind)
        };
        if let Some(kind) = modes.never_closed {
            return is_wanted(kind.0);
        }
        let mut at = last_end;
        while at < lexeme.start {
            if self.is_open(mode, at, &mut is_wanted) {
                return true;
            }
            at = self.end_of_plain_skip(mode, at).unwrap_or(lexeme.start);
        }
        let has_changed_mode = lexeme.kind != TokenKind::INVALID && modes.has_effect(lexeme.kind);
        let mode = if has_changed_mode { mode } else { modes.current };
        self.is_open(mode, lexeme.start, &mut is_wanted)
    }

    fn end_of_plain_skip(&self, mode: u32, at: usize) -> Option<usize> {
        let Watched { dfa, read_to } = self.dfas.get(mode as usize)?;
        let found = self.matchers.is_none().then(|| dfa.longest_match(self.bytes, at))?;
        (found.outcome == LexerTables::SKIP && found.end >= *read_to).then_some(found.end)
    }

    fn is_open(&mut self, mode: u32, at: usize, is_wanted: &mut dyn FnMut(u32) -> bool) -> bool {
        let Self { bytes, matchers, dfas } = self;
        let Some(matchers) = matchers else {
            return dfas[mode as usize].open_outcomes(bytes, at).into_iter().any(is_wanted);
        };
        let rest = &bytes[at..];
        matchers.of_mode(mode).iter().any(|&Matcher { outcome, body, .. }| match body {
            Body::Dfa(dfa) => {
                let watched = &mut dfas[dfa as usize];
                let first = rest.first().map(|&byte| watched.dfa.next(LexerTables::START, byte));
                first.is_some_and(|state| state != LexerTables::NO_STATE)
                    && is_wanted(outcome)
                    && !watched.open_outcomes(bytes, at).is_empty()
            }
            Body::Nested(entry) => {
                !rest.is_empty()
                    && is_wanted(outcome)
                    && NestedMatcher::new(matchers.nfas).run(entry, bytes, at).is_cut_off
            }
            Body::Literal(from, to) | Body::AnyCase(from, to) => {
                let literal = &matchers.literals[from as usize..to as usize];
                let any_case = matches!(body, Body::AnyCase(..));
                (1..literal.len()).contains(&rest.len())
                    && (literal.starts_with(rest)
                        || any_case && literal[..rest.len()].eq_ignore_ascii_case(rest))
                    && is_wanted(outcome)
            }
        })
    }
}

impl Watched<'_> {
    /// What more text could make of a match that begins at `at` and is cut off by the end.
    fn open_outcomes(&mut self, bytes: &[u8], at: usize) -> Vec<u32> {
        if at < self.read_to {
            return Vec::new();
        }
        let dfa = self.dfa;
        let found = dfa.longest_match(bytes, at);
        self.read_to = found.read_to;
        if found.read_to < bytes.len() || found.end == bytes.len() {
            return Vec::new();
        }
        let last = bytes[at..].iter().fold(LexerTables::START, |state, &it| dfa.next(state, it));
        let mut seen = Map::new();
        seen.add(last, ());
        // Each state comes with the number of bytes that its character still lacks.
        let mut pending = vec![(last, 0)];
        let mut outcomes = Vec::new();
        while let Some((state, lacking)) = pending.pop() {
            if dfa.outcome(state) != LexerTables::NO_OUTCOME {
                outcomes.push(dfa.outcome(state));
            }
            for byte in 0..=u8::MAX {
                let still_lacking = match (lacking, byte) {
                    (0, 0..=0x7F) => 0,
                    (0, 0xC2..=0xF4) => byte.leading_ones() - 1,
                    (1.., 0x80..=0xBF) => lacking - 1,
                    _ => continue,
                };
                let target = dfa.next(state, byte);
                if target != LexerTables::NO_STATE && seen.add(target, ()) {
                    pending.push((target, still_lacking));
                }
            }
        }
        outcomes
    }
}
