//! Builds deterministic pushdown automata for an exact grammar. The runtime's module `pushdown` has
//! the subset construction, because a parse may run that too.
//!
//! Each module uses only those above it:
//!
//! | module | gives |
//! | --- | --- |
//! | `singles`, `chains` | the items of one character, which a tree need not store |
//! | `routines` | the rules as sequences of reads, calls and events |
//! | `recursion` | which calls are jumps, and which rules need the stack |
//! | `program` | the program that the subset construction runs |
//! | `graph` | every state and move |
//! | `prune` | the same without the threads that are never preferred |
//! | `minimize` | the same with equal states merged |
//! | `tables` | the arrays that the runtime reads |
//! | `automata` | the automata that suit a grammar |
//! | `transitions` | the moves in those arrays, for an automaton in code |

mod automata;
mod chains;
mod graph;
mod minimize;
mod program;
mod prune;
mod recursion;
mod routines;
mod singles;
mod tables;
mod transitions;

pub(crate) use automata::Wanted;
pub use automata::{Automata, Automaton};
pub use program::ProgramTables;
pub use tables::{Column, PushdownTables};
pub use transitions::{ActionId, ListId, Transition};
