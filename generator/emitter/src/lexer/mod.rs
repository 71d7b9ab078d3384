//! Writes the lexer: its tables, a direct-coded scanner, and the cursor that coded parsers read.
//!
//! The code follows the DFA only where that needs no bookkeeping. It gives up where it would have
//! to back up by more than a byte, tell non-ASCII characters apart, or jump into the middle of a
//! loop. The table-driven scanner then reads that token again from its start.

mod context_tables;
mod cursor;
mod first_byte;
mod front;
mod graph;
mod plan;
mod scanner;
mod states;
mod tables;
#[cfg(test)]
mod tests;
mod words;

pub(crate) use context_tables::skips;
pub(crate) use front::{Front, parser_state};
pub(crate) use plan::LexerPlan;
pub(crate) use scanner::scanner;
pub(crate) use tables::tables;
