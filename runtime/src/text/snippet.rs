//! One line of a text, with a span underlined.

use core::fmt::{self, Write};

use super::position::Position;
use super::span::Span;
use super::width::columns;

/// The most characters of a line that are shown on each side of the span's start.
const MAX_CONTEXT: usize = 60;

/// Displays the line on which a span starts, and an underline. A line break comes before each.
///
/// ```text
/// 1 | [1, 2 3]
///   |       ^
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Snippet<'a> {
    /// The whole text.
    pub text: &'a str,
    /// What to underline.
    pub span: Span,
    /// How many columns the line number takes.
    pub width: usize,
    /// The character that the underline repeats.
    pub sign: &'a str,
    /// The text after the underline.
    pub label: &'a str,
}

impl fmt::Display for Snippet<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { text, span, width, sign, label } = *self;
        let Some((before, after)) = text.split_at_checked(span.start) else { return Ok(()) };
        let line = Position::START.after(before).line;
        let before = end_of_last_line(before);
        let after = start_of_first_line(after);

        write!(f, "\n{line:>width$} | ")?;
        for character in before.chars().chain(after.chars()) {
            f.write_char(if character.is_control() { ' ' } else { character })?;
        }

        let indent = " ".repeat(columns(before));
        let underlined = after.get(..span.range().len()).unwrap_or(after);
        let underline = sign.repeat(columns(underlined).max(1));
        write!(f, "\n{:width$} | {indent}{underline}{label}", "")
    }
}

fn end_of_last_line(text: &str) -> &str {
    let line = text.rsplit('\n').next().unwrap_or_default();
    match line.char_indices().nth_back(MAX_CONTEXT) {
        Some((cut, _)) => &line[cut..],
        None => line,
    }
}

fn start_of_first_line(text: &str) -> &str {
    let line = text.lines().next().unwrap_or_default();
    match line.char_indices().nth(MAX_CONTEXT) {
        Some((cut, _)) => &line[..cut],
        None => line,
    }
}
