//! Finds a token by trying the grammar's tokens and skips one by one.
//!
//! This is the definition of what a steered lexer does, and the faster ways must agree with it:
//!
//! - A contextual token is tried only if the parser can take it.
//! - The longest match wins, and of equally long ones the first in the list.
//! - A keyword matches only as a whole word, and a name does not match a keyword.
//! - Where an `adjacent` use can come next and its token matches, no skip is tried.

use alloc::vec::Vec;
use core::cell::Cell;

use super::bytes::char_len_at;
use super::dfa::LexerTables;
use super::modes::ModeStack;
use super::nested::NestedMatcher;
use super::probe::Probe;
use super::scanner::{Input, Lexeme};
use super::steering::{Body, Lookahead, Matcher, Matchers};
use super::table_scanner::TableScanner;
use crate::tables::{TokenKind, Twins};

/// Tells whether the parser can take a token next.
pub(crate) type CanTake<'f> = &'f mut dyn FnMut(TokenKind) -> bool;

/// What becomes of text that none of the tried tokens matches.
#[derive(Clone, Copy, Eq, PartialEq)]
pub(crate) enum Unmatched {
    /// Its first character is an invalid token.
    Invalid,
    /// It is read as a token that the parser cannot take, if one matches. An error can then show a
    /// whole word, and recovery can skip one.
    Guess,
}

#[derive(Clone, Debug)]
pub(crate) struct OneByOne<'a> {
    contest: Contest<'a>,
    /// For each mode and each byte that a token has begun with, the matchers that can begin so.
    by_first_byte: Vec<Option<Vec<Matcher>>>,
}

/// Decides among the matchers at one place.
#[derive(Clone, Debug)]
struct Contest<'a> {
    matchers: Matchers<'a>,
    twins: Twins<'a>,
    /// One of each for each DFA of the matchers.
    scanners: Vec<TableScanner<'a>>,
    probes: Vec<Probe<'a>>,
    nested: NestedMatcher<'a>,
}

/// Where a match is to begin.
#[derive(Clone, Copy)]
struct Place<'p> {
    bytes: &'p [u8],
    start: usize,
    /// The matchers of the current mode that can begin with the byte there.
    matchers: &'p [Matcher],
    /// Whether nothing has been skipped since the last token.
    is_touching: bool,
}

impl<'p> Place<'p> {
    fn with(self, flag: u32) -> impl Iterator<Item = &'p Matcher> {
        self.matchers.iter().filter(move |matcher| matcher.is(flag))
    }

    /// A token has a matcher for each of the ways in which its alternatives look ahead.
    fn branches(self, token: &Matcher) -> impl Iterator<Item = &'p Matcher> {
        self.matchers.iter().filter(move |matcher| matcher.outcome == token.outcome)
    }
}

/// A matcher's outcome, and the end of its match.
type Found = (u32, usize);

impl<'a> OneByOne<'a> {
    pub(crate) fn new(matchers: Matchers<'a>, twins: Twins<'a>) -> Self {
        let dfas = || (0..).map_while(|index| matchers.dfas.dfa(index));
        let scanners = dfas().map(TableScanner::new).collect();
        let probes = dfas().map(Probe::new).collect();
        let nested = NestedMatcher::new(matchers.nfas);
        let contest = Contest { matchers, twins, scanners, probes, nested };
        Self { contest, by_first_byte: Vec::new() }
    }

    /// The token after the one that ends at `last_end`.
    pub(crate) fn next_token(
        &mut self,
        modes: &mut ModeStack<'_>,
        input: Input<'_>,
        last_end: usize,
        can_take: CanTake<'_>,
        unmatched: Unmatched,
    ) -> Lexeme {
        self.token_by(modes, input, last_end, &mut |contest, place| {
            let found = contest.best(place, can_take, &Cell::new(false));
            if found.is_none() && unmatched == Unmatched::Guess {
                contest.guess(place)
            } else {
                found
            }
        })
    }

    /// The same for a parser that may not know whether it can take a token. The search ends at the
    /// first such token, because what it would read after that may be long, and in vain.
    pub(crate) fn token_if_known(
        &mut self,
        modes: &mut ModeStack<'_>,
        input: Input<'_>,
        last_end: usize,
        ask: impl Fn(TokenKind) -> Option<bool>,
    ) -> Option<Lexeme> {
        let has_given_up = Cell::new(false);
        let mut can_take = |kind| {
            ask(kind).unwrap_or_else(|| {
                has_given_up.set(true);
                false
            })
        };
        let lexeme = self.token_by(modes, input, last_end, &mut |contest, place| {
            contest.best(place, &mut can_take, &has_given_up).filter(|_| !has_given_up.get())
        });
        (!has_given_up.get()).then_some(lexeme)
    }

