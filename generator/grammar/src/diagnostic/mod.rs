//! Errors and warnings about a grammar, as every stage reports them.

mod plain;

use crate::options::Warnings;
use crate::source::Span;
use crate::support::suggest::closest;

#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum Severity {
    Error,
    Warning,
}

#[derive(Clone, Debug)]
pub struct Diagnostic {
    pub severity: Severity,
    pub message: String,
    pub span: Span,
    /// Other places that bear on it.
    pub related: Box<[(Span, String)]>,
    pub notes: Vec<String>,
    pub help: Option<Box<str>>,
    /// The edit that mends it, if one does.
    pub remedy: Option<Box<Remedy>>,
    /// Set where a caller can act on the kind of mistake.
    pub cause: Option<Cause>,
}

#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum Cause {
    /// A rule has several symbols on its left, so the grammar is not context-free.
    LongerLeftSide,
    /// The file has only tokens, so it can only be a part of a grammar.
    NoRules,
}

/// An edit of the file that a diagnostic is in, which an editor can offer to make.
#[derive(Clone, Debug)]
pub enum Remedy {
    /// Changes a name within the span.
    Respell { wrong: String, right: String },
    /// Inserts text at the start of the span.
    Prepend(&'static str),
    /// Inserts text at the end of the span.
    Append(&'static str),
    /// Ends the rule before the span with a `;`.
    EndPreviousRule,
    /// Adds declarations of precedence, in the native notation.
    DeclareLevels(String, LevelPlace),
}

/// Where new levels of precedence go among those that a grammar has.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum LevelPlace {
    First,
    Last,
}

/// The errors that stopped a stage: at least one.
pub type Errors = Vec<Diagnostic>;

/// Past this many, errors are counted instead of shown.
const MAX_SHOWN: usize = 30;

/// Drops the errors that are too many to show, and gives a line that counts them.
pub fn abridge(errors: &mut Errors) -> Option<String> {
    let hidden = errors.len().saturating_sub(MAX_SHOWN);
    errors.truncate(MAX_SHOWN);
    (hidden > 0).then(|| format!("{hidden} more errors are not shown"))
}

/// Applies the option `warnings` to those of one stage, and returns the ones to show.
pub fn apply_level(level: Warnings, warnings: Vec<Diagnostic>) -> Result<Vec<Diagnostic>, Errors> {
    match level {
        Warnings::Allow => Ok(Vec::new()),
        Warnings::Deny if !warnings.is_empty() => {
            let note = "this warning is an error because the option `warnings` is `deny`";
            let deny = |warning| Diagnostic { severity: Severity::Error, ..warning }.note(note);
            Err(warnings.into_iter().map(deny).collect())
        }
        Warnings::Warn | Warnings::Deny => Ok(warnings),
    }
}

impl Diagnostic {
    pub fn error(span: Span, message: impl Into<String>) -> Self {
        Self {
            severity: Severity::Error,
            message: message.into(),
            span,
            related: Box::default(),
            notes: Vec::new(),
            help: None,
            remedy: None,
            cause: None,
        }
    }

    pub fn warning(span: Span, message: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(span, message) }
    }

    pub fn related(mut self, span: Span, label: impl Into<String>) -> Self {
        self.related = self.related.into_iter().chain([(span, label.into())]).collect();
        self
    }

    pub fn note(mut self, note: impl Into<String>) -> Self {
        self.notes.push(note.into());
        self
    }

    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.help = Some(help.into().into());
        self
    }

    pub fn remedy(self, remedy: Remedy) -> Self {
        Self { remedy: Some(Box::new(remedy)), ..self }
    }

    /// Suggests the candidate that is closest to `wrong`, in place of any other help. If none is
    /// close, nothing changes.
    pub fn did_you_mean<'a>(
        self,
        wrong: &str,
        candidates: impl IntoIterator<Item = &'a str>,
    ) -> Self {
        let Some(right) = closest(wrong, candidates) else { return self };
        self.help(format!("did you mean `{right}`?"))
            .remedy(Remedy::Respell { wrong: wrong.to_owned(), right: right.to_owned() })
    }

    pub fn because(self, cause: Cause) -> Self {
        Self { cause: Some(cause), ..self }
    }
}

impl From<Diagnostic> for Errors {
    fn from(error: Diagnostic) -> Self {
        vec![error]
    }
}
