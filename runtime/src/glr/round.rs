//! The inputs to one round of reductions, and the actions of a fork that it need not follow.
//!
//! With `S -> iS | iSeS | x`, after `iix` the parser is in the state `S -> iS• | iS•eS`. Before an
//! `e` it may shift, or *close* the inner `i` by reducing. Closing leads to the same state again,
//! now for the outer `i`, with the same choice. But whatever the outer `i` could go on with, the
//! inner could too, and both could be closed after that. So a parse that has closed a form in some
//! state only goes on closing if it comes to that state again before the next shift. No text is
//! lost, and an `e` no longer starts one parse for each `i` that lacks one.
//!
//! The generator finds the states for which this holds, and says whether the tree that `parse`
//! picks is among those that remain.

use crate::sink::Frame;
use crate::tables::{Action, LrTables, Production, State, TokenKind};

/// What a parse must not lose.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub(super) enum Goal {
    /// Whether the text is valid so far.
    Verdict,
    /// The tree in which earlier children take the most text.
    LongestTree,
    /// The tree that a backtracking parser finds first.
    FirstTree,
    AllTrees,
}

/// The state in which the last form within a symbol was closed, though it could have gone on.
#[derive(Clone, Copy, Debug, Eq, Hash, Ord, PartialEq, PartialOrd)]
pub(super) struct Opening(State);

impl Opening {
    pub(super) const NONE: Self = Self(State(u32::MAX));

    #[inline]
    pub(super) fn of(state: State) -> Self {
        Self(state)
    }
}

#[derive(Clone, Copy)]
pub(super) struct Round<'a> {
    pub(super) tables: &'a LrTables<'a>,
    pub(super) base: &'a [Frame],
    pub(super) lookahead: TokenKind,
    pub(super) goal: Goal,
}

impl Round<'_> {
    /// The action of a state. It is a fork only if the goal needs more than its shift.
    #[inline]
    pub(super) fn action(&self, state: State) -> Action {
        let action = self.tables.action(state, self.lookahead);
        if let Action::Fork(fork) = action
            && self.goal != Goal::AllTrees
            && let shift @ Action::Shift(_) = self.tables.resolution(fork)
        {
            return shift;
        }
        action
    }

    /// The reduction of a fork that closes a form, if the goal allows it to leave an opening.
    #[inline]
    pub(super) fn closing(&self, fork: u32) -> Option<Production> {
        let closing = self.tables.closing(fork)?;
        let is_allowed = match self.goal {
            Goal::Verdict => true,
            Goal::LongestTree => closing.keeps_longest_tree,
            Goal::FirstTree | Goal::AllTrees => false,
        };
        is_allowed.then_some(closing.production)
    }

    /// The only action to follow in a state that a symbol with this opening leads to, if the
    /// opening rules out the others.
    #[inline]
    pub(super) fn forced_closing(&self, state: State, opening: Opening) -> Option<Production> {
        if opening != Opening::of(state) {
            return None;
        }
        let Action::Fork(fork) = self.action(state) else { return None };
        self.closing(fork)
    }
}
