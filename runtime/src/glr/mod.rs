//! Generalised LR parsing, which follows every action of a conflict. `gss` explains the algorithm.

mod chains;
mod graph;
mod gss;
mod overlay;
mod parser;
mod recognizer;
mod round;

pub(crate) use overlay::Overlay;
pub use parser::Resolution;
pub(crate) use parser::{Glr, parse_all};
pub(crate) use recognizer::Recognizer;
