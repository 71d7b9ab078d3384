//! The classes of a grammar as it was written, once its useless symbols are removed.

mod conflicts;
mod grid;
mod items;
mod lr;
mod report;
mod shape;
mod tables;

pub use conflicts::Conflict;
pub use grid::Table;
pub(crate) use grid::{Grid, terminal_name};
pub use lr::{LrAutomaton, LrMethod};
pub use report::Classification;
pub use shape::Linearity;
pub use tables::RuleSets;
pub(crate) use tables::{number_namesakes, sets_of};
