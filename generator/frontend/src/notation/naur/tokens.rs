//! Cuts the native notation into tokens, by Rust's lexical rules.

use super::string::unescape;
use crate::diagnostic::{Diagnostic, Errors};
use crate::notation::common::cursor::run_length;
use crate::source::{FileId, Span};

const PUNCTUATION: [&str; 15] =
    ["::=", "..=", "=>", ";", "|", "(", ")", "?", "*", "+", "<", ">", ",", ":", "%"];

#[derive(Clone, Debug, Eq, PartialEq)]
pub(super) enum Kind {
    Name(String),
    Literal {
        text: String,
        any_case: bool,
    },
    Pattern(String),
    /// Digits.
    Number(String),
    Punctuation(&'static str),
    /// A character that the notation has no use for.
    Stray(char),
    /// A token whose mistake has been reported.
    Broken,
    End,
}

#[derive(Clone, Debug)]
pub(super) struct Token {
    pub(super) kind: Kind,
    pub(super) span: Span,
    /// The `///` lines before it.
    pub(super) docs: String,
}

/// The last token is `End`.
pub(super) fn tokenize(text: &str, file: FileId) -> (Vec<Token>, Errors) {
    let mut cursor = Cursor { text, file, at: 0, errors: Vec::new() };
    let mut tokens = Vec::new();
    loop {
        let docs = cursor.pass_comments();
        let start = cursor.at;
        let Some(first) = cursor.rest().chars().next() else {
            let end = tokens.last().map_or(0, |token: &Token| token.span.end);
            tokens.push(Token { kind: Kind::End, span: Span::new(file, end..end), docs });
            return (tokens, cursor.errors);
        };
        let kind = cursor.token(first).unwrap_or_else(|error| {
            cursor.errors.push(error);
            Kind::Broken
        });
        tokens.push(Token { kind, span: cursor.since(start), docs });
    }
}

struct Cursor<'a> {
    text: &'a str,
    file: FileId,
    at: usize,
    errors: Errors,
}

impl<'a> Cursor<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn since(&self, start: usize) -> Span {
        Span::new(self.file, start..self.at)
    }

    fn eat(&mut self, prefix: &str) -> bool {
        let found = self.rest().starts_with(prefix);
        if found {
            self.at += prefix.len();
        }
        found
    }

    fn eat_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let length = run_length(rest, &wanted);
        self.at += length;
        &rest[..length]
    }

    /// Passes whitespace and comments, and returns the docs among them.
    fn pass_comments(&mut self) -> String {
        let mut docs = Vec::new();
        loop {
            self.eat_while(char::is_whitespace);
            if self.eat("//") {
                let line = self.eat_while(|next| next != '\n');
                if let Some(doc) = line.strip_prefix('/')
                    && !doc.starts_with('/')
                {
                    docs.push(doc.strip_prefix(' ').unwrap_or(doc));
                }
            } else if self.eat("/*") {
                self.pass_block_comment();
            } else {
                return docs.join("\n");
            }
        }
    }

    fn pass_block_comment(&mut self) {
        let opening = self.since(self.at - 2);
        let mut depth = 1_usize;
        while depth > 0 {
            if self.eat("/*") {
                depth += 1;
            } else if self.eat("*/") {
                depth -= 1;
            } else if let Some(next) = self.rest().chars().next() {
                self.at += next.len_utf8();
            } else {
                return self
                    .errors
                    .push(Diagnostic::error(opening, "this comment is never closed"));
            }
        }
    }

    fn token(&mut self, first: char) -> Result<Kind, Diagnostic> {
        let after_r = self.rest().strip_prefix('r');
        if after_r.is_some_and(|rest| rest.trim_start_matches('#').starts_with('"')) {
            return self.pattern();
        }
        if first.is_alphabetic() || first == '_' {
            self.eat("r#");
            let mut name = self.eat_while(continues_name).to_owned();
            // The names of imported rules often have hyphens.
            while self.rest().strip_prefix('-').is_some_and(|rest| rest.starts_with(continues_name))
                && self.eat("-")
            {
                name.extend(["-", self.eat_while(continues_name)]);
            }
            return Ok(Kind::Name(name));
        }
        if let Some(punctuation) = PUNCTUATION.into_iter().find(|text| self.eat(text)) {
            return Ok(Kind::Punctuation(punctuation));
        }
        match first {
            '"' | '\'' => self.literal(first, &[first]),
            '“' | '”' => self.literal(first, &['”', '“']),
            '‘' | '’' => self.literal(first, &['’', '‘']),
            '0'..='9' => Ok(Kind::Number(self.eat_while(|next| next.is_ascii_digit()).to_owned())),
            _ => {
                self.at += first.len_utf8();
                Ok(Kind::Stray(first))
            }
        }
    }

    fn literal(&mut self, quote: char, closers: &[char]) -> Result<Kind, Diagnostic> {
        let start = self.at;
        self.at += quote.len_utf8();
        let opening = self.since(start);
        let inside = self.rest();
        // A literal stops at the end of its line, so that a missing quote is reported where it is.
        let mut escaped = false;
        let end = inside.char_indices().find(|&(_, next)| {
            let ends = !escaped && (closers.contains(&next) || next == '\n');
            escaped = !escaped && next == '\\';
            ends
        });
        let Some((length, closer)) = end.filter(|end| end.1 != '\n') else {
            self.at += end.map_or(inside.len(), |end| end.0);
            return Err(Diagnostic::error(opening, "this quote is not closed on its line"));
        };
        self.at += length + closer.len_utf8();
        let any_case = self.suffix()?;
        let text = unescape(&inside[..length]).map_err(|bad| {
            let span = Span::new(self.file, opening.end + bad.start..opening.end + bad.end);
            Diagnostic::error(span, format!("`{}` is not a valid escape", &inside[bad]))
                .help("write `\\\\` for a backslash, or `r\"…\"` for a pattern")
        })?;
        Ok(Kind::Literal { text, any_case })
    }

    fn pattern(&mut self) -> Result<Kind, Diagnostic> {
        let start = self.at;
        self.eat("r");
        let closer = format!("\"{}", self.eat_while(|next| next == '#'));
        self.eat("\"");
        let Some((pattern, _)) = self.rest().split_once(&closer) else {
            let error = Diagnostic::error(self.since(start), "this pattern is never closed");
            self.at = self.text.len();
            return Err(error.help(format!("end it with `{closer}`")));
        };
        self.at += pattern.len() + closer.len();
        let flags = if self.suffix()? { "(?i)" } else { "" };
        Ok(Kind::Pattern(format!("{flags}{pattern}")))
    }

    /// Whether the string just read is marked as matching in any case.
    fn suffix(&mut self) -> Result<bool, Diagnostic> {
        let start = self.at;
        match self.eat_while(continues_name) {
            "" => Ok(false),
            "i" => Ok(true),
            other => Err(Diagnostic::error(self.since(start), format!("unknown suffix `{other}`"))
                .help("only `i`, for any case, may touch a closing quote")),
        }
    }
}

fn continues_name(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}
