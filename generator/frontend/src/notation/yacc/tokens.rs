//! The tokens of a yacc file, with its host code passed over.

use crate::diagnostic::Diagnostic;
use crate::notation::common::comments::Comments;
use crate::notation::common::cursor::{Cursor, Read};
use crate::source::{FileId, Span};

#[derive(Clone, Debug, Eq, PartialEq)]
pub(super) enum Kind<'a> {
    Name(&'a str),
    /// The `%%` before the rules.
    Separator,
    /// Without its `%`.
    Directive(&'a str),
    Character(String),
    String(String),
    Number(u32),
    Punctuation(char),
    /// What stands between braces.
    Code(&'a str),
    /// `%?{ … }`
    Predicate,
    /// grmtools' `-> Type`, between the name of a rule and its colon.
    Type,
}

pub(super) struct Token<'a> {
    pub(super) kind: Kind<'a>,
    pub(super) span: Span,
    pub(super) docs: String,
}

/// Up to the second `%%`.
pub(super) fn tokens(text: &str, file: FileId) -> Read<Vec<Token<'_>>> {
    let mut cursor = Cursor::new(text, file);
    let mut comments = Comments::default();
    let mut tokens = Vec::new();
    let mut in_rules = false;
    loop {
        comments.pass_whitespace(&mut cursor);
        let opening = cursor;
        let Some(first) = cursor.peek() else { return Ok(tokens) };
        if let Some(comment) = comment(&mut cursor)? {
            comments.add(&opening, comment);
            continue;
        }
        if sees_line_directive(cursor) {
            cursor.eat_line();
            continue;
        }
        let docs = comments.take();
        let kind = match first {
            _ if cursor.sees("%%") && in_rules => return Ok(tokens),
            _ if cursor.eat("%%") => {
                in_rules = true;
                Kind::Separator
            }
            _ if pass_host_code(&mut cursor)? => {
                let code = &text[opening.at..cursor.at];
                match code.trim_start_matches('=').strip_prefix('{') {
                    Some(inner) => Kind::Code(inner[..inner.len() - 1].trim()),
                    None if code.starts_with("%?") => Kind::Predicate,
                    None => continue,
                }
            }
            _ if cursor.eat("%") => Kind::Directive(directive(&mut cursor)),
            _ if cursor.eat("->") => {
                pass_rust_type(&mut cursor, opening.at)?;
                Kind::Type
            }
            '\'' | '‘' | '’' => Kind::Character(quoted(&mut cursor)?),
            '"' | '“' | '”' => Kind::String(quoted(&mut cursor)?),
            '0'..='9' => {
                Kind::Number(number(cursor.eat_while(|next| next.is_ascii_alphanumeric())))
            }
            _ if first.is_alphabetic() || matches!(first, '_' | '.') => {
                Kind::Name(name(&mut cursor))
            }
            _ => {
                cursor.at += first.len_utf8();
                Kind::Punctuation(first)
            }
        };
        tokens.push(Token { kind, span: cursor.since(opening.at), docs });
    }
}

fn number(digits: &str) -> u32 {
    let hexadecimal = digits.strip_prefix("0x").or(digits.strip_prefix("0X"));
    hexadecimal.map_or(digits.parse(), |digits| u32::from_str_radix(digits, 16)).unwrap_or(u32::MAX)
}

fn continues_name(next: char) -> bool {
    next.is_alphanumeric() || matches!(next, '_' | '.' | '-')
}

fn name<'a>(cursor: &mut Cursor<'a>) -> &'a str {
    let name = cursor.eat_while(continues_name);
    match name.strip_suffix('-').filter(|_| cursor.sees(">")) {
        Some(before_arrow) => {
            cursor.at -= 1;
            before_arrow
        }
        None => name,
    }
}

/// Those of grmtools that take Rust have it on the rest of their line, without braces.
fn directive<'a>(cursor: &mut Cursor<'a>) -> &'a str {
    let name = cursor.eat_while(continues_name);
    if ["actiontype", "parse-param", "parse-generics"].contains(&name)
        && !cursor.rest().trim_start().starts_with('{')
    {
        cursor.eat_line();
    }
    name
}

/// `#line 5 "source.y"`, or the preprocessor's `# 5 "source.y"`.
fn sees_line_directive(mut ahead: Cursor<'_>) -> bool {
    ahead.sees("#") && ahead.indentation().is_some() && {
        ahead.eat("#");
        ahead.eat_while(|next| next == ' ' || next == '\t');
        ahead.eat("line");
        ahead.eat_line().trim_start().starts_with(|first: char| first.is_ascii_digit())
    }
}

