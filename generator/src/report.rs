//! A diagnostic together with the text it speaks of, ready to be shown.

use crate::diagnostic::{Diagnostic, Severity};
use crate::lean::{Consume, PushAll};
use crate::source::{Source, Sources, Span};
use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Renderer, Snippet};
use std::fmt;
use std::ops::Range;

/// One error or warning. It displays with its file, line and column, and the line itself.
#[derive(Clone)]
pub struct Report {
    diagnostic: Diagnostic,
    sources: Sources,
}

/// A place in a grammar.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
#[non_exhaustive]
pub struct Location<'a> {
    /// The name of the file or text.
    pub file: &'a str,
    /// The line, from 1.
    pub line: usize,
    /// The column in characters, from 1.
    pub column: usize,
}

impl Report {
    pub(crate) fn new(diagnostic: Diagnostic, sources: &Sources) -> Self {
        Self { diagnostic, sources: sources.clone() }
    }

    pub(crate) fn has_note(&self, note: &str) -> bool {
        self.diagnostic.notes.iter().any(|own| own == note)
    }

    /// What is wrong, in one line.
    pub fn message(&self) -> &str {
        &self.diagnostic.message
    }

    /// Where it is wrong, unless the trouble lies outside any text.
    pub fn location(&self) -> Option<Location<'_>> {
        let span = self.diagnostic.span;
        let source = self.sources.get(span.file)?;
        let (line, column) = source.line_and_column(span.start);
        Some(Location { file: &source.name, line, column })
    }

    /// The whole report, with terminal colours if asked.
    pub fn render(&self, colour: bool) -> String {
        let Diagnostic { severity, message, span, related, notes, help } = &self.diagnostic;
        let level = match severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
        };
        let mut group = Group::with_title(level.primary_title(message));
        let mut marks = vec![(*span, None)];
        marks.push_all(related.iter().map(|(span, label)| (*span, Some(label.as_str()))));
        while let Some(&(Span { file, .. }, _)) = marks.first() {
            let here = marks.extract_if(.., |mark| mark.0.file == file).collect_vec();
            group = group.elements(self.sources.get(file).map(|source| snippet(source, &here)));
        }
        group = group.elements(notes.iter().map(|note| Level::NOTE.message(note)));
        group = group.elements(help.iter().map(|help| Level::HELP.message(help)));
        if colour { Renderer::styled() } else { Renderer::plain() }.render(&[group])
    }

    /// The bytes of the main grammar that it points at.
    #[doc(hidden)]
    pub fn range(&self) -> Option<Range<usize>> {
        let span = self.diagnostic.span;
        (span.file == Span::TOP.file && self.location().is_some()).then(|| span.range())
    }

    /// The option whose value it points into.
    #[doc(hidden)]
    pub fn option(&self) -> Option<&'static str> {
        self.sources.get(self.diagnostic.span.file)?.option
    }

    /// The report for a compiler that shows the line itself. `line_of` places a main-grammar offset.
    #[doc(hidden)]
    pub fn without_snippet(&self, line_of: &dyn Fn(usize) -> usize) -> String {
        let Diagnostic { message, related, notes, help, .. } = &self.diagnostic;
        let mut lines = vec![message.clone()];
        for (span, label) in related {
            let source = &self.sources[span.file];
            let text = source.text[span.range()].lines().next().unwrap_or_default();
            let place = if span.file == Span::TOP.file {
                format!("on line {}", line_of(span.start))
            } else {
                format!("in {}", source.name)
            };
            lines.push(format!("note: {label}: `{text}` {place}"));
        }
        lines.push_all(notes.iter().map(|note| format!("note: {note}")));
        lines.push_all(help.iter().map(|help| format!("help: {help}")));
        lines.join("\n")
    }
}

/// Only the marked lines go to the renderer, whose cost grows with what it is given.
fn snippet<'a>(
    source: &'a Source,
    marks: &[(Span, Option<&'a str>)],
) -> Snippet<'a, Annotation<'a>> {
    let start = marks.iter().map(|mark| mark.0.start).min().unwrap_or(0);
    let end = marks.iter().map(|mark| mark.0.end).max().unwrap_or(0);
    let lines = source.lines_around(start..end);
    let annotations = marks.iter().map(|&(span, label)| {
        let kind = if label.is_some() { AnnotationKind::Context } else { AnnotationKind::Primary };
        kind.span(span.start - lines.start..span.end - lines.start).label(label)
    });
    Snippet::source(&source.text[lines.clone()])
        .line_start(source.line_and_column(lines.start).0)
        .path(source.name.as_str())
        .annotations(annotations)
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.render(false))
    }
}

impl fmt::Debug for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl fmt::Display for Location<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", self.file, self.line, self.column)
    }
}
