//! Writes the public items of a generated module, which are the same for every engine.

pub(crate) mod actions;
mod editor;
pub(crate) mod functions;
mod rule_docs;
pub(crate) mod tokens;
mod tree;
pub(crate) mod views;
