//! The scanner of a lexer that has a DFA for each mode, or tokens that a user's function finishes.

use alloc::borrow::Cow;
use alloc::vec::Vec;

use super::dfa::LexerTables;
use super::modes::{Effect, ModeStack};
use super::recent::Recent;
use super::scanner::{Dfas, Input, Lexeme, Scanner, TextScanner};
use super::table_scanner::TableScanner;
use crate::tables::{ParserState, Start, TokenKind};

/// A grammar's further modes, and the effects of its tokens.
#[derive(Clone, Copy, Debug)]
pub struct Context<'a> {
    /// The DFAs of the modes after the first.
    modes: &'a [LexerTables<'a>],
    /// The kinds of token that have an effect, in ascending order.
    effects: &'a [(u32, Effect)],
    /// The kinds from this one on are skipped text.
    first_skipped: u32,
    start_modes: &'a [u32],
}

impl<'a> Context<'a> {
    /// The context of a grammar with no modes and no functions.
    pub(crate) const NONE: Context<'static> = Context::new(&[], &[], 0);

    /// Wraps the generator's tables.
    pub const fn new(
        modes: &'a [LexerTables<'a>],
        effects: &'a [(u32, Effect)],
        first_skipped: u32,
    ) -> Self {
        Self { modes, effects, first_skipped, start_modes: &[] }
    }

    /// Sets the mode in which a parse of each start rule begins.
    pub const fn with_start_modes(mut self, start_modes: &'a [u32]) -> Self {
        self.start_modes = start_modes;
        self
    }

    /// A scanner for one input, which runs `dfas` in place of the tables of the modes.
    #[inline]
    pub fn modal<D>(&self, start: Start, dfas: D) -> Modal<'a, D> {
        let modes = ModeStack::new(self.effects.into(), self.first_skipped, self.start_mode(start));
        Modal { dfas, modes, recent: Recent::EMPTY }
    }

    /// For a lexer with one mode: calls the function of a lexeme that `dfas` has just matched. Gives
    /// that token or, if it is skipped text, the next one.
    #[cold]
    #[inline(never)]
    pub fn finish(
        &self,
        dfas: &mut impl Dfas,
        input: Input<'_>,
        kind: TokenKind,
        start: usize,
        end: usize,
    ) -> Lexeme {
        let mut matched = Some(Lexeme { kind, start, end });
        let scan = |_, at| matched.take().unwrap_or_else(|| dfas.scan_with(0, input.bytes(), at));
        ModeStack::new(self.effects.into(), self.first_skipped, 0).next_token(input, start, scan)
    }
}

/// A source of scanners with a context. The generator owns its tables, so it has its own.
pub trait Lexing: core::fmt::Debug + Sync {
    /// A scanner for one text, given the DFA of the first mode.
    fn scanner<'s>(&'s self, first: LexerTables<'s>) -> ContextScanner<'s>;

    /// The mode in which a parse of a start rule begins.
    fn start_mode(&self, _: Start) -> u32 {
        0
    }
}

impl Lexing for Context<'_> {
    fn scanner<'s>(&'s self, first: LexerTables<'s>) -> ContextScanner<'s> {
        ContextScanner::new(first, self.modes.iter().copied(), self.effects, self.first_skipped)
    }

    #[inline]
    fn start_mode(&self, start: Start) -> u32 {
        self.start_modes.get(start.0 as usize).copied().unwrap_or(0)
    }
}

/// A scanner that follows the effects of tokens, and runs the DFA of the current mode.
#[derive(Clone, Debug)]
pub struct Modal<'a, D> {
    dfas: D,
    modes: ModeStack<'a>,
    recent: Recent,
}

impl<D: Dfas> Scanner for Modal<'_, D> {
    #[inline]
    fn next_token(&mut self, input: Input<'_>, at: usize, _: ParserState) -> Lexeme {
        if let Some(lexeme) = self.recent.find(at) {
            return lexeme;
        }
        let scan = |mode, at| self.dfas.scan_with(mode, input.bytes(), at);
        let lexeme = self.modes.next_token(input, at, scan);
        self.recent.push(lexeme);
        lexeme
    }
}

/// A [`Modal`] scanner that runs from tables. With no modes and no functions, it is just a
/// [`TableScanner`].
#[derive(Clone, Debug)]
pub struct ContextScanner<'a>(Modal<'a, Vec<TableScanner<'a>>>);

impl<'a> ContextScanner<'a> {
    /// A scanner for one text.
    pub fn new(
        first: LexerTables<'a>,
        others: impl Iterator<Item = LexerTables<'a>>,
        effects: &[(u32, Effect)],
        first_skipped: u32,
    ) -> Self {
        Self(Modal {
            dfas: core::iter::once(first).chain(others).map(TableScanner::new).collect(),
            modes: ModeStack::new(Cow::Owned(effects.to_vec()), first_skipped, 0),
            recent: Recent::EMPTY,
        })
    }

    pub(super) fn starting_in(mut self, mode: u32) -> Self {
        self.0.modes.current = mode;
        self
    }

    pub(super) fn into_modes(self) -> ModeStack<'a> {
        self.0.modes
    }

    pub(crate) fn modes(&self) -> &ModeStack<'a> {
        &self.0.modes
    }

    /// The DFA of each mode.
    pub(super) fn dfas(&self) -> impl Iterator<Item = LexerTables<'a>> {
        self.0.dfas.iter().map(|scanner| scanner.tables)
    }

    /// Whether it has no modes and no functions.
    #[inline]
    pub(super) fn is_plain(&self) -> bool {
        !self.0.modes.has_effects() && self.0.dfas.len() == 1
    }

    /// For each mode in which the whole of a text is one token, the kind of that token.
    pub(crate) fn kinds_in_any_mode(&self, text: &str) -> impl Iterator<Item = TokenKind> {
        let lexemes = self.0.dfas.iter().map(|mode| mode.clone().scan(text, 0));
        lexemes
            .filter(|lexeme| {
                lexeme.span().range() == (0..text.len()) && lexeme.kind != TokenKind::INVALID
            })
            .map(|lexeme| lexeme.kind)
    }
}

impl TextScanner for ContextScanner<'_> {
    #[inline]
    fn scan(&mut self, text: &str, at: usize) -> Lexeme {
        if self.is_plain() {
            return self.0.dfas[0].scan(text, at);
        }
        self.0.next_token(Input::of_text(text), at, ParserState::UNKNOWN)
    }
}
