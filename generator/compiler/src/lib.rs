//! From a resolved grammar to its lexer and machine, and from those to Rust.
//!
//! This crate is internal to naur, and any release may change it. Use `naur-generator`.
#![doc(hidden)]
#![allow(missing_docs)]

pub mod cfg;
pub mod class;
mod compiled;
pub mod conflict;
pub mod emit;
pub mod figure;
pub mod lexer;
pub mod machine;

pub use compiled::Compiled;
