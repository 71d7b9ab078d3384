//! Grammars as data, and their lowering to plain productions. `naur-compiler` re-exports all of it.
//!
//! This crate is internal to naur, and any release may change it. Use `naur-generator`.
#![doc(hidden)]
#![allow(missing_docs)]

pub mod cfg;
pub mod diagnostic;
pub mod docs;
pub mod expr;
pub mod grammar;
pub mod options;
pub mod regular;
pub mod semantics;
pub mod source;
pub mod support;
pub mod syntax;
pub mod syntax_diagram;
