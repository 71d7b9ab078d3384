//! From an automaton as it is written to its grammar, or to an expression.

mod acceptance;
mod grammar;
mod paths;
mod summaries;

pub use acceptance::by_empty_stack;
#[cfg(feature = "tools")]
pub use acceptance::by_final_state;
pub use grammar::{grammar_of, live_states};
pub use paths::Paths;
pub use summaries::Summaries;
