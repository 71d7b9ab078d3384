//! The LL(k) parser, run from tables.
//!
//! It is recursive descent with its call stack on the heap. To parse a rule, it predicts an
//! alternative from the lookahead and runs that alternative's instructions. `Reduce` instructions
//! stand where an LR parser for the grammar as written would reduce, so the sink cannot tell that
//! the grammar was left-factored or lost its left recursion.

use alloc::vec::Vec;

use crate::lexer::{Input, Lexeme, Scanner};
use crate::sink::{Failure, Gap, Mark, Sink};
use crate::tables::{Instruction, LlTables, ParserState, Start, Tables};

/// Where to enter a predictive parser.
#[derive(Clone, Copy, Debug)]
pub struct Entry<'a> {
    /// The row of the rule to parse.
    pub row: u32,
    /// The marks of any symbols that were parsed before the rule, but that its reductions include.
    pub marks: &'a [Mark],
    /// The end of the last token read.
    pub last_end: usize,
}

/// Parses a whole text.
pub(crate) fn parse(
    tables: &Tables<'_>,
    start: Start,
    scanner: impl Scanner,
    text: &str,
    sink: &mut impl Sink,
) -> Result<(), Failure> {
    let entry = Entry { row: start.0, marks: &[], last_end: 0 };
    let end = parse_rule(tables, entry, scanner, text, sink)?;
    if end.next_start == text.len() { Ok(()) } else { Err(Failure::SYNTAX) }
}

/// Parses one rule, and returns where it ended.
pub(crate) fn parse_rule<K: Sink>(
    tables: &Tables<'_>,
    entry: Entry<'_>,
    mut scanner: impl Scanner,
    text: &str,
    sink: &mut K,
) -> Result<Gap, Failure> {
    let Some(ll) = &tables.ll else { return Err(Failure::SYNTAX) };
    // There is a mark for each symbol that an LR parser would have on its stack.
    let mut marks = entry.marks.to_vec();
    let mut return_addresses: Vec<usize> = Vec::new();
    let mut last_end = entry.last_end;
    let input = Input::of_text(text);
    let state = if last_end == 0 { ParserState::START } else { ParserState::UNKNOWN };
    let mut lookahead = scanner.next_token(input, last_end, state);
    let mut row = entry.row;
    loop {
        let target = match ll.prediction(row, lookahead.kind) {
            Instruction::Jump(target) => target,
            Instruction::Peek(row) => peek(ll, row, &mut scanner, input, lookahead)?,
            _ => return Err(Failure::SYNTAX),
        };
        let mut address = target as usize;
        // Run instructions up to the next call, which needs another prediction.
        row = loop {
            let instruction = ll.instruction(address);
            address += 1;
            match instruction {
                Instruction::Token(kind) if kind == lookahead.kind => {
                    if K::LISTENS {
                        marks.push(sink.mark(lookahead.start));
                        sink.token(kind, lookahead.start, lookahead.end);
                    }
                    last_end = lookahead.end;
                    lookahead = scanner.next_token(input, last_end, ll.parser_state(address - 1));
                }
                Instruction::Call(row) => {
                    return_addresses.push(address);
                    break row;
                }
                Instruction::TailCall(row) => break row,
                Instruction::Reduce(production) if K::LISTENS => {
                    let len = tables.symbols.len(production);
                    let mark = reduce_marks(&mut marks, len, sink.mark(lookahead.start));
                    sink.reduce(production, mark, Gap { last_end, next_start: lookahead.start })?;
                }
                Instruction::Reduce(_) => {}
                Instruction::Return => match return_addresses.pop() {
                    Some(caller) => address = caller,
                    None => return Ok(Gap { last_end, next_start: lookahead.start }),
                },
                _ => return Err(Failure::SYNTAX),
            }
        };
    }
}

/// Continues a prediction in the row of a `Peek`, with the tokens after `last`. Returns
/// the address of the alternative that they select.
fn peek(
    tables: &LlTables<'_>,
    mut row: u32,
    scanner: &mut impl Scanner,
    input: Input<'_>,
    mut last: Lexeme,
) -> Result<u32, Failure> {
    loop {
        last = scanner.next_token(input, last.end, ParserState::after(last.kind));
        match tables.prediction(row, last.kind) {
            Instruction::Jump(target) => return Ok(target),
            Instruction::Peek(next_row) => row = next_row,
            _ => return Err(Failure::SYNTAX),
        }
    }
}

/// Replaces the marks of the last `len` symbols with the mark of the rule they reduce to, and
/// returns it. That is the mark of the first symbol, or `here` if there is none.
#[inline]
fn reduce_marks(marks: &mut Vec<Mark>, len: usize, here: Mark) -> Mark {
    if len == 0 {
        marks.push(here);
        return here;
    }
    let first = marks.len() - len;
    marks.truncate(first + 1);
    marks[first]
}
