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
//! | `tools` | classes, normal forms, conversions, comparisons, traces, pictures and the machines of a course |

#[cfg(feature = "build")]
mod build;
mod error;
mod grammar;
mod parser;
mod probe;
#[cfg(test)]
mod reading_tests;
mod report;
mod scanner;
#[cfg(feature = "tools")]
mod toolbox;

#[cfg(feature = "build")]
pub use build::Build;
pub use error::Error;
pub use grammar::Grammar;
#[doc(inline)]
#[doc(hidden)]
pub use naur_compiler::options::AutomatonUse;
pub use naur_compiler::options::{
    Brackets, Engine, InvalidOption, Notation, Options, Requirement, Resolve, Style, Warnings,
};
/// The trees and errors that a [`Parser`] gives. They are those of the crate `naur`.
pub use naur_runtime as runtime;
pub use parser::Parser;
pub use report::{Location, Report};
#[cfg(feature = "tools")]
pub use toolbox::{
    AmbiguitySearch, AutomatonSummary, Classification, Comparison, Conflict, Construction,
    Difference, Ending, Form, Language, Linearity, LrAutomaton, LrMethod, Machine, MachineSummary,
    Membership, Method, Normalized, PhraseGrammar, Picture, PlainSymbol, Printed, Pumping,
    RuleSets, Run, Search, Step, Table, Transduction, format,
};
#[cfg(feature = "tools")]
#[doc(inline)]
pub use {
    naur_compiler::class::lookahead::Lookahead, naur_frontend::notation::automaton::MachineKind,
};

/// What the command shares with this crate.
#[doc(hidden)]
pub mod internal {
    #[cfg(feature = "build")]
    pub use crate::build::{is_same_file, write_if_changed};
    #[cfg(feature = "tools")]
    pub use crate::toolbox::{
        editing::{Finding, Fix, Place, RuleFacts},
        marks::{Mark, MarkKind, Outline},
    };
    pub use naur_compiler::source::{Disk, Files, Source};
    pub use naur_frontend::{notation::DECLARATIONS, resolve::loosely};
    #[cfg(feature = "tools")]
    pub use {crate::toolbox::escape, naur_frontend::notation::jflap};
}
