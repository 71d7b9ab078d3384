//! The stages that turn a grammar's text into plain productions. `naur-compiler` re-exports them.
//!
//! This crate is internal to naur, and any release may change it. Use `naur-generator`.
#![doc(hidden)]
#![allow(missing_docs)]

pub mod automaton;
pub mod cfg;
pub mod diagnostic;
pub mod docs;
pub mod expr;
pub mod grammar;
pub mod notation;
pub mod options;
pub mod regular;
pub mod resolve;
pub mod semantics;
pub mod source;
pub mod support;
pub mod syntax;
pub mod syntax_diagram;
