//! `naur lsp`: a language server on standard input and output.
//!
//! One thread answers requests from the outlines of the files, which take no analysis. Another reads
//! grammars for their errors. Compiling them is left to workers, which an edit can stop.

mod analyst;
mod colours;
mod findings;
mod hover;
mod names;
mod positions;
mod rename;
mod server;
mod uri;
mod workspace;

pub(crate) use server::Lsp;
