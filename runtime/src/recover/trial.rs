//! Trying tokens on a parser without changing it.

use alloc::collections::{BTreeSet, BinaryHeap};
use alloc::vec::Vec;
use core::cmp::Reverse;

use crate::TokenKind;
use crate::driver::{Action, Frame, LrTables, State};
use crate::lexer::Lexeme;

/// The most parses that a trial follows. Losing the others may cost it a repair, but no more.
const MAX_STACKS: usize = 8;
/// The most moves for one token, besides those that pop the shared stack.
const MAX_MOVES: usize = 400;
/// How much higher empty rules may make a stack before one token.
const MAX_GROWTH: usize = 48;
/// The most stacks that are looked at on the way to a lower one.
const MAX_SEARCHED: usize = 20_000;
/// The moves that all such searches for one repair may make, and how many more for each frame of
/// the shared stack. Only empty rules in cycles or hidden left recursion come near that.
const SEARCH_MOVES: (usize, usize) = (200_000, 2_000);

/// Some states on the first `kept` frames of a shared stack.
#[derive(Clone, Debug, Eq, Ord, PartialEq, PartialOrd)]
pub(crate) struct Stack {
    pub(crate) kept: usize,
    pub(crate) pushed: Vec<u32>,
}

impl Stack {
    /// Two stacks that share one by chance may cost a repair, but no more.
    fn fingerprint(&self) -> (usize, usize) {
        let mix = |hash: usize, &state: &u32| {
            (hash.rotate_left(5) ^ state as usize).wrapping_mul(0x9E37_79B9)
        };
        (self.kept, self.pushed.iter().fold(1, mix))
    }
}

pub(super) type Parses = Vec<Stack>;

pub(super) struct Trials<'a> {
    pub(super) tables: &'a LrTables<'a>,
    pub(super) shared: &'a [Frame],
}

impl Trials<'_> {
    pub(super) fn kinds(&self) -> impl Iterator<Item = TokenKind> + use<> {
        (1..self.tables.token_count).map(TokenKind)
    }

    fn top(&self, stack: &Stack) -> State {
        stack.pushed.last().map_or_else(|| self.shared[stack.kept - 1].state, |&state| State(state))
    }

    /// The parses that are left after a token.
    pub(super) fn after(&self, parses: &[Stack], kind: TokenKind) -> Parses {
        self.counting_moves(parses, kind).0
    }

    fn counting_moves(&self, parses: &[Stack], kind: TokenKind) -> (Parses, usize) {
        let action = |stack: &Stack| self.tables.action(self.top(stack), kind);
        let (mut open, mut highest) = (Vec::new(), MAX_GROWTH);
        for stack in parses {
            highest = highest.max(stack.pushed.len() + MAX_GROWTH);
            match action(stack) {
                Action::Fail => {}
                next => open.push((next, stack.clone())),
            }
        }
        let (mut left, mut moves) = (Parses::new(), 0);
        while let Some((next, mut stack)) =
            open.pop().filter(|_| moves < MAX_MOVES && left.len() < MAX_STACKS)
        {
            // Forks could multiply without end while the shared stack is popped.
            moves += usize::from(open.len() > MAX_STACKS);
            match next {
                _ if stack.pushed.len() > highest => {}
                Action::Fork(place) => {
                    for (at, action) in self.tables.fork(place).enumerate() {
                        open.insert(at, (action, stack.clone()));
                    }
                }
                Action::Reduce(production) => {
                    let len = self.tables.len(production);
                    moves += usize::from(len <= stack.pushed.len());
                    stack.kept -= len.saturating_sub(stack.pushed.len());
                    stack.pushed.truncate(stack.pushed.len().saturating_sub(len));
                    stack.pushed.push(self.tables.goto(self.top(&stack), production).0);
                    open.push((action(&stack), stack));
                }
                Action::Shift(State(state)) => {
                    stack.pushed.push(state);
                    if !left.contains(&stack) {
                        left.push(stack);
                    }
                }
                Action::Accept => left.push(stack),
                Action::Fail | Action::Peek(_) => {}
            }
        }
        (left, moves)
    }

    /// How many of some tokens can be read.
    pub(super) fn reach(&self, mut parses: Parses, lexemes: &[Lexeme]) -> usize {
        let mut read = |lexeme: &&Lexeme| {
            parses = self.after(&parses, lexeme.kind);
            !parses.is_empty()
        };
        lexemes.iter().take_while(&mut read).count()
    }

    /// A few tokens that close whatever is open on top of a stack, and the stack after them.
    /// `moves` counts those of all searches for this repair.
    pub(super) fn close_one(
        &self,
        from: &Stack,
        moves: &mut usize,
    ) -> Option<(Vec<TokenKind>, Stack)> {
        let height = |stack: &Stack| stack.kept + stack.pushed.len();
        let (mut open, mut seen) = (BinaryHeap::new(), BTreeSet::new());
        open.push(Reverse((0, Vec::new(), from.clone())));
        let max_moves = SEARCH_MOVES.0 + SEARCH_MOVES.1.saturating_mul(self.shared.len());
        while let Some(Reverse((_, word, stack))) =
            open.pop().filter(|_| seen.len() < MAX_SEARCHED && *moves < max_moves)
        {
            let parses = [stack];
            let mut after = |kind| {
                let (after, spent) = self.counting_moves(&parses, kind);
                // A fork copies the stack.
                *moves += spent * (1 + parses[0].pushed.len() / 32);
                after
            };
            if height(&parses[0]) < height(from) || !after(TokenKind::END).is_empty() {
                let [stack] = parses;
                return Some((word, stack));
            }
            for kind in self.kinds() {
                for next in after(kind) {
                    if seen.insert(next.fingerprint()) {
                        let cost = 2 * height(&next) + word.len();
                        open.push(Reverse((cost, [&word[..], &[kind]].concat(), next)));
                    }
                }
            }
        }
        None
    }
}
