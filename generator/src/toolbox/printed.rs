//! What the tools that write a grammar give back.

use crate::error::Error;
use crate::grammar::Grammar;
use crate::report::Report;
use naur_compiler::diagnostic::Diagnostic;
use naur_compiler::options::Notation;
use naur_frontend::notation::print::{comment, print};
use std::fmt;

/// A grammar as text. It displays as that text.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Printed {
    /// The text, which a reader of its notation accepts.
    pub text: String,
    /// Warnings about where the text's meaning differs from the original's.
    pub warnings: Vec<Report>,
}

impl fmt::Display for Printed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

/// One step of a construction, or one pass over a grammar.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Step {
    /// What was done, and what was found on the way.
    pub explanation: String,
    /// The rules afterwards, unless they are many.
    pub rules: Vec<String>,
}

/// Steps as comments, to stand before their result.
pub(crate) fn preface(steps: &[Step], if_none: &str, notation: Notation) -> String {
    let mut preface = String::from(if steps.is_empty() { if_none } else { "" });
    for (number, Step { explanation, rules }) in (1..).zip(steps) {
        preface += &format!("{number}. {}\n\n", explanation.replace('\n', "\n   "));
        preface.extend(rules.iter().map(|rule| format!("     {rule}\n")));
        if !rules.is_empty() {
            preface.push('\n');
        }
    }
    comment(preface.trim_end(), notation) + "\n"
}

impl Grammar {
    /// Prints `rules`, which were made from this grammar, so that messages can point into its text.
    pub(crate) fn printed(
        &self,
        rules: &naur_compiler::grammar::Grammar,
        notation: Notation,
        mut warnings: Vec<Diagnostic>,
    ) -> Result<Printed, Error> {
        let text =
            print(rules, notation, &mut warnings).map_err(|error| self.error(error.into()))?;
        Ok(Printed {
            text,
            warnings: warnings.iter().map(|warning| self.report(warning)).collect(),
        })
    }
}
