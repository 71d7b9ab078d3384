//! Turns grammars into Rust parsers.
//!
//! A build script needs only `Build`. Beneath it, a [`Grammar`] is read in any [`Notation`] and
//! compiled to a [`Parser`], which parses at once or becomes Rust source.
//!
//! ```
//! use naur_generator::{Engine, Grammar, Options};
//!
//! let parser = Grammar::from_text("nested", "S -> aSb | ε", &Options::default())?.compile()?;
//! assert_eq!(parser.engine(), Engine::Ll);
//! assert_eq!(parser.parse("ab")?.sexpr(), r#"(S "a" (S) "b")"#);
//! assert!(parser.to_rust().contains("pub fn parse"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | feature | adds |
//! | --- | --- |
//! | `build`, the default | `Build` and `Parser::to_rust` |
//! | `tools` | classes, normal forms, conversions, comparisons, traces and pictures |

#[macro_use]
mod index;

mod automaton;
mod budget;
#[cfg(feature = "build")]
mod build;
mod cfg;
mod char_set;
#[cfg(feature = "tools")]
mod chart;
mod classify;
#[cfg(feature = "tools")]
mod columns;
mod conflict;
#[cfg(feature = "tools")]
mod course;
mod diagnostic;
mod diagram;
mod emit;
mod error;
mod grammar;
mod graph;
mod id_set;
mod lean;
mod lexer;
mod machine;
#[cfg(feature = "tools")]
mod normalize;
mod notation;
mod options;

mod parser;
#[cfg(feature = "tools")]
mod phrase;
#[cfg(feature = "tools")]
mod picture;
#[cfg(feature = "tools")]
mod print;
mod probe;
mod regular;
mod report;
mod signs;
mod source;
mod suggest;
#[cfg(feature = "tools")]
mod trace;
#[cfg(feature = "tools")]
mod words;

#[cfg(feature = "build")]
pub use build::Build;
#[cfg(feature = "tools")]
pub use classify::Lookahead;
#[cfg(feature = "tools")]
pub use classify::{Classification, Linearity, RuleSets, Table};
#[cfg(feature = "tools")]
pub use conflict::Conflict;
pub use error::Error;
pub use grammar::Grammar;
/// The trees and errors that a [`Parser`] gives. They are those of the crate `naur`.
pub use naur_runtime as runtime;
pub use options::{Engine, InvalidOption, Notation, Options, Requirement, Style};
pub use parser::Parser;
pub use report::{Location, Report};
#[cfg(feature = "tools")]
pub use {
    course::{AmbiguitySearch, AutomatonSummary, Comparison, Construction},
    normalize::{Form, Normalized, PlainSymbol},
    phrase::{Membership, PhraseGrammar},
    picture::Picture,
    print::{Printed, Step},
    words::{Language, Search},
};

/// What the attribute and the command share with this crate.
#[doc(hidden)]
pub mod internal {
    #[cfg(feature = "build")]
    pub use crate::build::{is_same_file, write_if_changed};
    #[cfg(feature = "tools")]
    pub use crate::diagram::escape;
    pub use crate::emit::{Function, Rejection};
    pub use crate::notation::unescape;
    pub use crate::suggest::did_you_mean;
}
