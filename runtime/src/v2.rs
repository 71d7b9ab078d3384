//! The scanner interface that works on bytes and knows the parser's state. It adds to `v1`, whose
//! drivers take a scanner of either interface.
//!
//! Checked-in parsers depend on the name and signature of everything here, so items are only ever
//! added.

pub use crate::lexer::{
    Body, Contexts, DfaList, Dfas, Input, Lent, Lookahead, Matcher, Matchers, Modal, Scanner,
    Steering,
};
pub use crate::sink::{Event, Held};
pub use crate::steered::{Shadow, Steered};
pub use crate::tables::ParserState;
