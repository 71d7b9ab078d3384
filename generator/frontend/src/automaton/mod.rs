//! Finite and pushdown automata as a course writes them, with names for states and stack symbols.
//!
//! A parser is made from an automaton's grammar, which [`grammar_of`] gives. The subset construction
//! and minimisation run on the leaner automata of [`crate::regular`].

mod acceptance;
#[cfg(feature = "tools")]
mod determinism;
#[cfg(feature = "tools")]
mod edit;
mod machine;
mod names;
pub mod paths;
mod summaries;
mod to_grammar;

pub use crate::regular::automaton::StateId;
pub use acceptance::by_empty_stack;
#[cfg(feature = "tools")]
pub use acceptance::by_final_state;
pub use machine::{Automaton, Kind, Label, Move, MoveId, StackId};
pub use names::Names;
pub use paths::Paths;
pub use summaries::Summaries;
pub use to_grammar::{WrittenAutomaton, grammar_of, live_states};
