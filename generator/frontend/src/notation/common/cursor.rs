//! A place in a text, and the pieces that the readers of standard notations all have.

use super::build::repeated;
use crate::diagnostic::Diagnostic;
use crate::expr::{MAX_NESTING, too_deep};
use crate::regular::char_set::CharSet;
use crate::source::{FileId, Span};
use crate::syntax::Expr;

/// The error is boxed to keep the frames of the recursion small.
pub type Read<T> = Result<T, Box<Diagnostic>>;

#[derive(Clone, Copy)]
pub struct Cursor<'a> {
    pub text: &'a str,
    pub at: usize,
    file: FileId,
    depth: usize,
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str, file: FileId) -> Self {
        Self { text, at: 0, file, depth: 0 }
    }

    pub fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    pub fn peek(&self) -> Option<char> {
        self.rest().chars().next()
    }

    pub fn sees(&self, text: &str) -> bool {
        self.rest().starts_with(text)
    }

    pub fn eat(&mut self, text: &str) -> bool {
        let found = self.sees(text);
        if found {
            self.at += text.len();
        }
        found
    }

    pub fn eat_any(&mut self, texts: &[&str]) -> bool {
        texts.iter().any(|text| self.eat(text))
    }

    pub fn eat_while(&mut self, is_wanted: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let len = run_length(rest, &is_wanted);
        self.at += len;
        &rest[..len]
    }

    pub fn eat_line(&mut self) -> &'a str {
        self.eat_while(|next| next != '\n')
    }

    /// Passes a name that begins with a letter or `_`, and may have `joiners` between its letters.
    pub fn eat_word(&mut self, joiners: &[char]) -> Option<&'a str> {
        let start = self.at;
        let is_letter = |next: char| next.is_alphanumeric() || next == '_';
        self.peek().filter(|&first| first.is_alphabetic() || first == '_')?;
        while !self.eat_while(is_letter).is_empty()
            && self.rest().strip_prefix(joiners).is_some_and(|rest| rest.starts_with(is_letter))
        {
            self.at += 1;
        }
        Some(&self.text[start..self.at])
    }

    /// Passes a name in angle brackets, such as `<NUMBER>`, and gives it without them.
    pub fn eat_angled_word(&mut self) -> Option<&'a str> {
        let mut ahead = *self;
        let word = ahead.eat("<").then(|| ahead.eat_word(&['-']))??;
        ahead.eat(">").then(|| {
            *self = ahead;
            word
        })
    }

    /// The whitespace before it, if nothing else is on its line so far.
    pub fn indentation(&self) -> Option<&'a str> {
        let before = &self.text[..self.at];
        let text = before.trim_end_matches(|space: char| space != '\n' && space.is_whitespace());
        (text.is_empty() || text.ends_with('\n')).then(|| &before[text.len()..])
    }

    /// Whether it stands before a line such as `3.2. The header`.
    pub fn sees_heading(&self) -> bool {
        let mut ahead = *self;
        let number = ahead.eat_while(|next| next.is_ascii_alphanumeric() || next == '.');
        number.contains('.')
            && number
                .trim_start_matches(|next: char| next.is_ascii_uppercase())
                .trim_start_matches('.')
                .starts_with(|next: char| next.is_ascii_digit())
            && self.indentation().is_some()
            && ahead.sees_words()
    }

    /// Whether the rest of the line is words alone.
    pub fn sees_words(&self) -> bool {
        let mut ahead = *self;
        let words = ahead.eat_while(|next| next.is_alphanumeric() || " \t\r,-".contains(next));
        words.trim_start().starts_with(char::is_alphabetic)
            && ahead.peek().is_none_or(|next| next == '\n')
    }

    pub fn since(&self, start: usize) -> Span {
        Span::new(self.file, start..self.at)
    }

    /// The next character.
    pub fn here(&self) -> Span {
        Span::new(self.file, self.at..self.at + self.peek().map_or(0, char::len_utf8))
    }

    pub fn expected<T>(&self, wanted: &str) -> Read<T> {
        let found = match self.peek() {
            None => "the end of the grammar".to_owned(),
            Some('\n') => "the end of the line".to_owned(),
            Some(next) => {
                let mut ahead = *self;
                format!("`{}`", ahead.eat_word(&['-']).map_or(next.to_string(), str::to_owned))
            }
        };
        Err(Diagnostic::error(self.here(), format!("expected {wanted}, found {found}")).into())
    }

    /// Passes one of the closing brackets that go with the one at `opening`.
    pub fn close(&mut self, closers: &[&str], opening: Span) -> Read<()> {
        self.depth -= 1;
        if self.eat_any(closers) {
            return Ok(());
        }
        self.expected(&format!("`{}`", closers[0]))
            .map_err(|error| error.related(opening, "to close this").into())
    }

    /// Notes a bracket that began at `start`.
    pub fn open(&mut self, start: usize) -> Read<Span> {
        self.depth += 1;
        if self.depth > MAX_NESTING {
            Err(too_deep(self.since(start)).into())
        } else {
            Ok(self.since(start))
        }
    }

    pub fn is_in_brackets(&self) -> bool {
        self.depth > 0
    }

    /// Passes text up to and including `closer`, having passed the opener from `start` on.
    pub fn enclosed(&mut self, start: usize, closer: &str, what: &str) -> Read<&'a str> {
        let rest = self.rest();
        let len = rest.find(closer).ok_or_else(|| {
            Diagnostic::error(self.since(start), format!("this {what} is never closed"))
        })?;
        self.at += len + closer.len();
        Ok(&rest[..len])
    }

    /// Passes text in straight or curly quotes, which has no escapes and lies on one line.
    pub fn quoted(&mut self) -> Read<Option<&'a str>> {
        let closers: &[char] = match self.peek() {
            Some('"') => &['"'],
            Some('\'') => &['\''],
            Some('`') => &['`'],
            Some('“' | '”' | '„') => &['”', '“'],
            Some('‘' | '’') => &['’', '‘'],
            _ => return Ok(None),
        };
        let opening = self.here();
        self.at = opening.end;
        let text = self.eat_while(|next| next != '\n' && !closers.contains(&next));
        if self.peek().is_none_or(|next| next == '\n') {
            return Err(Diagnostic::error(opening, "this quote is never closed").into());
        }
        self.at = self.here().end;
        Ok(Some(text))
    }

    pub fn number(&mut self, radix: u32) -> Read<Option<u32>> {
        let start = self.at;
        match self.eat_while(|next| next.is_digit(radix)) {
            "" => Ok(None),
            digits => u32::from_str_radix(digits, radix).map(Some).map_err(|_| {
                Diagnostic::error(
                    self.since(start),
                    format!("this number is past the limit of {}", u32::MAX),
                )
                .into()
            }),
        }
    }

    pub fn code_point(&mut self, radix: u32) -> Read<u32> {
        let start = self.at;
        match self.number(radix)? {
            Some(point @ ..=0x10_FFFF) => Ok(point),
            Some(_) => Err(Diagnostic::error(
                self.since(start),
                "this is past the last character of Unicode, 10FFFF",
            )
            .into()),
            None => self.expected("a digit"),
        }
    }

    /// The characters between two code points that began at `start`. Text holds no surrogates.
    pub fn range(&self, start: usize, low: u32, high: u32) -> Read<CharSet> {
        let set = CharSet::of_code_points(low..high + 1);
        if !set.is_empty() {
            return Ok(set);
        }
        let message = if low > high {
            "this range runs backwards"
        } else {
            "this is a surrogate, which no text holds"
        };
        Err(Diagnostic::error(self.since(start), message).into())
    }

    /// Applies each `?`, `*` or `+` that follows an item.
    pub fn suffixes(&mut self, mut item: Expr, operators: &[char]) -> Read<Expr> {
        for count in 0.. {
            let Some(operator) = self.peek().filter(|operator| operators.contains(operator)) else {
                break;
            };
            self.at += 1;
            let span = self.since(item.span.start);
            if count >= 3 {
                return Err(
                    Diagnostic::error(span, "too many repetition operators in a row").into()
                );
            }
            item = repeated(item, u32::from(operator == '+'), (operator == '?').then_some(1), span);
        }
        Ok(item)
    }
}

pub const ONLY_SURROGATES: &str =
    "this range has only surrogates, which no text holds, so it matches nothing";

pub fn are_surrogates(low: u32, high: u32) -> bool {
    0xD800 <= low && low <= high && high <= 0xDFFF
}

/// The bytes of the wanted characters that a text starts with.
pub fn run_length(text: &str, is_wanted: &dyn Fn(char) -> bool) -> usize {
    text.find(|next| !is_wanted(next)).unwrap_or(text.len())
}
