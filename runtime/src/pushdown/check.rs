//! Runs an automaton over a text.

use alloc::vec::Vec;

use super::tables::{Action, Automaton, Cell, Stop};
use crate::sink::Failure;
use crate::tables::Start;

/// Succeeds if the text is in the language.
pub(crate) fn accepts(automaton: impl Automaton, start: Start, text: &str) -> Result<(), Stop> {
    run(automaton, start, text, |_, _, _, _| Ok(())).map(drop)
}

/// The same, and gives back the automaton. `on_move` gets each move that has an action, with the
/// offsets before and after its character. A pop has no character.
#[inline(always)]
pub(super) fn run<A: Automaton>(
    mut automaton: A,
    start: Start,
    text: &str,
    mut on_move: impl FnMut(&A, Cell, usize, usize) -> Result<(), Failure>,
) -> Result<A, Stop> {
    let mut contexts = Vec::new();
    let mut state = automaton.start(start);
    let mut at = 0;
    loop {
        let (mut cell, length) = automaton.read(state, text, at)?;
        let mut before = at;
        at += length;
        while !cell.is_plain() {
            if cell == Cell::REJECT {
                return Err(Stop::Failed(Failure::SYNTAX));
            }
            let action = automaton.action(cell);
            if action.has(Action::REPEATS) {
                at = automaton.run_end(action.run, text, at);
            }
            on_move(&automaton, cell, before, at).map_err(Stop::Failed)?;
            if action.has(Action::PUSH) {
                contexts.push(action.context);
            }
            if action.has(Action::RUN) {
                at = automaton.run_end(action.run, text, at);
            }
            let Some(context) = contexts.pop_if(|_| action.has(Action::POP)) else { break };
            cell = automaton.pop(cell.state(), context)?;
            before = at;
        }
        if length == 0 {
            return Ok(automaton);
        }
        state = cell.state();
    }
}
