//! The tables of a lexer that longest match alone cannot run: one with contextual tokens,
//! `adjacent`, or lookahead at the end of a token. The module `steered` says how they are used.

use super::dfa::LexerTables;
use super::nested::{Nfas, Step};
use crate::tables::{ParserState, TokenKind};

/// A list of DFAs. The generator owns its tables, so it has its own.
pub trait DfaList: core::fmt::Debug + Sync {
    /// The DFA at an index, or `None` past the last.
    fn dfa(&self, index: usize) -> Option<LexerTables<'_>>;
}

impl<const N: usize> DfaList for [LexerTables<'_>; N] {
    fn dfa(&self, index: usize) -> Option<LexerTables<'_>> {
        self.get(index).copied()
    }
}

/// How a [`Matcher`] finds its text.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum Body {
    /// The bytes between these offsets of the literals.
    Literal(u32, u32),
    /// The same in either case of the ASCII letters.
    AnyCase(u32, u32),
    /// The DFA at this index.
    Dfa(u32),
    /// The NFA that begins at the step with this index.
    Nested(u32),
}

/// One token or skip of one mode, to be matched by itself.
#[derive(Clone, Copy, Debug)]
pub struct Matcher {
    /// As in [`LexerTables`].
    pub outcome: u32,
    /// What it matches.
    pub body: Body,
    /// Any of the constants of this type.
    pub flags: u32,
    /// Where its [`Lookahead`]s start and end in the list of all.
    pub lookaheads: [u32; 2],
}

impl Matcher {
    /// It is tried only where the parser can take it.
    pub const CONTEXTUAL: u32 = 1;
    /// `%keywords` names it.
    pub const NAME: u32 = 1 << 1;
    /// It is a literal that such a name matches.
    pub const KEYWORD: u32 = 1 << 2;
    /// It matches too much to be a good guess for text that the parser cannot take.
    pub const CATCH_ALL: u32 = 1 << 3;
    /// It is a skip, with or without an effect.
    pub const SKIPPED: u32 = 1 << 4;

    #[inline]
    pub(super) fn is(&self, flag: u32) -> bool {
        self.flags & flag != 0
    }
}

/// A test of the text after a match.
#[derive(Clone, Copy, Debug)]
pub struct Lookahead {
    /// The index of the DFA for the texts that it looks for.
    pub dfa: u32,
    /// Whether it also looks for the end of the input.
    pub matches_end: bool,
    /// Whether it passes if it does not find what it looks for.
    pub is_negated: bool,
}

/// Each token and skip of a grammar, to be matched one by one.
#[derive(Clone, Copy, Debug)]
pub struct Matchers<'a> {
    /// Mode by mode, and in order of priority.
    list: &'a [Matcher],
    /// Where each mode's matchers start, and where the last one's end.
    mode_bounds: &'a [u32],
    pub(super) literals: &'a [u8],
    pub(super) dfas: &'a dyn DfaList,
    lookaheads: &'a [Lookahead],
    pub(super) nfas: Nfas<'a>,
}

impl<'a> Matchers<'a> {
    /// Wraps the generator's tables.
    pub const fn new(
        list: &'a [Matcher],
        mode_bounds: &'a [u32],
        literals: &'a [u8],
        dfas: &'a dyn DfaList,
        lookaheads: &'a [Lookahead],
    ) -> Self {
        let nfas = Nfas { steps: &[], ranges: &[] };
        Self { list, mode_bounds, literals, dfas, lookaheads, nfas }
    }

    /// Adds the NFAs of the tokens that nest.
    pub const fn with_nfas(mut self, steps: &'a [Step], ranges: &'a [(char, char)]) -> Self {
        self.nfas = Nfas { steps, ranges };
        self
    }

    pub(super) fn of_mode(&self, mode: u32) -> &'a [Matcher] {
        let mode = mode as usize;
        &self.list[self.mode_bounds[mode] as usize..self.mode_bounds[mode + 1] as usize]
    }

    pub(super) fn lookaheads(&self, matcher: &Matcher) -> &'a [Lookahead] {
        let [start, end] = matcher.lookaheads;
        &self.lookaheads[start as usize..end as usize]
    }
}

/// What is known in each context of the tokens that the parser can take.
#[derive(Clone, Copy, Debug)]
pub struct Contexts<'a> {
    /// For each context, the number of its DFA and then its three [`Set`]s as bits.
    rows: &'a [u64],
    words_per_set: usize,
    /// For each kind of token, its bit in a [`ParserState`]. It is 0 if the token never needs a
    /// second look, and all ones if there was no bit left for it.
    bits: &'a [u64],
}

/// The sets of tokens in a context's row.
#[derive(Clone, Copy)]
enum Set {
    /// If the context's DFA finds one of these, no other token can be the one to parse.
    Trusted,
    /// The parser can take these, whatever is on its stack.
    Sure,
    /// It can take no others.
    Possible,
}

impl<'a> Contexts<'a> {
    /// The number of the DFA of a context that has none.
    pub const NO_DFA: u32 = u32::MAX;

    /// Wraps the generator's tables.
    pub const fn new(rows: &'a [u64], bits: &'a [u64]) -> Self {
        Self { rows, words_per_set: bits.len().div_ceil(64), bits }
    }

    /// Whether a token that the context's DFA has found needs no second look.
    #[inline]
    pub fn trusts(&self, state: ParserState, kind: TokenKind) -> bool {
        self.bits
            .get(kind.0 as usize)
            .is_some_and(|&bit| bit & !state.bits == 0 || self.contains(state, Set::Trusted, kind))
    }

    #[inline]
    pub(crate) fn dfa(&self, state: ParserState) -> u32 {
        self.rows[self.row(state)] as u32
    }

    /// Whether a parser's scanner should try a token, or `None` if only the whole stack can tell.
    pub(crate) fn should_try(&self, state: ParserState, kind: TokenKind) -> Option<bool> {
        self.can_take(state, kind).or(self.contains(state, Set::Trusted, kind).then_some(true))
    }

    /// Whether the parser can take a token, or `None` if its state does not tell.
    pub(crate) fn can_take(&self, state: ParserState, kind: TokenKind) -> Option<bool> {
        let bit = self.bits[kind.0 as usize];
        if state.bits & ParserState::EXACT != 0 && bit.is_power_of_two() {
            return Some(state.bits & bit != 0);
        }
        let is_sure = self.contains(state, Set::Sure, kind);
        (is_sure == self.contains(state, Set::Possible, kind)).then_some(is_sure)
    }

    #[inline]
    fn contains(&self, state: ParserState, set: Set, kind: TokenKind) -> bool {
        let kind = kind.0 as usize;
        let word = self.row(state) + 1 + set as usize * self.words_per_set + kind / 64;
        self.rows[word] >> (kind % 64) & 1 == 1
    }

    /// A lexer that never asks the parser has only the first row.
    #[inline]
    fn row(&self, state: ParserState) -> usize {
        let row = state.context as usize * (1 + 3 * self.words_per_set);
        if row < self.rows.len() { row } else { 0 }
    }
}

/// All the tables of a steered lexer.
#[derive(Clone, Copy, Debug)]
pub struct Steering<'a> {
    pub(crate) matchers: Matchers<'a>,
    pub(crate) contexts: Contexts<'a>,
    /// Whether any token depends on what the parser can take.
    pub(crate) asks_parser: bool,
}

impl<'a> Steering<'a> {
    /// Wraps the generator's tables.
    pub const fn new(matchers: Matchers<'a>, contexts: Contexts<'a>, asks_parser: bool) -> Self {
        Self { matchers, contexts, asks_parser }
    }
}
