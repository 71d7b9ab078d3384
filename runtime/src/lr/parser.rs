//! The shift-reduce loop. At a conflict that more lookahead cannot resolve, it hands its stack to
//! the GLR parser, and takes it back once only one parse is left.

use alloc::vec;
use alloc::vec::Vec;

use crate::glr::{Glr, Resolution};
use crate::lexer::{Input, Lexeme, Scanner};
use crate::sink::{Failure, Frame, Gap, Sink};
use crate::tables::{Action, Loops, LrTables, ParserState, Reduction, Shortcut, Start, Tables};

/// Parses a whole text.
pub(crate) fn parse<K: Sink>(
    tables: &Tables<'_>,
    start: Start,
    scanner: impl Scanner,
    text: &str,
    sink: &mut K,
) -> Result<(), Failure> {
    let (lr, shortcuts) = (&tables.lr, tables.lr.shortcuts);
    let mut scanner = NotInlined(scanner);
    let mut glr = Glr::default();
    let input = Input::of_text(text);
    let mut state = start.state();
    let mut last_end = 0;
    // The frames above `top` are stale, and that at `top` is the one of `state`.
    let mut stack = vec![Frame::unmarked(state); 32];
    let mut top = 0;
    'tokens: loop {
        let lookahead = scanner.0.next_token(input, last_end, lr.parser_state(state));
        let gap = Gap { last_end, next_start: lookahead.start };
        state = loop {
            if top >= stack.len() {
                grow(&mut stack);
            }
            stack[top] = Frame { state, mark: sink.mark(lookahead.start) };
            match shortcuts.action(state, lookahead.kind) {
                Shortcut::Shift(target) => break target,
                Shortcut::Series { depth, rule, first } => {
                    let below = top - depth as usize;
                    if let Some(target) = shortcuts.goto(stack[below].state, rule) {
                        if K::LISTENS {
                            for offset in first.. {
                                let Reduction { production, depth, is_last } =
                                    shortcuts.reduction(offset);
                                sink.reduce(production, stack[top - depth as usize].mark, gap)?;
                                if is_last {
                                    break;
                                }
                            }
                        }
                        (state, top) = (target, below + 1);
                        continue;
                    }
                }
                Shortcut::None => {}
            }
            let action = match lr.action(state, lookahead.kind) {
                // Where reductions can loop, the GLR parser reads the whole text.
                _ if lr.loops != Loops::None => None,
                Action::Fork(fork) => only_action(lr, fork, &mut scanner, input, lookahead),
                action => Some(action),
            };
            match action {
                Some(Action::Shift(target)) => break target,
                Some(Action::Reduce(production)) => {
                    top -= lr.len(production);
                    sink.reduce(production, stack[top].mark, gap)?;
                    state = lr.goto(stack[top].state, production);
                    top += 1;
                }
                Some(Action::Accept) => return Ok(()),
                Some(Action::Fail | Action::Fork(_) | Action::Peek(_)) => {
                    return Err(Failure::SYNTAX);
                }
                None => {
                    stack.truncate(top + 1);
                    match glr.resolve(tables, &mut stack, &mut scanner, text, last_end, sink)? {
                        Resolution::Accepted => return Ok(()),
                        Resolution::Resume { state: resumed, last_end: end } => {
                            (state, last_end, top) = (resumed, end, stack.len());
                            continue 'tokens;
                        }
                    }
                }
            }
        };
        sink.token(lookahead.kind, lookahead.start, lookahead.end);
        last_end = lookahead.end;
        top += 1;
    }
}

#[cold]
fn grow(stack: &mut Vec<Frame>) {
    stack.extend([Frame::stateless(0); 8]);
}

/// A scanner in code is inlined wherever it is called. The rare callers share this one copy.
struct NotInlined<S>(S);

impl<S: Scanner> Scanner for NotInlined<S> {
    #[inline(never)]
    fn next_token(&mut self, input: Input<'_>, at: usize, state: ParserState) -> Lexeme {
        self.0.next_token(input, at, state)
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
