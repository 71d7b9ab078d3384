//! A diagnostic together with the text it speaks of, ready to be shown.

use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Renderer, Snippet};
use naur_compiler::diagnostic::{Cause, Diagnostic, Severity};
use naur_compiler::source::{Source, Sources, Span};
use std::fmt;

/// One error or warning. It displays with its file, line and column, and the line itself.
#[derive(Clone)]
pub struct Report {
    pub(crate) diagnostic: Diagnostic,
    pub(crate) sources: Sources,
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

    pub(crate) fn cause(&self) -> Option<Cause> {
        self.diagnostic.cause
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
        let Diagnostic { severity, message, span, related, notes, help, .. } = &self.diagnostic;
        let level = match severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
        };
        let mut group = Group::with_title(level.primary_title(message));
        let mut marks = vec![(*span, None)];
        marks.extend(related.iter().map(|(span, label)| (*span, Some(label.as_str()))));
        while let Some(&(Span { file, .. }, _)) = marks.first() {
            let here: Vec<_> = marks.extract_if(.., |(span, _)| span.file == file).collect();
            group = group.elements(self.sources.get(file).map(|source| snippet(source, &here)));
        }
        group = group.elements(notes.iter().map(|note| Level::NOTE.message(note)));
        group = group.elements(help.iter().map(|help| Level::HELP.message(&**help)));
        let renderer = if colour { Renderer::styled() } else { Renderer::plain() };
        renderer.render(&[group])
    }
}

/// Only the marked lines go to the renderer, whose cost grows with what it is given.
fn snippet<'a>(
    source: &'a Source,
    marks: &[(Span, Option<&'a str>)],
) -> Snippet<'a, Annotation<'a>> {
    let start = marks.iter().map(|(span, _)| span.start).min().unwrap_or(0);
    let end = marks.iter().map(|(span, _)| span.end).max().unwrap_or(0);
    let lines = source.lines_around(start..end);
    let annotations = marks.iter().map(|&(span, label)| {
        let kind = if label.is_some() { AnnotationKind::Context } else { AnnotationKind::Primary };
        kind.span(span.start - lines.start..span.end - lines.start).label(label)
    });
    let (first_line, _) = source.line_and_column(lines.start);
    Snippet::source(&source.text[lines.clone()])
        .line_start(first_line)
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

#[cfg(test)]
impl Report {
    /// The attribute's text must have the message, the place, the labels and the notes of this one.
    pub(crate) fn check_plain_form(&self) {
        let Diagnostic { message, related, notes, help, .. } = &self.diagnostic;
        let plain = self.diagnostic.with_snippets(&self.sources);
        let full = self.to_string();
        let place = self.location().map(|place| place.to_string());
        assert!(place.iter().all(|place| full.contains(place)), "{full}");
        let parts = [message].into_iter().chain(&place).chain(notes);
        let parts = parts.chain(related.iter().map(|(_, label)| label)).map(String::as_str);
        for part in parts.chain(help.as_deref()) {
            assert!(part.lines().all(|line| plain.contains(line)), "{plain}");
        }
    }
}
