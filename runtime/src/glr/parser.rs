//! The GLR parser, as a helper of the LR parser and on its own.
//!
//! Most of a text is deterministic even where its grammar is not, so the GLR parser runs only from
//! a conflict until one parse is left. Elkhound alternates between the two in a like way (McPeak
//! and Necula, "Elkhound: A fast, practical GLR parser generator", 2004). Whatever that one parse
//! has on its stack is part of every tree of the text. So its subtrees are chosen and reported at
//! once, the GSS and the SPPF can be cleared, and the LR parser continues.

use alloc::vec::Vec;

use super::gss::{Gss, StackEntry};
use super::round::{Goal, Round};
use crate::forest::{Chooser, Forest};
use crate::lexer::{Input, Lexeme, Scanner};
use crate::sink::{Failure, Frame, Move, Sink, replay};
use crate::tables::{Loops, ParserState, Preference, Start, State, Tables};

/// How the GLR parser hands control back to the LR parser.
#[derive(Clone, Copy, Debug)]
pub enum Resolution {
    /// The whole text is parsed and reported.
    Accepted,
    /// One parse is left. The stack is that of this parse, but for the top frame.
    Resume {
        /// The state of the top frame, which the LR parser is to enter.
        state: State,
        /// The end of the last token read.
        last_end: usize,
    },
}

/// The GLR parser's buffers, kept from one conflict to the next. A new one allocates nothing.
#[derive(Debug, Default)]
pub(crate) struct Glr {
    gss: Gss,
    chooser: Chooser,
    /// The tokens shifted since the conflict, and the one after them.
    lexemes: Vec<Lexeme>,
    /// What the last parse has on top of the LR stack, from the top down.
    survivor: Vec<StackEntry>,
    moves: Vec<Move>,
}

impl Glr {
    /// Follows every parse from the state on top of `stack` until one is left, and reports that
    /// one.
    #[inline(never)]
    pub(crate) fn resolve<K: Sink>(
        &mut self,
        tables: &Tables<'_>,
        stack: &mut Vec<Frame>,
        scanner: &mut impl Scanner,
        text: &str,
        last_end: usize,
        sink: &mut K,
    ) -> Result<Resolution, Failure> {
        self.gss.start(stack);
        self.lexemes.clear();
        let input = Input::of_text(text);
        let top = stack[stack.len() - 1].state;
        let mut lookahead = scanner.next_token(input, last_end, tables.lr.parser_state(top));
        let goal = match tables.preference {
            _ if !K::LISTENS => Goal::Verdict,
            Preference::Longest => Goal::LongestTree,
            Preference::Ordered => Goal::FirstTree,
        };
        loop {
            let round = Round { tables: &tables.lr, base: stack, lookahead: lookahead.kind, goal };
            let is_alive = if K::LISTENS {
                self.gss.reduce::<true>(&round)
            } else {
                self.gss.reduce::<false>(&round)
            };
            if !is_alive {
                return Err(Failure::SYNTAX);
            }
            self.gss
                .check_limits(&tables.limits, text, lookahead.start)
                .map_err(Failure::with_error)?;
            if K::LISTENS {
                self.lexemes.push(lookahead);
            }
            if let Some(root) = self.gss.accepted() {
                self.survivor.clear();
                self.survivor.push(root);
                self.choose::<K>(tables, text, lookahead.start)?;
                // The sink may need the memory.
                self.gss = Gss::default();
                self.report(tables, last_end, stack, sink)?;
                return Ok(Resolution::Accepted);
            }

            self.gss.shift();
            self.gss.drop_garbage(tables);
            let shifted_end = lookahead.end;
            lookahead = scanner.next_token(input, shifted_end, ParserState::after(lookahead.kind));
            if tables.lr.loops == Loops::None
                && !self.gss.is_worth_keeping()
                && let Some(kept) = self.gss.only_parse(&mut self.survivor)
            {
                self.lexemes.push(lookahead);
                self.choose::<K>(tables, text, lookahead.start)?;
                self.report(tables, last_end, stack, sink)?;
                let state = self.restore_states(stack, kept);
                return Ok(Resolution::Resume { state, last_end: shifted_end });
            }
        }
    }

    /// Chooses a tree for each entry of the survivor, from left to right. `at` is the offset that the
    /// parse has reached.
    #[inline]
    fn choose<K: Sink>(
        &mut self,
        tables: &Tables<'_>,
        text: &str,
        at: usize,
    ) -> Result<(), Failure> {
        if !K::LISTENS {
            return Ok(());
        }
        self.gss.unfold(&self.survivor, tables);
        self.gss.check_limits(&tables.limits, text, at).map_err(Failure::with_error)?;
        self.moves.clear();
        let children = self.survivor.iter().rev().map(|entry| entry.child);
        self.chooser.choose_each(tables, &self.gss.sppf, children, &mut self.moves);
        Ok(())
    }

    /// Reports the chosen trees.
    #[inline]
    fn report<K: Sink>(
        &mut self,
        tables: &Tables<'_>,
        last_end: usize,
        stack: &mut Vec<Frame>,
        sink: &mut K,
    ) -> Result<(), Failure> {
        if !K::LISTENS {
            return Ok(());
        }
        replay(&tables.lr, &self.moves, &self.lexemes, last_end, stack, sink)
    }

    /// Gives the frames above the first `kept` the survivor's states, which a replay leaves out.
    /// The top state is returned instead, because the LR parser pushes that frame itself.
    #[inline]
    fn restore_states(&self, stack: &mut Vec<Frame>, kept: usize) -> State {
        stack.resize(kept + self.survivor.len() - 1, Frame::stateless(0));
        for (frame, entry) in stack[kept..].iter_mut().zip(self.survivor.iter().rev()) {
            frame.state = entry.state;
        }
        self.survivor[0].state
    }
}

/// Follows every parse through the whole text.
pub(crate) fn parse_all<'i>(
    tables: &Tables<'i>,
    start: Start,
    mut scanner: impl Scanner,
    text: &'i str,
) -> Result<Forest<'i>, Failure> {
    let base = [Frame::unmarked(start.state())];
    let mut gss = Gss::default();
    gss.start(&base);
    let mut lexemes = Vec::new();
    let input = Input::of_text(text);
    let mut lookahead = scanner.next_token(input, 0, ParserState::START);
    loop {
        let round = Round {
            tables: &tables.lr,
            base: &base,
            lookahead: lookahead.kind,
            goal: Goal::AllTrees,
        };
        if !gss.reduce::<true>(&round) {
            return Err(Failure::SYNTAX);
        }
        gss.check_limits(&tables.limits, text, lookahead.start).map_err(Failure::with_error)?;
        lexemes.push(lookahead);
        if let Some(root) = gss.accepted() {
            return Ok(Forest::from_sppf(*tables, text, gss.sppf, root.child, lexemes));
        }
        gss.shift();
        gss.drop_garbage(tables);
        lookahead = scanner.next_token(input, lookahead.end, ParserState::after(lookahead.kind));
    }
}
