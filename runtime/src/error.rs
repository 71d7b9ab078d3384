//! The error that every parser returns, and its message.

use alloc::boxed::Box;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt;

use crate::cause::{ActionError, Cause, ErrorAt};
use crate::tables::TokenKind;
use crate::text::{Position, Quoted, Snippet, Span};

/// The most characters of a token that a message repeats.
const SHOWN_CHARACTERS: usize = 40;
/// The most characters that are shown of the beginning of a comment or string.
const SHOWN_OPENER: usize = 8;

/// Why a text did not parse, and where.
///
/// It displays as one line, such as `1:7: expected "," or "]", found "3"`. [`Error::render`] adds
/// the line of the text.
///
/// Errors are equal if they say the same of the same place. The errors of actions are compared by
/// their messages.
#[derive(Clone)]
pub struct Error(Box<Details>);

#[derive(Clone)]
struct Details {
    kind: ErrorKind,
    span: Span,
    position: Position,
    unclosed: Option<Span>,
    /// If the invalid text is the beginning of a token, where that token breaks off.
    breaks_off: Option<Position>,
    /// The furthest such offset in this error and the errors before it.
    searched_to: usize,
    /// A string or comment around the error that never ends: how it begins, and where.
    unfinished: Option<(String, Position)>,
    found: Option<String>,
    /// The name of the token that was found, if its text would not tell it from the expected ones.
    found_name: Option<String>,
    /// The token that was found could have come if nothing had been skipped before it.
    is_too_far: bool,
    is_incomplete: bool,
    expected: Vec<String>,
    expected_kinds: Vec<TokenKind>,
    /// What the message lists in place of `expected`, if it names rules.
    wording: Option<Vec<String>>,
    cause: Option<Cause>,
}

/// The kinds of [`Error`].
#[derive(Clone, Copy, Debug, Eq, Hash, PartialEq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A token that cannot come here.
    UnexpectedToken,
    /// The text ends too soon.
    UnexpectedEnd,
    /// No token matches the text here.
    InvalidToken,
    /// An action failed.
    Action,
    /// The text is beyond one of the parser's limits.
    Limit,
}

/// The facts about a syntax error.
pub(crate) struct Unexpected<'a> {
    pub(crate) kind: ErrorKind,
    pub(crate) span: Span,
    /// The name of the token that was found, unless it is invalid or the end of the input.
    pub(crate) token_name: Option<&'a str>,
    pub(crate) is_too_far: bool,
    pub(crate) is_incomplete: bool,
    pub(crate) expected: Vec<String>,
    pub(crate) expected_kinds: Vec<TokenKind>,
    pub(crate) wording: Option<Vec<String>>,
    pub(crate) unclosed: Option<Span>,
    /// The text of a string or comment around the error that never ends.
    pub(crate) unfinished: Option<Span>,
}

impl Error {
    /// Counts lines onwards from the `previous` error, so that many errors take linear time.
    fn position(text: &str, at: usize, previous: Option<&Self>) -> Position {
        match previous {
            Some(Self(previous)) if previous.span.start <= at => {
                previous.position.after(&text[previous.span.start..at])
            }
            _ => Position::START.after(&text[..at]),
        }
    }

    #[cold]
    fn new(kind: ErrorKind, text: &str, span: Span, previous: Option<&Self>) -> Self {
        Self::at(kind, text, span, Self::position(text, span.start, previous))
    }

    fn at(kind: ErrorKind, text: &str, span: Span, position: Position) -> Self {
        let found = match kind {
            ErrorKind::UnexpectedToken | ErrorKind::InvalidToken => Some(text[span.range()].into()),
            _ => None,
        };
        Self(Box::new(Details {
            kind,
            span,
            position,
            unclosed: None,
            breaks_off: None,
            unfinished: None,
            searched_to: 0,
            found,
            found_name: None,
            is_too_far: false,
            is_incomplete: false,
            expected: Vec::new(),
            expected_kinds: Vec::new(),
            wording: None,
            cause: None,
        }))
    }

