//! From text in any notation to a resolved grammar.
//!
//! This crate is internal to naur, and any release may change it. Use `naur-generator`.
#![doc(hidden)]
#![allow(missing_docs)]

pub mod automaton;
mod import;
pub mod notation;
mod resolve;

pub use resolve::reach;

use import::Loader;
use naur_base::diagnostic::{Diagnostic, Errors};
use naur_base::grammar::Ebnf;
use naur_base::options::Options;
use naur_base::source::{Source, Sources, Span};
use std::path::Path;

/// Reads a grammar and its imports into `sources`, which starts empty. `folder` is where the
/// imports of a text with no file are looked for.
pub fn read(
    source: Source,
    folder: &Path,
    options: &Options,
    sources: &mut Sources,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Ebnf, Errors> {
    options.check().map_err(|invalid| Diagnostic::error(Span::TOP, invalid.to_string()))?;
    let file = sources.add(source);
    let ebnf = Loader::new(sources, warnings).load(file, options.notation, folder)?;
    resolve::resolve(ebnf, options, sources, warnings)
}
