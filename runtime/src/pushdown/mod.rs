//! Parsing an exact grammar with a deterministic pushdown automaton, however ambiguous it is.
//!
//! Most of a published grammar is regular, and only a few rules embed themselves. So the subset
//! construction can follow all parses at once, with a stack for just those rules. Each character
//! then costs one lookup, and a run of like characters costs one vector search.
//!
//! | module | has |
//! | --- | --- |
//! | `event`, `program` | the grammar as a program, whose steps say what to report |
//! | `threads`, `subsets` | the subset construction, which keeps parses in order of preference |
//! | `tables`, `lazy` | an automaton that the generator has built, and one that a parse builds as it goes |
//! | `check` | the loop that validates |
//! | `report`, `parse` | the loop that finds the preferred parse, and reports it |
//! | `tree_writer` | the same without the loop, for an automaton in code |

mod check;
mod event;
mod lazy;
mod parse;
mod program;
mod report;
mod subsets;
mod tables;
mod threads;
mod tree_writer;

pub(crate) use check::accepts;
pub use event::Event;
pub(crate) use lazy::Lazy;
pub(crate) use parse::parse;
pub use program::{Instruction, Letters, Program};
pub(crate) use report::{BySink, Target};
pub use subsets::{Move, Origin, Subsets};
pub(crate) use tables::Stop;
pub use tables::{Action, Cell, Pushdown};
pub use threads::{Closure, TooDeep};
pub use tree_writer::TreeWriter;
