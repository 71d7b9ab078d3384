//! `naur check`: what a grammar is, and what will parse it.

mod command;
mod findings;
mod json;
mod machine;
mod missing;
mod phrase;
mod text;

pub(crate) use command::Check;
pub(crate) use findings::has_rules;
pub(crate) use machine::write_text as write_machine;
pub(crate) use phrase::write_text as write_phrase_grammar;
pub(crate) use text::ClassRows;
