//! Finds the preferred parse among those that an automaton follows, and reports it.
//!
//! Each move says where each thread of its next state comes from, and what that thread has to
//! report. While a state has several threads, its moves are only noted. Once a state has just one,
//! the notes are read backwards to find that thread's ancestors, and then forwards to report their
//! events. In `host = 1.5` and `day = 1979-05-27`, the first digit of the value is noted, and
//! the `.` or the `-` settles what it was. Most moves are from one thread to one, and need no note.

use alloc::vec::Vec;

use super::check;
use super::report::{Reporter, Target};
use super::tables::{Action, Automaton, Cell, Stop};
use crate::sink::Failure;
use crate::tables::Start;

/// Parses a whole text. If the automaton gives up, nothing has been reported.
#[inline]
pub(crate) fn parse<A: Automaton, T: Target>(
    automaton: A,
    start: Start,
    text: &str,
    target: T,
) -> (T, Result<(), Stop>) {
    let mut parser = Parser::new(target);
    let outcome = check::run(automaton, start, text, |automaton, cell, before, after| {
        parser.on_move(automaton, cell, before, after)
    });
    let outcome = outcome.and_then(|automaton| parser.settle(&automaton).map_err(Stop::Failed));
    (parser.reporter.target, outcome)
}

#[derive(Debug)]
pub(super) struct Parser<T> {
    pub(super) reporter: Reporter<T>,
    notes: Vec<Note>,
    /// While the notes are read backwards, the hole of each context that the thread is in.
    holes: Vec<u32>,
    /// How many contexts on the stack have several holes. Which of them a thread is in is not known
    /// before the pop, so until then even a single thread settles nothing.
    open_choices: usize,
}

/// A move that is not reported yet.
#[derive(Debug)]
struct Note {
    cell: Cell,
    /// The list of events, once the thread is known.
    events: Option<u32>,
    before: usize,
    after: usize,
}

impl<T: Target> Parser<T> {
    #[inline]
    pub(super) fn new(target: T) -> Self {
        Self {
            reporter: Reporter::new(target),
            notes: Vec::with_capacity(16),
            holes: Vec::new(),
            open_choices: 0,
        }
    }

    #[inline]
    pub(super) fn is_settled(&self) -> bool {
        self.notes.is_empty()
    }

    #[inline(always)]
    pub(super) fn on_move<A: Automaton>(
        &mut self,
        automaton: &A,
        cell: Cell,
        before: usize,
        after: usize,
    ) -> Result<(), Failure> {
        let action = automaton.action(cell);
        if !action.has(Action::ORIGINS) {
            return Ok(());
        }
        let is_single = A::IS_COMPLETE && action.width == 1;
        if is_single && self.is_settled() && !action.has(Action::ENTERS_HOLES) {
            let [_, events] = automaton.origin(action.origins);
            return self.reporter.report(automaton.events(events), before, after);
        }
        self.notes.push(Note { cell, events: None, before, after });
        self.open_choices += usize::from(action.has(Action::ENTERS_HOLES));
        self.open_choices -= usize::from(action.has(Action::LEAVES_HOLES));
        if is_single && self.open_choices == 0 { self.settle(automaton) } else { Ok(()) }
    }

    /// Reports the ancestors of the only thread.
    #[inline(never)]
    pub(super) fn settle(&mut self, automaton: &impl Automaton) -> Result<(), Failure> {
        let mut thread = 0;
        for note in self.notes.iter_mut().rev() {
            let action = automaton.action(note.cell);
            let hole = self.holes.pop_if(|_| action.has(Action::ENTERS_HOLES)).unwrap_or(0);
            let [source, label] = automaton.origin(action.origins + hole * action.width + thread);
            thread = source;
            if action.has(Action::LEAVES_HOLES) {
                self.holes.push(label);
            } else {
                note.events = Some(label);
            }
        }
        for note in &self.notes {
            if let Some(events) = note.events {
                self.reporter.report(automaton.events(events), note.before, note.after)?;
            }
        }
        self.notes.clear();
        Ok(())
    }
}
