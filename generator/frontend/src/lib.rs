//! The stages that turn a text in any notation into a resolved grammar.
//!
//! This crate is internal to naur, and any release may change it. Use `naur-generator`.
#![doc(hidden)]
#![allow(missing_docs)]

mod alias;
pub mod automaton;
mod fresh;
pub mod notation;
pub mod resolve;

// The data are a crate of their own only so that Cargo can build this one beside the later stages.
use naur_grammar::*;
