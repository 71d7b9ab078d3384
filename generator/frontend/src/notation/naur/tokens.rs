//! Cuts the native notation into tokens, by Rust's lexical rules.

use super::rust;
use super::string::unescape;
use crate::diagnostic::{Diagnostic, Errors, Remedy};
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
    /// The Rust block after a `=>`.
    Block,
    /// The Rust path after a `=>`.
    Path,
    /// A Rust type, or what `%use` imports.
    Rust,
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
    // The keyword of the declaration that the cursor is in.
    let mut declaration = String::new();
    loop {
        let docs = cursor.pass_comments();
        let start = cursor.at;
        let Some(first) = cursor.rest().chars().next() else {
            let end = tokens.last().map_or(0, |token: &Token| token.span.end);
            tokens.push(Token { kind: Kind::End, span: Span::new(file, end..end), docs });
            return (tokens, cursor.errors);
        };
        let kind = match rust_after(&tokens, &declaration) {
            Some(Place::Action) => cursor.action(first),
            Some(Place::Type) => cursor.rust_type(first),
            None => cursor.token(first),
        };
        let kind = kind.unwrap_or_else(|error| {
            cursor.errors.push(error);
            Kind::Broken
        });
        match (tokens.last().map(|last| &last.kind), &kind) {
            (Some(Kind::Punctuation("%")), Kind::Name(keyword)) => declaration.clone_from(keyword),
            (_, Kind::Punctuation(";" | "::=")) => declaration.clear(),
            _ => {}
        }
        tokens.push(Token { kind, span: cursor.since(start), docs });
    }
}

/// A place where Rust may stand.
enum Place {
    Action,
    Type,
}

fn rust_after(tokens: &[Token], declaration: &str) -> Option<Place> {
    let [.., before, last] = tokens else { return None };
    match (&before.kind, &last.kind, declaration) {
        (_, Kind::Punctuation("=>"), _) => Some(Place::Action),
        (_, Kind::Punctuation(":"), "type" | "extern")
        | (Kind::Punctuation("%"), _, "state" | "use") => Some(Place::Type),
        _ => None,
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
            } else if self.rest().starts_with("/*") {
                self.pass_block_comment();
            } else {
                return docs.join("\n");
            }
        }
    }

    fn pass_block_comment(&mut self) {
        let length = rust::comment_length(self.rest());
        if length.is_none() {
            let opening = Span::new(self.file, self.at..self.at + 2);
            self.errors.push(Diagnostic::error(opening, "this comment is never closed"));
        }
        self.at += length.unwrap_or(self.rest().len());
    }

    /// A block or a path, or else an ordinary token.
    fn action(&mut self, first: char) -> Result<Kind, Diagnostic> {
        if first == '{' {
            let opening = Span::new(self.file, self.at..self.at + 1);
            let length = rust::block_length(self.rest());
            self.at += length.unwrap_or(self.rest().len());
            let unclosed = || Diagnostic::error(opening, "this block is never closed");
            return length.map(|_| Kind::Block).ok_or_else(unclosed);
        }
        let Some(length) = rust::path_length(self.rest()) else { return self.token(first) };
        self.at += length;
        Ok(Kind::Path)
    }

    /// A type, or else an ordinary token.
    fn rust_type(&mut self, first: char) -> Result<Kind, Diagnostic> {
        let length = rust::type_length(self.rest());
        self.at += length;
        if length == 0 { self.token(first) } else { Ok(Kind::Rust) }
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
                .remedy(Remedy::Prepend("\\"))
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

pub(super) fn continues_name(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}
