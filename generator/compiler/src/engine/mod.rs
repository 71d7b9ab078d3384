//! Chooses the engine for a grammar, and explains the choice.
//!
//! A new engine gets its construction in a module of `crate::machine`, a field in `Machine` and a
//! place in the order of preference in `choose`.

mod automata;
mod choose;
mod reason;
mod resolve;

pub(crate) use choose::choose;
pub(crate) use reason::{general_warning, idle_dfa, idle_style, reason};
pub(crate) use resolve::{idle_choices, idle_laziness};
