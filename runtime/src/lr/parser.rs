//! The shift-reduce loop. At a conflict that more lookahead cannot resolve, it hands its stack to
//! the GLR parser, and takes it back once only one parse is left.

use alloc::vec::Vec;

use crate::glr::{Glr, Resolution};
use crate::lexer::{Input, Lexeme, Scanner};
use crate::sink::{Failure, Frame, Gap, Sink};
use crate::tables::{Action, Loops, LrTables, ParserState, Start, Tables};

/// Parses a whole text.
pub(crate) fn parse(
    tables: &Tables<'_>,
    start: Start,
    mut scanner: impl Scanner,
    text: &str,
    sink: &mut impl Sink,
) -> Result<(), Failure> {
    let lr = &tables.lr;
    let mut glr = Glr::default();
    let mut last_end = 0;
    let input = Input::of_text(text);
    let mut state = start.state();
    let mut lookahead = scanner.next_token(input, 0, lr.parser_state(state));
    let mut stack: Vec<Frame> = Vec::with_capacity(32);
    stack.push(Frame { state, mark: sink.mark(lookahead.start) });
    if lr.loops != Loops::None {
        // The loop below might reduce forever, so the GLR parser reads the whole text.
        glr.resolve(tables, &mut stack, &mut scanner, text, 0, sink)?;
        return Ok(());
    }
    let mut action = lr.action(state, lookahead.kind);
    loop {
        match action {
            Action::Shift(target) => {
                sink.token(lookahead.kind, lookahead.start, lookahead.end);
                last_end = lookahead.end;
                state = target;
                lookahead = scanner.next_token(input, last_end, lr.parser_state(state));
            }
            Action::Reduce(production) => {
                let depth = stack.len() - lr.len(production);
                let below = stack[depth - 1];
                stack.truncate(depth);
                sink.reduce(production, below.mark, Gap { last_end, next_start: lookahead.start })?;
                state = lr.goto(below.state, production);
            }
            Action::Accept => return Ok(()),
            Action::Fork(fork) => {
                if let Some(only) = only_action(lr, fork, &mut scanner, input, lookahead) {
                    action = only;
                    continue;
                }
                match glr.resolve(tables, &mut stack, &mut scanner, text, last_end, sink)? {
                    Resolution::Accepted => return Ok(()),
                    Resolution::Resume { state: top, last_end: end } => {
                        state = top;
                        last_end = end;
                    }
                }
                lookahead = scanner.next_token(input, last_end, lr.parser_state(state));
            }
            Action::Fail | Action::Peek(_) => return Err(Failure::SYNTAX),
        }
        stack.push(Frame { state, mark: sink.mark(lookahead.start) });
        action = lr.action(state, lookahead.kind);
    }
}

/// The one action of a fork that needs to be followed, if the tables and the tokens after
/// `last` can tell which it is.
fn only_action(
    tables: &LrTables<'_>,
    fork: u32,
    scanner: &mut impl Scanner,
    input: Input<'_>,
    mut last: Lexeme,
) -> Option<Action> {
    let mut action = tables.resolution(fork);
    if !matches!(action, Action::Shift(_) | Action::Peek(_)) {
        return None;
    }
    while let Action::Peek(row) = action {
        last = scanner.next_token(input, last.end, ParserState::after(last.kind));
        action = tables.peek(row, last.kind);
    }
    Some(action)
}
