//! `naur lsp`: a language server on standard input and output.
//!
//! One thread answers requests from the outlines of the files, which take no analysis. Two more find
//! the diagnostics: one reads grammars, and one compiles them, so that neither holds up the other.

mod colours;
mod diagnostics;
mod hover;
mod names;
mod positions;
mod server;
mod uri;
mod workspace;

pub(crate) use server::Lsp;
