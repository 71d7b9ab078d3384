//! Writes the public items of a generated module, which are the same for every engine.

pub(crate) mod actions;
mod editor;
pub(crate) mod functions;
mod own_tokens;
mod rule_docs;
pub(crate) mod rules;
pub(crate) mod tokens;
mod tree;
pub(crate) mod values;
pub(crate) mod views;
