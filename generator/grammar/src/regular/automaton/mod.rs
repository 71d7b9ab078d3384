//! Finite automata over any numbered alphabet, with any kind of outcome.

mod dfa;
mod minimal;
mod minimize;
mod nfa;
mod subset;

pub use dfa::{Dfa, Letter, State, StateId};
pub use nfa::{LetterSetId, Nfa, Node, NodeId};
