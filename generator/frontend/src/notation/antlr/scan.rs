//! The small pieces of a `.g4` file: space, names, literals and code in the target language.

use crate::diagnostic::{Diagnostic, Remedy};
use crate::expr::Name;
use crate::notation::common::cursor::{Cursor, Read};
use crate::source::Span;

/// Passes whitespace and comments. Returns the text of the last `/** … */` among them.
pub(super) fn space<'a>(cursor: &mut Cursor<'a>) -> Read<Option<&'a str>> {
    let mut docs = None;
    loop {
        cursor.eat_while(char::is_whitespace);
        let start = cursor.at;
        if cursor.eat("//") {
            cursor.eat_line();
        } else if cursor.eat("/*") {
            docs = cursor.enclosed(start, "*/", "comment")?.strip_prefix('*');
        } else {
            return Ok(docs);
        }
    }
}

pub(super) fn name(cursor: &mut Cursor<'_>) -> Option<Name> {
    let start = cursor.at;
    cursor.peek().filter(|first| first.is_alphanumeric() || *first == '_')?;
    let text = cursor.eat_while(|next| next.is_alphanumeric() || matches!(next, '_' | '·'));
    Some(Name::new(text, cursor.since(start)))
}

/// The code points of a literal, whose `'` comes next.
pub(super) fn literal(cursor: &mut Cursor<'_>) -> Read<Vec<u32>> {
    let opening = cursor.here();
    cursor.at = opening.end;
    let mut points = Vec::new();
    while !cursor.eat("'") {
        if cursor.peek().is_none_or(|next| next == '\n') {
            return Err(Diagnostic::error(opening, "this quote is never closed").into());
        }
        points.push(code_point(cursor)?);
    }
    if points.is_empty() {
        return Err(
            Diagnostic::error(cursor.since(opening.start), "a literal is never empty").into()
        );
    }
    Ok(points)
}

/// The text of a literal. Two escapes that are a surrogate pair give one character.
pub(super) fn text(points: &[u32], span: Span) -> Read<String> {
    let units = points.iter().flat_map(|&point| match char::from_u32(point) {
        Some(character) => character.encode_utf16(&mut [0; 2]).to_vec(),
        None => vec![point as u16],
    });
    let text: Result<_, _> = char::decode_utf16(units).collect();
    text.map_err(|_| Diagnostic::error(span, "this has a surrogate, which no text holds").into())
}

/// One character of a literal or a set, which may be an escape.
pub(super) fn code_point(cursor: &mut Cursor<'_>) -> Read<u32> {
    let start = cursor.at;
    let is_escaped = cursor.eat("\\");
    let Some(next) = cursor.peek() else { return cursor.expected("a character") };
    cursor.at += next.len_utf8();
    let character = match next {
        _ if !is_escaped => next,
        'u' => return hexadecimal(cursor, start),
        'n' => '\n',
        'r' => '\r',
        't' => '\t',
        'b' => '\u{8}',
        'f' => '\u{C}',
        _ if next.is_ascii_punctuation() => next,
        _ => {
            let error = Diagnostic::error(cursor.since(start), "ANTLR has no such escape");
            let error = error.help(r"write `\\` for a backslash");
            return Err(error.remedy(Remedy::Prepend("\\")).into());
        }
    };
    Ok(character.into())
}

/// What follows a `\u` that began at `start`.
fn hexadecimal(cursor: &mut Cursor<'_>, start: usize) -> Read<u32> {
    if cursor.eat("{") {
        let point = cursor.code_point(16)?;
        return if cursor.eat("}") { Ok(point) } else { cursor.expected("`}`") };
    }
    let digits =
        cursor.rest().get(..4).filter(|it| it.bytes().all(|byte| byte.is_ascii_hexdigit()));
    let Some(point) = digits.and_then(|digits| u32::from_str_radix(digits, 16).ok()) else {
        let message = r"`\u` takes four hexadecimal digits, or more in braces";
        return Err(Diagnostic::error(cursor.since(start), message).into());
    };
    cursor.at += 4;
    Ok(point)
}

/// Passes code in the brackets that come next, and returns where it stands. The language is
/// unknown, so only the strings and comments that most languages have can hide a bracket.
pub(super) fn code(cursor: &mut Cursor<'_>, [open, close]: [char; 2]) -> Read<Span> {
    let opening = cursor.here();
    let mut depth = 0_usize;
    while let Some(next) = cursor.peek() {
        let start = cursor.at;
        if open == '{' && cursor.eat("//") {
            cursor.eat_line();
        } else if open == '{' && cursor.eat("/*") {
            cursor.enclosed(start, "*/", "comment")?;
        } else if let Some(length) = quoted_length(cursor.rest()) {
            cursor.at += length;
        } else {
            cursor.eat("\\");
            cursor.at = cursor.here().end;
            depth = depth + usize::from(next == open) - usize::from(next == close);
            if depth == 0 {
                return Ok(cursor.since(opening.start));
            }
        }
    }
    Err(Diagnostic::error(opening, format!("this `{open}` is never closed")).into())
}

/// The length of the string that a text begins with. A lone quote may be a lifetime.
fn quoted_length(text: &str) -> Option<usize> {
    let mut bytes = text.bytes().enumerate().take_while(|&(_, byte)| byte != b'\n');
    let (_, quote) = bytes.next().filter(|(_, first)| b"'\"".contains(first))?;
    while let Some((at, byte)) = bytes.next() {
        if byte == quote {
            return Some(at + 1);
        } else if byte == b'\\' {
            bytes.next();
        }
    }
    None
}