    /// A syntax error that follows the `previous` one in the same text.
    ///
    /// `find_break` gives the offset at which the token that invalid text begins breaks off. It is
    /// not called inside text that it has read for an earlier error, which would take quadratic
    /// time.
    #[cold]
    pub(crate) fn syntax(
        text: &str,
        unexpected: Unexpected<'_>,
        previous: Option<&Self>,
        find_break: impl FnOnce() -> Option<usize>,
    ) -> Self {
        let Unexpected { kind, span, token_name, expected, unclosed, unfinished, .. } = unexpected;
        let Self(mut details) = Self::new(kind, text, span, previous);

        // Avoid messages such as `expected "'", found "'"`, where two tokens have the same text.
        if let Some(found) = &details.found
            && (found.is_empty() || expected.contains(&Quoted(found).to_string()))
        {
            details.found_name = token_name.map(String::from);
        }
        details.is_too_far = unexpected.is_too_far;
        details.is_incomplete = unexpected.is_incomplete;
        details.expected_kinds = unexpected.expected_kinds;
        details.wording = unexpected.wording;
        details.expected = expected;
        details.unclosed = unclosed;
        details.unfinished = unfinished.map(|unfinished| {
            let inside = &text[unfinished.range()];
            let opener = inside.split(char::is_whitespace).next().unwrap_or_default();
            let start = Self::position(text, unfinished.start, previous);
            (opener.chars().take(SHOWN_OPENER).collect(), start)
        });

        details.searched_to = previous.map_or(0, |previous| previous.0.searched_to);
        if details.searched_to <= span.start
            && let Some(end) = find_break()
        {
            details.searched_to = end;
            details.breaks_off = Some(details.position.after(&text[span.start..end]));
        }
        Self(details)
    }

    /// The error of a lexer that runs without a parser, and so expects nothing in particular.
    #[cold]
    pub(crate) fn invalid_token(text: &str, span: Span) -> Self {
        Self::new(ErrorKind::InvalidToken, text, span, None)
    }

    /// An error whose message is that of its cause.
    #[cold]
    pub(crate) fn caused(kind: ErrorKind, text: &str, span: Span, cause: ActionError) -> Self {
        let mut error = Self::unlocated(kind, text, span, cause);
        error.locate(text, None);
        error
    }

    /// The same, but its line and column are still to be counted.
    #[cold]
    pub(crate) fn unlocated(kind: ErrorKind, text: &str, span: Span, cause: ActionError) -> Self {
        let (cause, own_span) = ErrorAt::unwrap_all(cause, text);
        let mut error = Self::at(kind, text, own_span.unwrap_or(span), Position::START);
        error.0.cause = Some(Cause::new(cause));
        error
    }

    pub(crate) fn locate(&mut self, text: &str, previous: Option<&Self>) {
        self.0.position = Self::position(text, self.0.span.start, previous);
    }

    /// Puts errors in the order of the text, and counts the lines of all in one pass.
    pub(crate) fn sort_and_locate(errors: &mut [Self], text: &str) {
        errors.sort_by_key(|error| error.span().start);
        let mut previous = None;
        for error in errors {
            error.locate(text, previous);
            previous = Some(error);
        }
    }

    #[cold]
    #[doc(hidden)]
    pub fn limit(text: &str, at: usize, message: String) -> Self {
        Self::caused(ErrorKind::Limit, text, Span::new(at, at), message.into())
    }

    /// What kind of error it is.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The span of the first token that cannot continue a valid text, or that of the failed action.
    pub fn span(&self) -> Span {
        self.0.span
    }

    /// The line on which the span starts, from 1.
    pub fn line(&self) -> usize {
        self.0.position.line
    }

    /// The column at which the span starts, in characters, from 1.
    pub fn column(&self) -> usize {
        self.0.position.column
    }

    /// The text that was not expected; `None` at the end of the input and for other kinds of error.
    pub fn found(&self) -> Option<&str> {
        self.0.found.as_deref()
    }

    /// Exactly what could have come there, as the grammar spells it: `NUMBER`, `"]"`,
    /// `end of input`. The message may name a rule in place of several of them.
    pub fn expected(&self) -> &[String] {
        &self.0.expected
    }

    /// The kinds of the tokens that could have come there, in ascending order. The end of the input
    /// is no token, so only [`Error::expected`] lists it.
    pub fn expected_kinds(&self) -> &[TokenKind] {
        &self.0.expected_kinds
    }

    /// Whether the text only ends too soon: between two tokens, or in the middle of a string, a
    /// comment or another token that could come there. A REPL should then read another line.
    pub fn is_incomplete(&self) -> bool {
        self.0.is_incomplete
    }

