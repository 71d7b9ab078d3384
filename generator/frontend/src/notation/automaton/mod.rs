//! Finite and pushdown automata, as equations, as instructions or as a table.

mod builder;
mod doubts;
pub mod fields;
mod lines;
#[cfg(feature = "tools")]
pub mod print;
mod read;
mod table;

pub(super) use read::{detect, read};
