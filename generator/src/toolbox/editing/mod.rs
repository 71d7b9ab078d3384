//! What an editor asks of a grammar's text: where its names are, what a rule is, and how to mend a
//! mistake. Nothing here reads a file.

mod facts;
mod finding;
mod outline;
mod skeleton;

pub use facts::RuleFacts;
pub use finding::{Finding, Fix, Place};