/// Stops at the first colon that is no part of a path.
fn pass_rust_type(cursor: &mut Cursor<'_>, start: usize) -> Read<()> {
    let arrow = cursor.since(start);
    loop {
        cursor.eat_while(|next| next != ':' && next != '%');
        if !cursor.eat("::") {
            let message = "expected a type and `:` after this `->`";
            return if cursor.sees(":") {
                Ok(())
            } else {
                Err(Diagnostic::error(arrow, message).into())
            };
        }
    }
}

fn comment<'a>(cursor: &mut Cursor<'a>) -> Read<Option<&'a str>> {
    let start = cursor.at;
    if cursor.eat("/*") {
        cursor.enclosed(start, "*/", "comment").map(Some)
    } else {
        Ok(cursor.eat("//").then(|| cursor.eat_line()))
    }
}

/// Passes a prologue, an action, a `<type>` or a `[name]` for actions, and tells whether it did.
fn pass_host_code(cursor: &mut Cursor<'_>) -> Read<bool> {
    let start = cursor.at;
    if cursor.eat("%{") {
        let opening = cursor.since(start);
        while !cursor.eat("%}") {
            let next = cursor
                .peek()
                .ok_or_else(|| Diagnostic::error(opening, "this block of code is never closed"))?;
            if comment(cursor)?.is_none() && !pass_host_string(cursor) {
                cursor.at += next.len_utf8();
            }
        }
        return Ok(true);
    }
    let (opener, closer) = match cursor.peek() {
        _ if cursor.eat_any(&["{", "%?{", "={"]) => ("{", "}"),
        _ if cursor.eat("<") => ("<", ">"),
        _ if cursor.eat("[") => ("[", "]"),
        _ => return Ok(false),
    };
    let opening = cursor.since(start);
    let mut depth = 1usize;
    while depth > 0 {
        match cursor.peek() {
            None => {
                return Err(
                    Diagnostic::error(opening, format!("this `{opener}` is never closed")).into()
                );
            }
            _ if cursor.eat("->") || comment(cursor)?.is_some() || pass_host_string(cursor) => {}
            _ if cursor.eat(opener) => depth += 1,
            _ if cursor.eat(closer) => depth -= 1,
            Some(next) => cursor.at += next.len_utf8(),
        }
    }
    Ok(true)
}

/// An apostrophe with no partner close by is one of Rust's lifetimes, or parts C++'s digits.
fn pass_host_string(cursor: &mut Cursor<'_>) -> bool {
    let mut characters = cursor.rest().char_indices();
    let Some((_, quote @ ('"' | '\''))) = characters.next() else { return false };
    let most = if quote == '"' {
        usize::MAX
    } else if cursor.sees("'\\") {
        10
    } else {
        2
    };
    let mut characters = characters.take(most);
    while let Some((at, next)) = characters.next() {
        match next {
            '\\' => drop(characters.next()),
            '\n' => break,
            _ if next == quote => {
                cursor.at += at + 1;
                return true;
            }
            _ => {}
        }
    }
    false
}

/// With C's escapes.
fn quoted(cursor: &mut Cursor<'_>) -> Read<String> {
    let opening = cursor.here();
    let mut text = String::new();
    let closers: &[&str] = match cursor.peek() {
        Some('\'') => &["'"],
        Some('"') => &["\""],
        Some('‘' | '’') => &["’"],
        _ => &["”"],
    };
    cursor.at = opening.end;
    while !cursor.eat_any(closers) {
        let start = cursor.at;
        let is_escape = cursor.eat("\\");
        let next = cursor
            .peek()
            .filter(|&next| next != '\n')
            .ok_or_else(|| Diagnostic::error(opening, "this quote is never closed"))?;
        let (radix, most) = match next {
            '0'..='7' if is_escape => (8, 3),
            'x' | 'u' | 'U' if is_escape => (16, if next == 'u' { 4 } else { 8 }),
            _ => {
                cursor.at += next.len_utf8();
                let control = "abtnvfr".find(next).filter(|_| is_escape);
                text.push(control.map_or(next, |place| char::from(7 + place as u8)));
                continue;
            }
        };
        if radix == 16 {
            cursor.at += 1;
        }
        let len =
            cursor.rest().chars().take(most).take_while(|digit| digit.is_digit(radix)).count();
        let point = u32::from_str_radix(&cursor.rest()[..len], radix).ok().and_then(char::from_u32);
        cursor.at += len;
        text.push(point.ok_or_else(|| {
            Diagnostic::error(cursor.since(start), "this escape is no character")
        })?);
    }
    Ok(text)
}
