//! Why a grammar could not be read, compiled or written.

use crate::report::Report;
use naur_compiler::diagnostic::{Cause, Diagnostic, Errors, abridge};
use naur_compiler::source::{Sources, Span};
use std::fmt;

/// One or more mistakes in a grammar, its options or its files.
///
/// `Debug` prints the same text as `Display`, so `main` can return it.
///
/// ```
/// use naur_generator::{Grammar, Options};
///
/// let error = Grammar::from_text("g.naur", "s ::= missing;", &Options::default()).unwrap_err();
/// assert_eq!(error.reports()[0].location().unwrap().to_string(), "g.naur:1:7");
/// ```
#[derive(Clone)]
pub struct Error {
    reports: Vec<Report>,
}

impl Error {
    pub(crate) fn new(mut errors: Errors, sources: &Sources) -> Self {
        let hidden = abridge(&mut errors).map(Self::plain);
        let mut reports: Vec<_> =
            errors.into_iter().map(|error| Report::new(error, sources)).collect();
        if let Some(hidden) = hidden {
            reports.extend(hidden.reports);
        }
        Self { reports }
    }

    /// An error that has no place in a grammar.
    pub(crate) fn plain(message: impl Into<String>) -> Self {
        Self::new(Diagnostic::error(Span::TOP, message).into(), &Sources::default())
    }

    #[cfg(feature = "build")]
    pub(crate) fn and(mut self, other: Self) -> Self {
        self.reports.extend(other.reports);
        self
    }

    /// Whether the grammar was refused for a left side of several symbols.
    #[doc(hidden)]
    pub fn has_longer_left_side(&self) -> bool {
        self.reports.iter().any(|report| report.cause() == Some(Cause::LongerLeftSide))
    }

    /// Whether the file has only tokens, so that it can only be a part of a grammar.
    #[doc(hidden)]
    pub fn lacks_rules(&self) -> bool {
        self.reports.iter().all(|report| report.cause() == Some(Cause::NoRules))
    }

    /// A report for each mistake. There is at least one.
    pub fn reports(&self) -> &[Report] {
        &self.reports
    }

    /// All the reports, with terminal colours if asked.
    pub fn render(&self, colour: bool) -> String {
        let reports: Vec<_> = self.reports.iter().map(|report| report.render(colour)).collect();
        reports.join("\n\n")
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.render(false))
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // A failing `main` has already printed "Error: " on this line.
        write!(f, "\n{self}")
    }
}

impl std::error::Error for Error {}
