//! The stages that turn a grammar's text into a lexer and a machine, shared by the attribute and the library.
//!
//! This crate is internal to naur, and any release may change it. Use `naur-generator`.
#![doc(hidden)]
#![allow(missing_docs)]

mod blind;
pub mod class;
mod compiled;
pub mod conflict;
mod engine;
pub mod lexer;
pub mod machine;
pub mod steering;

pub use compiled::Compiled;
// The earlier stages are a crate of their own only so that Cargo can overlap the two.
pub use naur_frontend::*;
