//! Automata as equations, as instructions or as a table.
//!
//! The text is cleaned of LaTeX and cut into statements, which make a [`Listing`]. Finite and
//! pushdown automata are read from it here, and the other machines by the toolbox.

mod builder;
mod doubts;
pub mod fields;
mod latex;
mod lines;
mod listing;
#[cfg(feature = "tools")]
pub mod print;
mod prose;
mod read;
mod rewriting;
mod statements;
mod table;
mod tuple;

pub use latex::{Dollars, clean, clean_with};
pub use lines::{Equation, Key, Line};
pub use listing::{Listing, MachineKind};
pub use prose::without_label;
pub(super) use read::{detect, read};
pub use statements::Statement;
pub use table::{Row, Table};
