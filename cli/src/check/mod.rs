//! `naur check`: what a grammar is, and what will parse it.

mod command;
mod findings;
mod json;
mod machine;
mod missing;
mod phrase;
mod text;

pub(crate) use command::Check;
pub(crate) use text::ClassRows;
