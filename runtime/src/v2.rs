//! What generated code calls beyond `v1`: the scanner interface that works on bytes and knows the
//! parser's state, and pushdown automata. The drivers of `v1` take a scanner of either interface.
//!
//! Checked-in parsers depend on the name and signature of everything here, so items are only ever
//! added.

pub use crate::lexer::{
    Body, Contexts, DfaList, Dfas, Input, Lent, Lookahead, Matcher, Matchers, Modal, Scanner,
    Steering, WordSlot, Words,
};
pub use crate::machine::Automaton;
pub use crate::pushdown::{Letters, Program, Pushdown, TreeWriter};
pub use crate::sink::{Event, Held};
pub use crate::steered::{Shadow, Steered};
pub use crate::tables::{Basis, Description, Descriptions, ParserState};
