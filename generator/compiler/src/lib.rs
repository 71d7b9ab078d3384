//! The stages that turn a grammar's text into a lexer and a machine, shared by the attribute and the library.
//!
//! This crate is internal to naur, and any release may change it. Use `naur-generator`.
#![doc(hidden)]
#![allow(missing_docs)]

pub mod automaton;
mod blind;
pub mod cfg;
pub mod class;
mod compiled;
pub mod conflict;
pub mod diagnostic;
pub mod docs;

mod engine;
pub mod expr;
pub mod grammar;
pub mod lexer;
pub mod machine;
pub mod notation;
pub mod options;
pub mod regular;
pub mod resolve;
pub mod source;
pub mod steering;
pub mod support;
pub mod syntax;
pub mod syntax_diagram;

pub use compiled::Compiled;
