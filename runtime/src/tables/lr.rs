//! An LR automaton as data: the action and goto tables.
//!
//! A cell of the action table that has a conflict is called a *fork*. It points into a side table
//! that lists all its actions, and says whether something simpler than GLR can choose among them.

use super::parser_state::ParserState;
use super::rows::Rows;
use super::shortcuts::Shortcuts;
use super::spans::ColumnSpan;
use super::symbols::{Production, TokenKind};

/// A state of an LR automaton. The initial states of the start rules come first.
#[derive(Clone, Copy, Debug, Eq, Hash, Ord, PartialEq, PartialOrd)]
pub struct State(pub u32);

/// What an LR parser does in one state on one token.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum Action {
    /// Reject the text.
    Fail,
    /// Shift the token and enter this state.
    Shift(State),
    /// Reduce by this production.
    Reduce(Production),
    /// Accept the text.
    Accept,
    /// There is a conflict. Its actions are listed at this offset in the table of forks.
    Fork(u32),
    /// Look up one more token of lookahead in this row.
    Peek(u32),
}

impl Action {
    /// The action as a table entry.
    pub fn encode(self) -> u32 {
        let (operation, operand) = match self {
            Self::Fail => (0, 0),
            Self::Shift(state) => (1, state.0),
            Self::Reduce(production) => (2, production.0),
            Self::Accept => (3, 0),
            Self::Fork(offset) => (4, offset),
            Self::Peek(row) => (5, row),
        };
        operand << 3 | operation
    }

    #[inline]
    fn decode(entry: u32) -> Self {
        let operand = entry >> 3;
        match entry & 7 {
            1 => Self::Shift(State(operand)),
            2 => Self::Reduce(Production(operand)),
            3 => Self::Accept,
            4 => Self::Fork(operand),
            5 => Self::Peek(operand),
            _ => Self::Fail,
        }
    }
}

/// Whether an LR parser could reduce forever without shifting a token.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum Loops {
    /// It cannot, so an ordinary LR stack is safe.
    None,
    /// The grammar has hidden left recursion, as in `s ::= a s "x"` where `a` is nullable.
    /// Any left recursion counts as such if trees are chosen in order, which needs the whole forest.
    Hidden,
    /// The grammar has a cycle: some rule derives itself.
    Cycles,
}

/// The reduction of a fork that ends a form which could go on, as an `if` could with an `else`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Closing {
    pub(crate) production: Production,
    /// Whether `resolve = "longest"` lets an inner form go on rather than an outer one.
    pub(crate) keeps_longest_tree: bool,
}

/// The tables of an LR automaton.
#[derive(Clone, Copy, Debug)]
pub struct LrTables<'a> {
    /// A column for each kind of token, and a row for each state and for each `Peek`.
    actions: Rows<'a>,
    /// A row for each rule, and a column for each state.
    gotos: Rows<'a>,
    /// For each production, its rule and its number of symbols.
    productions: &'a [[u32; 2]],
    /// For each fork, its [resolution](Self::resolution), the number of its actions, and the
    /// actions. If the resolution is a reduction, one more entry completes its [`Closing`].
    /// After those come the lists of spans.
    forks: &'a [u32],
    /// The number of kinds of token, counting the end of the input.
    token_count: u32,
    pub(crate) loops: Loops,
    /// For each state, its context for the scanner.
    contexts: &'a [u32],
    pub(crate) shortcuts: Shortcuts<'a>,
}

impl<'a> LrTables<'a> {
    /// Wraps the generator's tables.
    pub const fn new(
        actions: Rows<'a>,
        gotos: Rows<'a>,
        productions: &'a [u32],
        forks: &'a [u32],
        token_count: u32,
        loops: Loops,
    ) -> Self {
        let productions = productions.as_chunks().0;
        Self {
            actions,
            gotos,
            productions,
            forks,
            token_count,
            loops,
            contexts: &[],
            shortcuts: Shortcuts::NONE,
        }
    }

    /// Adds what a scanner that the parser steers is told in each state.
    pub const fn with_contexts(mut self, contexts: &'a [u32]) -> Self {
        self.contexts = contexts;
        self
    }

    /// Adds what makes a parser that runs from these tables faster.
    pub const fn with_shortcuts(mut self, shortcuts: Shortcuts<'a>) -> Self {
        self.shortcuts = shortcuts;
        self
    }

    #[inline]
    pub(crate) fn parser_state(&self, state: State) -> ParserState {
        ParserState::listed(self.contexts, state.0 as usize)
    }

    #[inline]
    pub(crate) fn action(&self, state: State, lookahead: TokenKind) -> Action {
        self.peek(state.0, lookahead)
    }

    /// The action that a further token of lookahead selects in the row of a `Peek`.
    #[inline]
    pub(crate) fn peek(&self, row: u32, lookahead: TokenKind) -> Action {
        let entry = self.actions.get(row, lookahead.0);
        match Action::decode(entry) {
            Action::Fail if ColumnSpan::is_list(entry) => {
                Action::decode(ColumnSpan::look_up(self.forks, entry, lookahead.0))
            }
            action => action,
        }
    }

    /// The state to enter after a reduction by `production` has uncovered `state`.
    #[inline]
    pub(crate) fn goto(&self, state: State, production: Production) -> State {
        State(self.gotos.get(self.rule(production), state.0))
    }

    /// The number of the rule on the production's left side.
    #[inline]
    pub(crate) fn rule(&self, production: Production) -> u32 {
        self.productions[production.0 as usize][0]
    }

    /// The number of symbols on the production's right side.
    #[inline]
    pub(crate) fn len(&self, production: Production) -> usize {
        self.productions[production.0 as usize][1] as usize
    }

    /// All the actions of a fork.
    #[inline]
    pub(crate) fn fork(&self, offset: u32) -> impl Iterator<Item = Action> + use<'a> {
        let offset = offset as usize;
        let count = self.forks[offset + 1] as usize;
        self.forks[offset + 2..][..count].iter().map(|&entry| Action::decode(entry))
    }

    /// How to get past a fork without following all its actions.
    ///
    /// - `Peek`: more lookahead selects one action.
    /// - `Shift`: the tree that `parse` picks always shifts here, so only a forest needs the
    ///   others.
    /// - `Reduce`: there is no such way, but the fork has a [closing](Self::closing).
    /// - `Fail`: there is no such way.
    #[inline]
    pub(crate) fn resolution(&self, offset: u32) -> Action {
        Action::decode(self.forks[offset as usize])
    }

    #[inline]
    pub(crate) fn closing(&self, offset: u32) -> Option<Closing> {
        let Action::Reduce(production) = self.resolution(offset) else { return None };
        let offset = offset as usize;
        let count = self.forks[offset + 1] as usize;
        Some(Closing { production, keeps_longest_tree: self.forks[offset + 2 + count] != 0 })
    }

    /// Every kind of token, without the end of the input.
    pub(crate) fn token_kinds(&self) -> impl Iterator<Item = TokenKind> + use<> {
        (1..self.token_count).map(TokenKind)
    }

    /// Whether a kind is among the [`token_kinds`](Self::token_kinds).
    #[inline]
    pub(crate) fn has_token(&self, kind: TokenKind) -> bool {
        (1..self.token_count).contains(&kind.0)
    }
}