    /// The likeliest token if nothing is known of the parser.
    pub(crate) fn guess_token(
        &mut self,
        modes: &mut ModeStack<'_>,
        input: Input<'_>,
        last_end: usize,
    ) -> Lexeme {
        self.token_by(modes, input, last_end, &mut Contest::guess)
    }

    /// The outcome and the end of the longest match in a mode, with every matcher tried.
    pub(super) fn longest_of_mode(
        &mut self,
        mode: u32,
        bytes: &[u8],
        start: usize,
    ) -> Option<Found> {
        let matchers = self.contest.matchers.of_mode(mode);
        let place = Place { bytes, start, matchers, is_touching: false };
        self.contest.longest(place, &mut |_| true).map(|(winner, end)| (winner.outcome, end))
    }

    fn token_by(
        &mut self,
        modes: &mut ModeStack<'_>,
        input: Input<'_>,
        last_end: usize,
        find: &mut dyn FnMut(&mut Contest<'a>, Place<'_>) -> Option<Found>,
    ) -> Lexeme {
        let bytes = input.bytes();
        let mut lexeme = modes.next_token(input, last_end, |mode, mut start| {
            let first_slot = 256 * mode as usize;
            if self.by_first_byte.len() <= first_slot {
                self.by_first_byte.resize(first_slot + 256, None);
            }
            while let Some(&byte) = bytes.get(start) {
                let matchers = self.by_first_byte[first_slot + usize::from(byte)]
                    .get_or_insert_with(|| self.contest.beginning_with(mode, byte));
                let place = Place { bytes, start, matchers, is_touching: start == last_end };
                match find(&mut self.contest, place) {
                    Some((LexerTables::SKIP, end)) => start = end,
                    Some((outcome, end)) => return LexerTables::lexeme(outcome, start, end),
                    None => {
                        let end = start + char_len_at(bytes, start);
                        return Lexeme { kind: TokenKind::INVALID, start, end };
                    }
                }
            }
            Lexeme::empty(TokenKind::END, bytes.len())
        });
        if lexeme.start == last_end {
            lexeme.kind = self.contest.twins.touching(lexeme.kind);
        }
        lexeme
    }
}

