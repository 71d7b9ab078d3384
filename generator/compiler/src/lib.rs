//! The stages that turn a resolved grammar into a lexer and a machine, shared by the attribute and the library.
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
// The data are a crate of their own so that the frontend can use them too.
pub use naur_grammar::*;
