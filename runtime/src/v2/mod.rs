//! What generated code calls beyond `v1`: the scanner interface that works on bytes and knows the
//! parser's state, pushdown automata, paths as actions, and values of texts with faults. The drivers
//! of `v1` take a scanner of either interface.
//!
//! Checked-in parsers depend on the name and signature of everything here, so items are only ever
//! added.

mod paths;
mod serialize;
mod support;

pub use paths::{Constant, Converting, Nullary, parameters};
#[cfg(feature = "serde")]
pub use serde;
pub use support::{never_lexed, not_before, without_spans};

pub use crate::__serialize_as_field as serialize_as_field;
pub use crate::lexer::{
    Body, Contexts, DfaList, Dfas, Input, Lent, Lookahead, Matcher, Matchers, Modal, Scanner, Skip,
    Skips, Steering, Step, WordSlot, Words,
};
pub use crate::machine::{Automaton, Skipping, StaticSkipping};
pub use crate::own_tokens::{Carried, Extent};
pub use crate::pushdown::{Letters, Program, Pushdown, TreeWriter};
pub use crate::recovery::ValueStacks;
pub use crate::sink::{Event, Held};
pub use crate::steered::{Shadow, Steered};
pub use crate::tables::{
    Basis, Description, Descriptions, Order, ParserState, Shortcuts, unpack, unpack_outlines,
};
pub use crate::tree::{OutOfLine, only_child};
