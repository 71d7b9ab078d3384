//! A report taken apart, with the edit that its help names.

use crate::report::Report;
use crate::toolbox::marks::{Mark, MarkKind};
use crate::toolbox::native;
use naur_compiler::diagnostic::{Diagnostic, LevelPlace, Remedy, Severity};
use naur_compiler::source::{Source, Span};
use std::ops::Range;
use std::path::PathBuf;

const LEVELS: [&str; 4] = ["left", "right", "nonassoc", "precedence"];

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
            fix: self.sources.get(span.file).and_then(|source| fix(&self.diagnostic, source)),
        }
    }
}

fn fix(diagnostic: &Diagnostic, source: &Source) -> Option<Fix> {
    let text = source.text.as_str();
    let Span { start, end, .. } = diagnostic.span;
    let insert = |at: usize, text: &str| Fix {
        title: format!("Insert `{}`", text.trim()),
        range: at..at,
        text: text.to_owned(),
    };
    match diagnostic.remedy.as_deref()? {
        Remedy::Respell { wrong, right } => {
            // The place may have a sign before the name, and arguments or a bracket after it.
            let first = start + text.get(start..end)?.find(wrong)?;
            let range = first..first + wrong.len();
            Some(Fix { title: format!("Change to `{right}`"), range, text: right.clone() })
        }
        Remedy::Prepend(addition) => Some(insert(start, addition)),
        Remedy::Append(addition) => Some(insert(end, addition)),
        Remedy::EndPreviousRule => {
            let before = text[..start].trim_end();
            let ends_in_comment = before.lines().last()?.contains("//");
            (!ends_in_comment).then(|| insert(before.len(), ";"))
        }
        Remedy::DeclareLevels(levels, place) if source.name.ends_with(".naur") => {
            let at = place_of_level(levels, *place, text)?;
            let is_line_start = at == 0 || text[..at].ends_with('\n');
            Some(insert(
                at,
                &if is_line_start { format!("{levels}\n") } else { format!(" {levels} ") },
            ))
        }
        Remedy::DeclareLevels(..) => None,
    }
}

/// Where a declaration of precedence can go: after the others, or else before the rules. There is no
/// place if one of its tokens has a level already.
fn place_of_level(declaration: &str, place: LevelPlace, text: &str) -> Option<usize> {
    let (own, all) = (ranked(declaration), ranked(text));
    if own.iter().any(|one| all.iter().any(|other| one.name == other.name)) {
        return None;
    }
    Some(match (all.first(), all.last()) {
        (Some(first), _) if place == LevelPlace::First => first.statement.start,
        (_, Some(last)) => {
            let end = last.statement.end;
            let rest = text[end..].split_inclusive('\n').next().unwrap_or_default();
            let ends_line =
                rest.ends_with('\n') && (rest.trim().is_empty() || rest.trim().starts_with("//"));
            if ends_line { end + rest.len() } else { end }
        }
        _ => 0,
    })
}

/// The operands of the declarations of precedence in a text.
fn ranked(text: &str) -> Vec<Mark> {
    let mut marks = native::outline(text).marks;
    let is_level = |mark: &&Mark| {
        mark.kind == MarkKind::Keyword
            && LEVELS.contains(&mark.name.as_str())
            && text[mark.statement.clone()].starts_with('%')
    };
    let levels: Vec<_> = marks.iter().filter(is_level).map(|it| it.statement.clone()).collect();
    marks.retain(|it| {
        matches!(it.kind, MarkKind::Use | MarkKind::Literal) && levels.contains(&it.statement)
    });
    marks
}
