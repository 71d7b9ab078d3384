//! A rule as it stands on the page, and the state of reading that page.

use super::page::Page;
use crate::diagnostic::{Cause, Diagnostic, Errors};
use crate::options::Brackets;
use std::collections::HashSet;
use std::ops::Range;

const MAX_WARNINGS: usize = 30;

/// A rule, or one part of a rule that is given in several.
pub struct Draft {
    pub name: String,
    pub in_angles: bool,
    pub head: Range<usize>,
    /// The body, line by line.
    pub lines: Vec<Range<usize>>,
    pub items: Vec<Item>,
}

#[derive(Clone, Debug)]
pub struct Item {
    pub symbol: Symbol,
    /// In the text of the page.
    pub range: Range<usize>,
}

#[derive(Clone, Debug, Eq, PartialEq)]
pub enum Symbol {
    Rule(String),
    Quoted(String),
    /// Unquoted text without spaces: in the end, one terminal.
    Bare(String),
    /// A description in words.
    Prose(String),
    Empty,
    Bar,
    Ellipsis,
    /// One of `(`, `[` and `{`, where it is notation. It always has a `Close`.
    Open(char),
    Close,
    /// One of `?`, `*` and `+`, where it is notation.
    Suffix(char),
}

impl Item {
    pub fn bare(&self) -> Option<&str> {
        if let Symbol::Bare(text) = &self.symbol { Some(text) } else { None }
    }

    /// Whether it is one of `[`, `]`, `{` and `}`, without quotes.
    pub fn is_square_or_curly(&self) -> bool {
        matches!(self.bare(), Some("[" | "]" | "{" | "}"))
    }

    /// Whether it is bare text just as written, unlike the `NUMBER` of `<NUMBER>`.
    pub fn is_plain_text(&self) -> bool {
        self.bare().is_some_and(|text| text.len() == self.range.len())
    }

    pub fn is_bar(&self) -> bool {
        self.symbol == Symbol::Bar
    }

    pub fn touches(&self, next: &Self) -> bool {
        self.range.end == next.range.start
    }
}

/// The page being read, and what has been said about it.
pub struct Reading<'a> {
    pub page: &'a Page,
    warnings: &'a mut Vec<Diagnostic>,
    pub errors: Errors,
    /// What the option says of `[ ]` and `{ }`.
    pub brackets: Option<Brackets>,
    advice_given: HashSet<Box<str>>,
}

impl<'a> Reading<'a> {
    pub fn new(
        page: &'a Page,
        brackets: Option<Brackets>,
        warnings: &'a mut Vec<Diagnostic>,
    ) -> Self {
        Self { page, warnings, errors: Vec::new(), brackets, advice_given: HashSet::new() }
    }

    /// Warns of a guess that changes the language, once for each way of settling one.
    pub fn guess(&mut self, at: &Range<usize>, message: String, help: &'static str) {
        self.report_guess(self.warning(at, message).help(help));
    }

    /// The same, for a warning that is already made.
    pub fn report_guess(&mut self, warning: Diagnostic) {
        if self.advice_given.insert(warning.help.clone().unwrap_or_default()) {
            self.report(warning);
        }
    }

    pub fn warn(&mut self, at: &Range<usize>, message: String, help: &str) {
        self.report(self.warning(at, message).help(help));
    }

    pub fn warning(&self, at: &Range<usize>, message: String) -> Diagnostic {
        Diagnostic::warning(self.page.span(at), message)
    }

    pub fn report(&mut self, warning: Diagnostic) {
        if self.warnings.len() < MAX_WARNINGS {
            self.warnings.push(warning);
        } else if let Some(last) = self.warnings.last_mut() {
            last.notes = vec!["further warnings are not shown".to_owned()];
        }
    }

    pub fn refuse_left_side(&mut self, at: &Range<usize>, message: String, help: &str) {
        // One is enough to tell what kind of grammar it is.
        let cause = Some(Cause::LongerLeftSide);
        if self.errors.iter().all(|error| error.cause != cause) {
            let error = Diagnostic::error(self.page.span(at), message).help(help).note(
"no parser can be compiled from longer left sides; `naur check`, `parse`, `words` and \
                 `compare` take them");
            self.errors.push(Diagnostic { cause, ..error });
        }
    }

    pub fn error(&mut self, at: &Range<usize>, message: String, help: &str) {
        self.errors.push(Diagnostic::error(self.page.span(at), message).help(help));
    }
}
