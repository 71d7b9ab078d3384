//! Bottom-up machines: an LR(0) automaton with LALR(1) lookahead, refined where that conflicts.

pub mod automaton;
pub(crate) mod greedy;
pub(crate) mod lalr;
mod refine;
pub(crate) mod rewrite;
pub(crate) mod table;

pub use automaton::{Automaton, Item, StateId};
#[cfg(feature = "tools")]
pub use refine::split_states;
pub use refine::{Refined, refine};
pub use table::{Action, Cell, Conflict, ConflictId, Defaults, Table};

use crate::cfg::Cfg;
use naur_runtime::v1::Loops;

/// Whether the grammar lets a run of reductions go on without end.
pub(crate) fn loops(cfg: &Cfg) -> Loops {
    let nullable = cfg.nullable();
    if !cfg.cycles(&nullable).is_empty() {
        Loops::Cycles
    } else if cfg.has_hidden_left_recursion(&nullable) {
        Loops::Hidden
    } else {
        Loops::None
    }
}
