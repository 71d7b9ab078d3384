//! What the stages of the generator share: grammars as written, diagnostics, options, regular
//! languages and collections.
//!
//! This crate is internal to naur, and any release may change it. Use `naur-generator`.
#![doc(hidden)]
#![allow(missing_docs)]

pub mod automaton;
pub mod budget;
pub mod char_set;
pub mod diagnostic;
pub mod grammar;
pub mod graph;
pub mod id_set;
pub mod index;
pub mod lean;
pub mod options;
pub mod regular;
pub mod signs;
pub mod source;
pub mod suggest;
