//! A parser that builds nothing, and can be asked whether a token could come next.
//!
//! An LR parser with merged states or default reductions may reduce before it notices that a token
//! is wrong, and by then it has forgotten some of what else it could have taken. The recognizer
//! makes its reductions on an overlay, and keeps them only once the token is shifted. So the set of
//! tokens that it accepts at any point is exact.

use alloc::borrow::Cow;
use alloc::vec;
use alloc::vec::Vec;

use super::gss::{Gss, StackEntry};
use super::overlay::Overlay;
use super::round::{Goal, Round};
use crate::error::Error;
use crate::sink::Frame;
use crate::tables::{Action, Limits, Loops, LrTables, Start, State, TokenKind};

/// Only a question that takes more reductions than this is worth remembering.
const SHORT_DESCENT: usize = 16;
/// An overlay with more states than this is too costly to copy for each trial of a token.
const TALL_OVERLAY: usize = 64;

/// Whether an LR parser takes a token, or `None` if only the GSS can tell.
type Verdict = Option<bool>;

/// The one state on top of some frames of the stack, and a token.
type Question = (State, TokenKind);

#[derive(Clone)]
pub(crate) struct Recognizer<'a> {
    tables: &'a LrTables<'a>,
    /// The LR stack after the last token, or after the last one before a conflict if `is_forked`.
    stack: Vec<Frame>,
    /// What that stack becomes once the token last tried is shifted.
    pending: Overlay,
    /// Whether the parses are in the GSS.
    is_forked: bool,
    gss: Gss,
    /// A buffer for [`Gss::only_parse`].
    survivor: Vec<StackEntry>,
    /// What [`Self::could_take`] has found out, by the number of frames, for as long as those stay.
    answers: Vec<Vec<(Question, bool)>>,
}

impl<'a> Recognizer<'a> {
    pub(crate) fn new(tables: &'a LrTables<'a>, start: Start) -> Self {
        let stack = vec![Frame::unmarked(start.state())];
        let pending = Overlay::of(&stack);
        let (gss, survivor, answers) = Default::default();
        Self { tables, stack, pending, is_forked: false, gss, survivor, answers }
    }

    /// [`Self::can_take`] for a scanner, which may ask about a token at each place without ever
    /// shifting it. Reducing all of a right recursion each time would take quadratic time.
    pub(crate) fn could_take(&mut self, lookahead: TokenKind) -> bool {
        if self.is_forked || self.tables.loops != Loops::None {
            return self.can_take(lookahead);
        }
        self.clear_pending();
        if let Some(verdict) = (0..SHORT_DESCENT).find_map(|_| self.step(lookahead)) {
            return verdict.unwrap_or_else(|| self.can_take(lookahead));
        }
        let mut asked = Vec::new();
        let verdict = loop {
            if let [top] = self.pending.pushed[..] {
                let question = (top, lookahead);
                if let Some(known) = self.answers.get(self.pending.kept)
                    && let Some(&(_, answer)) = known.iter().find(|it| it.0 == question)
                {
                    break Some(answer);
                }
                asked.push((self.pending.kept, question));
            }
            if let Some(verdict) = self.step(lookahead) {
                break verdict;
            }
        };
        let Some(answer) = verdict else { return self.can_take(lookahead) };
        self.answers.resize_with(self.stack.len() + 1, Vec::new);
        for (kept, question) in asked {
            self.answers[kept].push((question, answer));
        }
        answer
    }

    /// Whether the token can come next.
    pub(crate) fn can_take(&mut self, lookahead: TokenKind) -> bool {
        if !self.is_forked {
            if let Some(verdict) = self.try_deterministically(lookahead) {
                return verdict;
            }
            self.gss.start(&self.stack);
            self.is_forked = true;
        }
        let round =
            Round { tables: self.tables, base: &self.stack, lookahead, goal: Goal::Verdict };
        self.gss.reduce::<false>(&round)
    }

    /// The states that its parses pass through before they shift a token that can come next.
    pub(crate) fn states_before(&mut self, lookahead: TokenKind) -> Vec<State> {
        self.can_take(lookahead);
        if self.is_forked {
            return self.gss.states_of_round();
        }
        self.clear_pending();
        let mut states = vec![self.pending.top(&self.stack)];
        while self.step(lookahead).is_none() {
            states.push(self.pending.top(&self.stack));
        }
        states
    }

    /// Shifts the token that `can_take` has just approved.
    pub(crate) fn shift(&mut self) {
        if self.is_forked {
            self.gss.shift();
            self.gss.drop_dead_vertices();
            if self.tables.loops != Loops::None || self.gss.is_worth_keeping() {
                return;
            }
            let Some(kept) = self.gss.only_parse(&mut self.survivor) else { return };
            self.pending.kept = kept;
            self.pending.pushed.clear();
            self.pending.pushed.extend(self.survivor.iter().rev().map(|entry| entry.state));
            self.is_forked = false;
        }
        self.answers.truncate(self.pending.kept + 1);
        self.stack.truncate(self.pending.kept);
        self.stack.extend(self.pending.pushed.iter().copied().map(Frame::unmarked));
    }

    /// At least one of the parses that are alive, and the stack that they lie on.
    pub(crate) fn some_parses(&self) -> (Cow<'_, [Frame]>, Vec<Overlay>) {
        let stack = &self.stack;
        let parses = if self.is_forked { self.gss.some_parses() } else { vec![Overlay::of(stack)] };
        match parses.iter().max_by_key(|parse| parse.pushed.len()) {
            Some(tallest) if tallest.pushed.len() > TALL_OVERLAY => {
                let base: Vec<_> = tallest.states(stack).map(Frame::unmarked).collect();
                let parses = parses.iter().map(|parse| parse.moved(stack, &base)).collect();
                (Cow::Owned(base), parses)
            }
            _ => (Cow::Borrowed(stack), parses),
        }
    }

    /// Fails if the GSS has passed a limit by the offset `at`.
    pub(crate) fn check_limits(&self, limits: &Limits, text: &str, at: usize) -> Result<(), Error> {
        self.gss.check_limits(limits, text, at)
    }

    fn try_deterministically(&mut self, lookahead: TokenKind) -> Verdict {
        if self.tables.loops != Loops::None {
            return None;
        }
        self.clear_pending();
        loop {
            if let Some(verdict) = self.step(lookahead) {
                return verdict;
            }
        }
    }

    fn clear_pending(&mut self) {
        self.pending.kept = self.stack.len();
        self.pending.pushed.clear();
    }

    /// Makes one move, and gives the verdict unless that was a reduction.
    #[inline]
    fn step(&mut self, lookahead: TokenKind) -> Option<Verdict> {
        match self.tables.action(self.pending.top(&self.stack), lookahead) {
            Action::Shift(state) => {
                self.pending.pushed.push(state);
                Some(Some(true))
            }
            Action::Reduce(production) => {
                self.pending.reduce(self.tables, &self.stack, production);
                None
            }
            Action::Accept => Some(Some(true)),
            Action::Fail => Some(Some(false)),
            Action::Fork(_) | Action::Peek(_) => Some(None),
        }
    }
}
