//! Trying tokens on a parser without changing it.
//!
//! Recovery makes thousands of trials for one error, so they must be cheap. A trial keeps a short
//! list of stacks, each laid over the parser's own, instead of a GSS. It is therefore approximate:
//! past the limits below it drops parses. That may cost a good repair, but never gives a wrong one.

use alloc::collections::BinaryHeap;
use alloc::vec::Vec;
use core::cmp::Reverse;

use crate::glr::Overlay;
use crate::lexer::Lexeme;
use crate::map::Map;
use crate::sink::Frame;
use crate::tables::{Action, LrTables, TokenKind};

/// The most parses that a trial follows.
const MAX_PARSES: usize = 8;
/// The most moves for one token, not counting reductions that pop frames of the base.
const MAX_MOVES: usize = 400;
/// How much reductions by empty productions may grow a stack before one token.
const MAX_GROWTH: usize = 48;
/// The most reductions that are made to compare two stacks.
const MAX_DEFAULT_REDUCTIONS: usize = 4;
/// The most stacks that one search for closing tokens visits.
const MAX_SEARCHED: usize = 20_000;
/// The moves that all such searches for one error may make, with `SEARCH_MOVES_PER_FRAME` more for
/// each frame of the base. Only grammars with cycles or hidden left recursion come near that.
const MAX_SEARCH_MOVES: usize = 200_000;
const SEARCH_MOVES_PER_FRAME: usize = 2_000;

/// The stacks of the parses that a trial follows.
pub(super) type Parses = Vec<Overlay>;

/// Runs trials on top of one parser's stack.
pub(super) struct Trials<'a> {
    pub(super) tables: &'a LrTables<'a>,
    pub(super) base: &'a [Frame],
}

impl Trials<'_> {
    /// The parses that are left after a token.
    pub(super) fn after(&self, parses: &[Overlay], kind: TokenKind) -> Parses {
        self.after_counting_moves(parses, kind).0
    }

    /// How many of the tokens the parses get through.
    pub(super) fn progress(&self, mut parses: Parses, lexemes: &[Lexeme]) -> usize {
        for (count, lexeme) in lexemes.iter().enumerate() {
            parses = self.after(&parses, lexeme.kind);
            if parses.is_empty() {
                return count;
            }
        }
        lexemes.len()
    }

    /// A few tokens that close the innermost construct on a stack, and the stack after them.
    ///
    /// This is a best-first search for a stack that is lower than `from`, or that can accept. It
    /// prefers low stacks and few tokens. It adds the moves that it makes to `moves`.
    pub(super) fn closing_tokens(
        &self,
        from: &Overlay,
        moves: &mut usize,
    ) -> Option<(Vec<TokenKind>, Overlay)> {
        let max_moves = MAX_SEARCH_MOVES + SEARCH_MOVES_PER_FRAME.saturating_mul(self.base.len());
        let mut seen = Map::new();
        let mut queue = BinaryHeap::new();
        queue.push(Reverse(((0, 0), Vec::new(), from.clone())));
        while seen.len() < MAX_SEARCHED
            && *moves < max_moves
            && let Some(Reverse((_, tokens, stack))) = queue.pop()
        {
            let mut after = |kind| {
                let (parses, spent) =
                    self.after_counting_moves(core::slice::from_ref(&stack), kind);
                // A conflict copies the stack, so moves on a tall one cost more.
                *moves += spent * (1 + stack.pushed.len() / 32);
                parses
            };
            if stack.height() < from.height() || !after(TokenKind::END).is_empty() {
                return Some((tokens, stack));
            }
            for kind in self.tables.token_kinds() {
                for next in after(kind) {
                    if seen.add(fingerprint(&next), ()) {
                        let cost = (2 * next.height() + tokens.len(), self.reduced_height(&next));
                        queue.push(Reverse((cost, [&tokens[..], &[kind]].concat(), next)));
                    }
                }
            }
        }
        None
    }

    /// The height of a stack after the reductions that need no particular token. Before the end of
    /// a block, `}` and a name make equally high stacks, but only the first closes anything.
    fn reduced_height(&self, stack: &Overlay) -> usize {
        let mut stack = stack.clone();
        for _ in 0..MAX_DEFAULT_REDUCTIONS {
            match self.tables.action(stack.top(self.base), TokenKind::INVALID) {
                Action::Reduce(production) => stack.reduce(self.tables, self.base, production),
                _ => break,
            }
        }
        stack.height()
    }

    /// The parses that are left after a token, and how many moves it took to find them.
    fn after_counting_moves(&self, parses: &[Overlay], kind: TokenKind) -> (Parses, usize) {
        let action_of = |stack: &Overlay| self.tables.action(stack.top(self.base), kind);
        let mut pending = Vec::new();
        let mut max_pushed = MAX_GROWTH;
        for stack in parses {
            max_pushed = max_pushed.max(stack.pushed.len() + MAX_GROWTH);
            let action = action_of(stack);
            if action != Action::Fail {
                pending.push((action, stack.clone()));
            }
        }

        let mut survivors = Parses::new();
        let mut moves = 0;
        while moves < MAX_MOVES
            && survivors.len() < MAX_PARSES
            && let Some((action, mut stack)) = pending.pop()
        {
            // Popping the base is free, so conflicts on the way down could multiply without end.
            if pending.len() > MAX_PARSES {
                moves += 1;
            }
            if stack.pushed.len() > max_pushed {
                continue;
            }
            match action {
                Action::Fork(fork) => {
                    // The branches wait behind all other work, so that none can use up the moves.
                    for (index, action) in self.tables.fork(fork).enumerate() {
                        pending.insert(index, (action, stack.clone()));
                    }
                }
                Action::Reduce(production) => {
                    if self.tables.len(production) <= stack.pushed.len() {
                        moves += 1;
                    }
                    stack.reduce(self.tables, self.base, production);
                    pending.push((action_of(&stack), stack));
                }
                Action::Shift(state) => {
                    stack.pushed.push(state);
                    if !survivors.contains(&stack) {
                        survivors.push(stack);
                    }
                }
                Action::Accept => survivors.push(stack),
                Action::Fail | Action::Peek(_) => {}
            }
        }
        (survivors, moves)
    }
}

/// A short stand-in for a stack. If two stacks share one by chance, the search misses one of them.
fn fingerprint(stack: &Overlay) -> (usize, usize) {
    let mut hash: usize = 1;
    for state in &stack.pushed {
        hash = (hash.rotate_left(5) ^ state.0 as usize).wrapping_mul(0x9E37_79B9);
    }
    (stack.kept, hash)
}
