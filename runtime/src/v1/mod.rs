//! What generated code and the generator call.
//!
//! Checked-in parsers depend on the name and signature of everything here, so items are only ever
//! added. Where the runtime's own name or signature differs, this module supplies the released one.

mod adapters;
mod imported;
mod support;

pub use alloc::vec::Vec;

pub use adapters::{Chooser, General, Lent, place_empty_rules, replay};
pub use imported::{
    ActionFunction, Candidate, Fitting, MAX_ACTION_ARGUMENTS, MatchedText, Returned, Takes,
    call_action,
};
pub use support::{IntoActionError, StackBase, StandardResult, append, first, pop, slice, uncover};

pub use crate::dfa::{DfaTables, is_one_token};
pub use crate::forest::{Choice, Level, NodeId, Sppf, Sppf as Packed};
pub use crate::glr::Resolution;
pub use crate::lexer::{
    Context, ContextScanner, END_BYTE, Effect, Finisher, KeywordSlot, Keywords, Lexeme,
    LexerTables, Lexing, MAX_RUN_RANGES, Run, TableScanner, TextScanner as Scanner, Tokens,
    ascii_ranges, byte_at, char_len_at, has_at, run_until, run_while,
};
pub use crate::ll::Entry;
pub use crate::lr::rewritten::Derivation;
pub use crate::machine::Machine;
pub use crate::sink::{Discard, Failure, Frame, Gap, Mark, Move, Recorder, Sink};
pub use crate::tables::{
    Action, Instruction, Limits, LlTables, Loops, LrTables, Names, Outline, Production, Rewritten,
    Rows, Shape, Start, State, Symbols,
};
pub use crate::text::{Quoted, Snippet as Marked};
pub use crate::tree::{Item, TreeBuilder, View};