    /// The error that the failed action returned, which can be downcast. This error's message
    /// already includes its text.
    pub fn action_error(&self) -> Option<&(dyn core::error::Error + Send + Sync + 'static)> {
        self.0.cause.as_ref().map(Cause::get).filter(|_| self.0.kind == ErrorKind::Action)
    }

    /// Your own error, if that is the cause of this one and has the type `E`.
    pub fn downcast_ref<E: core::error::Error + 'static>(&self) -> Option<&E> {
        self.0.cause.as_ref()?.get().downcast_ref()
    }

    /// Takes your own error out of this one. It gives this one back if the cause does not have the
    /// type `E`, or if a clone still shares it.
    pub fn downcast<E: core::error::Error + 'static>(mut self) -> Result<E, Self> {
        let Some(cause) = self.0.cause.take() else { return Err(self) };
        cause.downcast().map_err(|cause| {
            self.0.cause = Some(cause);
            self
        })
    }

    /// The innermost open bracket, if its closing bracket is among the expected tokens.
    pub fn unclosed(&self) -> Option<Span> {
        self.0.unclosed
    }

    /// Displays the error with its line of `text` and a caret. An unclosed bracket is shown too.
    pub fn render<'a>(&'a self, text: &'a str) -> impl fmt::Display {
        Rendered { error: self, text }
    }

    /// What went wrong, without the line and column.
    pub fn message(&self) -> impl fmt::Display {
        Message(self)
    }
}

struct Message<'a>(&'a Error);

impl fmt::Display for Message<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write_fault(f)?;
        if self.0.0.is_too_far {
            f.write_str(" after skipped text, which may not stand before it here")?;
        }
        if let Some((opener, position)) = &self.0.0.unfinished {
            write!(
                f,
                "; the comment or string that begins with {} at {position} never ends",
                Quoted(opener)
            )?;
        }
        Ok(())
    }
}

impl Message<'_> {
    fn write_fault(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Details { cause, expected, wording, found, found_name, breaks_off, .. } = &*self.0.0;
        if let Some(cause) = cause {
            return write!(f, "{}", cause.get());
        }
        let expected = wording.as_ref().unwrap_or(expected);
        for (index, name) in expected.iter().enumerate() {
            let separator = match index {
                0 => "expected ",
                _ if index + 1 == expected.len() => " or ",
                _ => ", ",
            };
            write!(f, "{separator}{name}")?;
        }
        f.write_str(if expected.is_empty() { "unexpected " } else { ", found " })?;
        if let Some(name) = found_name {
            return f.write_str(name);
        }
        let Some(found) = found else { return f.write_str("end of input") };
        match found.char_indices().nth(SHOWN_CHARACTERS) {
            Some((cut, _)) => write!(f, "{}…", Quoted(&found[..cut]))?,
            None => write!(f, "{}", Quoted(found))?,
        }
        if let Some(position) = breaks_off {
            write!(f, ", which begins a token that breaks off at {position}")?;
        }
        Ok(())
    }
}

struct Rendered<'a> {
    error: &'a Error,
    text: &'a str,
}

impl fmt::Display for Rendered<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { error, text } = *self;
        write!(f, "{error}")?;
        let width = error.line().ilog10() as usize + 1;
        if let Some(span) = error.unclosed() {
            let label = " this is not closed";
            write!(f, "{}", Snippet { text, span, width, sign: "-", label })?;
        }
        write!(f, "{}", Snippet { text, span: error.span(), width, sign: "^", label: "" })
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}: {}", self.line(), self.column(), self.message())
    }
}

// `unwrap` and a `main` that returns an error show this form, so it should read well.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} at {self}", self.kind())
    }
}

impl PartialEq for Error {
    fn eq(&self, other: &Self) -> bool {
        let facts =
            |Self(it): &Self| (it.kind, it.span, it.position, it.unclosed, it.is_incomplete);
        facts(self) == facts(other)
            && self.found() == other.found()
            && self.expected() == other.expected()
            && self.message().to_string() == other.message().to_string()
    }
}

impl Eq for Error {}

impl core::error::Error for Error {
    fn source(&self) -> Option<&(dyn core::error::Error + 'static)> {
        let cause = self.0.cause.as_ref().filter(|_| self.0.kind != ErrorKind::Limit)?;
        Some(cause.get())
    }
}
