//! The machines of a course that are run, and from which no parser is made: Turing, Mealy and Moore
//! machines, Markov algorithms and rewriting systems.

mod language;
mod machine;
mod markov;
mod reading;
mod rule_lines;
mod run;
mod substitutions;
mod summary;
pub(crate) mod transducer;
pub(crate) mod turing;

pub use machine::Machine;
pub(crate) use machine::Model;
pub use run::{Ending, Run};
pub use summary::MachineSummary;
pub use transducer::{Difference, Transduction};
