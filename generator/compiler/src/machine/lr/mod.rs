//! Bottom-up parsers: an LR(0) automaton with LALR(1) lookahead, refined where that conflicts.

pub mod automaton;
pub(crate) mod dangling;
pub(crate) mod greedy;
pub(crate) mod lalr;
mod loops;
mod ranking;
mod refine;
pub(crate) mod rewrite;
pub(crate) mod table;
pub(crate) mod yacc_defaults;

pub use automaton::{Automaton, Item, StateId};
pub(crate) use loops::loops;
#[cfg(feature = "tools")]
pub use refine::split_states;
pub use refine::{Refined, refine};
pub(crate) use refine::{
    decide_by_two_tokens, ruled_table, split_at_conflicts, split_by_followers,
};
pub use table::{Action, Cell, ConflictId, ContestedCell, Defaults, Ruling, Table};
