//! A report taken apart, with the edit that its help names.

use crate::report::Report;
use naur_compiler::diagnostic::{Diagnostic, Severity};
use naur_compiler::source::Span;
use std::ops::Range;
use std::path::PathBuf;

/// An error or a warning, as an editor shows it.
#[derive(Clone, Debug)]
pub struct Finding {
    /// Whether it stops the grammar from being compiled.
    pub is_error: bool,
    /// What is wrong, and then a line for each note and for the help.
    pub message: String,
    /// Where it is.
    pub place: Place,
    /// Other places that bear on it, each with its label.
    pub related: Vec<(Place, String)>,
    /// How to mend it, where the help names one edit.
    pub fix: Option<Fix>,
}

/// Some bytes of a file whose line breaks are `\n`.
#[derive(Clone, Debug, Default, Eq, PartialEq)]
pub struct Place {
    /// The file, if it is not the grammar's own.
    pub import: Option<PathBuf>,
    /// The bytes.
    pub range: Range<usize>,
}

/// An edit of the file that a [`Finding`] is in.
#[derive(Clone, Debug)]
pub struct Fix {
    /// What it does, for a menu.
    pub title: String,
    /// The bytes that it replaces.
    pub range: Range<usize>,
    /// What it puts there.
    pub text: String,
}

impl Report {
    /// The bytes of the grammar's decoded text that are at fault, unless the fault is in an import or an option.
    #[doc(hidden)]
    pub fn range_in_main_file(&self) -> Option<Range<usize>> {
        let span = self.diagnostic.span;
        (span.is_in_main_file() && self.location().is_some()).then(|| span.range())
    }

    /// The report's parts.
    #[doc(hidden)]
    pub fn finding(&self) -> Finding {
        let Diagnostic { severity, message, span, related, notes, help, .. } = &self.diagnostic;
        let place = |span: &Span| match self.sources.get(span.file) {
            Some(_) if span.is_in_main_file() => Place { import: None, range: span.range() },
            Some(source) if source.path.is_some() => {
                Place { import: source.path.clone(), range: span.range() }
            }
            _ => Place::default(),
        };
        let notes = notes.iter().map(|note| format!("\nnote: {note}"));
        let help = help.iter().map(|help| format!("\nhelp: {help}"));
        Finding {
            is_error: *severity == Severity::Error,
            message: message.clone() + &notes.chain(help).collect::<String>(),
            place: place(span),
            related: related.iter().map(|(span, label)| (place(span), label.clone())).collect(),
            fix: self.sources.get(span.file).and_then(|source| fix(&self.diagnostic, &source.text)),
        }
    }
}

fn fix(diagnostic: &Diagnostic, text: &str) -> Option<Fix> {
    let Span { start, end, .. } = diagnostic.span;
    let insert = |at: usize, text: &str| Fix {
        title: format!("Insert `{}`", text.trim()),
        range: at..at,
        text: text.to_owned(),
    };
    if diagnostic.message == "expected `;` after this" {
        return Some(insert(end, ";"));
    }
    let help = diagnostic.help.as_deref()?;
    let mut quoted = help.split('`').skip(1).step_by(2);
    if help.starts_with("did you mean `") {
        let name = quoted.next()?;
        // The place may have a sign before the name, and arguments or a bracket after it.
        let written = text.get(start..end)?.trim_start_matches(['%', '<', '⟨']);
        let first = end - written.len();
        let range = first..first + written.find(['<', '>', '⟩']).unwrap_or(written.len());
        return Some(Fix { title: format!("Change to `{name}`"), range, text: name.to_owned() });
    }
    if help.starts_with("write `()`") {
        return Some(insert(start, "() "));
    }
    if help.starts_with("write `\\\\` for a backslash") {
        return Some(insert(start, "\\"));
    }
    // A new level of precedence goes after the others, or else before the rules.
    let is_level = |line: &str| {
        ["%left ", "%right ", "%nonassoc ", "%precedence "].iter().any(|it| line.starts_with(it))
    };
    // Advice that makes up a level has more to do than one edit.
    let level = quoted
        .next()
        .filter(|code| is_level(code) && code.ends_with(';') && !help.contains("%prec "))?;
    let offset = |line: &str| line.as_ptr().addr() - text.as_ptr().addr();
    let last = text.split_inclusive('\n').rfind(|line| is_level(line) && line.ends_with(";\n"));
    text.contains("::=")
        .then(|| insert(last.map_or(0, |it| offset(it) + it.len()), &format!("{level}\n")))
}