impl Contest<'_> {
    fn beginning_with(&self, mode: u32, byte: u8) -> Vec<Matcher> {
        let may_begin = |matcher: &Matcher| match matcher.body {
            Body::Dfa(dfa) => self.scanners[dfa as usize].may_begin(byte),
            Body::Nested(_) => true,
            Body::Literal(from, _) | Body::AnyCase(from, _) => {
                self.matchers.literals[from as usize].eq_ignore_ascii_case(&byte)
            }
        };
        self.matchers.of_mode(mode).iter().copied().filter(may_begin).collect()
    }

    fn best(
        &mut self,
        place: Place<'_>,
        can_take: CanTake<'_>,
        has_given_up: &Cell<bool>,
    ) -> Option<Found> {
        let twins = self.twins;
        let may_skip = !self.is_adjacent_due(place, can_take);
        let mut is_tried = |matcher: &Matcher| {
            let kind = LexerTables::kind(matcher.outcome);
            if has_given_up.get() {
                false
            } else if matcher.is(Matcher::CONTEXTUAL) {
                can_take(if place.is_touching { twins.touching(kind) } else { kind })
            } else {
                may_skip || !matcher.is(Matcher::SKIPPED)
            }
        };
        self.longest(place, &mut is_tried).map(|(winner, end)| (winner.outcome, end))
    }

    /// Whether an `adjacent` use keeps a skip from being tried. This is asked before any skip is
    /// run, because reading a long one in vain at each token would take quadratic time.
    fn is_adjacent_due(&mut self, place: Place<'_>, can_take: CanTake<'_>) -> bool {
        let twins = self.twins;
        let mut is_awaited = |matcher: &Matcher| {
            twins.probe(LexerTables::kind(matcher.outcome)).is_some_and(&mut *can_take)
        };
        place.is_touching
            && place.with(Matcher::SKIPPED).next().is_some()
            && self.longest(place, &mut is_awaited).is_some()
    }

    fn guess(&mut self, place: Place<'_>) -> Option<Found> {
        let (winner, end) = self.longest(place, &mut |matcher| !matcher.is(Matcher::CATCH_ALL))?;
        Some((winner.outcome, end))
    }

    /// Asking the parser costs more than comparing a literal, but less than running a DFA far.
    fn longest(
        &mut self,
        place: Place<'_>,
        is_tried: &mut dyn FnMut(&Matcher) -> bool,
    ) -> Option<(Matcher, usize)> {
        let mut best = None;
        let mut best_end = place.start;
        for matcher in place.matchers {
            let may_win = match matcher.body {
                Body::Dfa(_) | Body::Nested(_) => true,
                literal => self.literal_end(literal, place).is_some_and(|end| end > best_end),
            };
            if may_win
                && is_tried(matcher)
                && let Some(end) = self.match_end(matcher, place)
                && end > best_end
                && !self.breaks_keywords(matcher, place, end)
            {
                best = Some(*matcher);
                best_end = end;
            }
        }
        best.map(|matcher| (matcher, best_end))
    }

    /// The end of the longest match that passes the matcher's lookaheads.
    fn match_end(&mut self, matcher: &Matcher, place: Place<'_>) -> Option<usize> {
        let lookaheads = self.matchers.lookaheads(matcher);
        let Place { bytes, start, .. } = place;
        match matcher.body {
            Body::Dfa(dfa) if lookaheads.is_empty() => {
                self.scanners[dfa as usize].longest(bytes, start)
            }
            Body::Dfa(dfa) => {
                let passes = |end| passes(lookaheads, &mut self.probes, bytes, end);
                self.scanners[dfa as usize].longest_where(bytes, start, passes)
            }
            Body::Nested(entry) => self.nested.run(entry, bytes, start).end,
            literal => {
                let end = self.literal_end(literal, place)?;
                passes(lookaheads, &mut self.probes, bytes, end).then_some(end)
            }
        }
    }

    #[inline]
    fn literal_end(&self, body: Body, Place { bytes, start, .. }: Place<'_>) -> Option<usize> {
        let (Body::Literal(from, to) | Body::AnyCase(from, to)) = body else { return None };
        let literal = &self.matchers.literals[from as usize..to as usize];

        let end = start + literal.len();
        let found = bytes.get(start..end)?;
        let any_case = matches!(body, Body::AnyCase(..));
        (found == literal || any_case && found.eq_ignore_ascii_case(literal)).then_some(end)
    }

    /// Whether a match is a keyword that only begins a word, or a name whose word is a keyword.
    fn breaks_keywords(&mut self, matcher: &Matcher, place: Place<'_>, end: usize) -> bool {
        if matcher.is(Matcher::KEYWORD) {
            place.with(Matcher::NAME).any(|name| self.goes_on(name, place, end))
        } else if matcher.is(Matcher::NAME) {
            place.with(Matcher::KEYWORD).any(|keyword| match self.match_end(keyword, place) {
                Some(word_end) if word_end > end => {
                    place.branches(matcher).any(|it| self.match_end(it, place) == Some(word_end))
                }
                word_end => word_end == Some(end),
            })
        } else {
            false
        }
    }

    /// Whether a name's pattern has the word that ends at `end`, and the name matches more.
    fn goes_on(&mut self, name: &Matcher, place: Place<'_>, end: usize) -> bool {
        let Place { bytes, start, .. } = place;
        let Body::Dfa(dfa) = name.body else { return false };
        self.probes[dfa as usize].matches(&bytes[start..end])
            && place.branches(name).any(|branch| {
                let Body::Dfa(dfa) = branch.body else { return false };
                let lookaheads = self.matchers.lookaheads(branch);
                // The DFAs of a matcher's lookaheads come before its own.
                let (earlier, later) = self.probes.split_at_mut(dfa as usize);
                later[0]
                    .matches_past(bytes, start, end, |at| passes(lookaheads, earlier, bytes, at))
            })
    }
}

fn passes(lookaheads: &[Lookahead], probes: &mut [Probe<'_>], bytes: &[u8], at: usize) -> bool {
    lookaheads.iter().all(|&Lookahead { dfa, matches_end, is_negated }| {
        let is_found = if at == bytes.len() {
            matches_end
        } else {
            probes[dfa as usize].matches_past(bytes, at, at, |_| true)
        };
        is_found != is_negated
    })
}
