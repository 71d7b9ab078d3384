//! An error with its line of the text.

use core::fmt;

use crate::position::Position;
use crate::{Error, Span};

/// The most characters of a line that are shown on each side of a place.
const REACH: usize = 60;

pub(crate) struct Rendered<'a>(pub(crate) &'a Error, pub(crate) &'a str);

impl fmt::Display for Rendered<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self(error, text) = *self;
        write!(f, "{error}")?;
        let width = error.line().ilog10() as usize + 1;
        if let Some(span) = error.unclosed() {
            write!(f, "{}", Marked { text, span, width, sign: "-", label: " this is not closed" })?;
        }
        write!(f, "{}", Marked { text, span: error.span(), width, sign: "^", label: "" })
    }
}

/// Shows the line on which a span starts, and signs beneath it. Each follows a line break.
#[derive(Clone, Copy, Debug)]
pub struct Marked<'a> {
    /// The whole text.
    pub text: &'a str,
    /// What to mark.
    pub span: Span,
    /// The columns for the line's number.
    pub width: usize,
    /// What marks one column.
    pub sign: &'a str,
    /// What follows the signs.
    pub label: &'a str,
}

impl fmt::Display for Marked<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { text, span, width, sign, label } = *self;
        let Some((before, after)) = text.split_at_checked(span.start) else { return Ok(()) };
        let line = Position::START.after(before).line;
        let before = before.rsplit('\n').next().unwrap_or_default();
        let before = &before[before.char_indices().nth_back(REACH).map_or(0, |(at, _)| at)..];
        let after = after.lines().next().unwrap_or_default();
        let after = &after[..after.char_indices().nth(REACH).map_or(after.len(), |(at, _)| at)];
        write!(f, "\n{line:>width$} | ")?;
        before
            .chars()
            .chain(after.chars())
            .try_for_each(|next| write!(f, "{}", if next.is_control() { ' ' } else { next }))?;
        let marked = after
            .char_indices()
            .take_while(|(at, _)| *at < span.range().len())
            .map(|next| cells(next.1))
            .sum::<usize>();
        write!(
            f,
            "\n{:width$} | {}{}{label}",
            "",
            " ".repeat(before.chars().map(cells).sum()),
            sign.repeat(marked.max(1))
        )
    }
}

/// How wide a terminal draws a character, for the common scripts. The full tables would cost every build.
fn cells(character: char) -> usize {
    match u32::from(character) {
        0x300..=0x36F | 0x200B..=0x200F | 0x20D0..=0x20FF | 0xFE00..=0xFE0F => 0,
        0x1100..=0x115F | 0x2E80..=0xA4CF | 0xAC00..=0xD7A3 | 0xF900..=0xFAFF | 0xFF01..=0xFF60 => {
            2
        }
        0x1F300..=0x1FAFF | 0x20000..=0x3FFFD => 2,
        _ => 1,
    }
}
