//! Terminals such as `/[a-z]+/`, which authors of EBNF borrow from programming languages. A slash may
//! also part two alternatives.

use super::build::class;
use super::cursor::Cursor;
use crate::regular::char_set::CharSet;
use crate::syntax::{Expr, ExprKind};
use regex_syntax::hir::{Class, HirKind};

/// Keeps the search linear on a long line.
const MAX_LENGTH: usize = 1_000;

/// What stands between the slashes that a text begins with, if it can be a pattern. Where an item has
/// come before, the slash could be an "or", so it takes something that only patterns have.
pub fn pattern_at(text: &str, follows_item: bool) -> Option<&str> {
    let rest =
        text.strip_prefix('/').filter(|rest| !rest.starts_with([' ', '\t', '/', '*', ')']))?;
    let mut characters = rest.char_indices().take(MAX_LENGTH);
    let mut in_class = false;
    let inside = loop {
        match characters.next()? {
            (_, '\n') => return None,
            (_, '\\') => drop(characters.next()),
            (_, bracket @ ('[' | ']')) => in_class = bracket == '[',
            (at, '/') if !in_class => break &rest[..at],
            _ => {}
        }
    };
    let is_quoted = inside.len() > 2
        && inside.starts_with(['"', '\''])
        && inside.chars().filter(|it| "\"'".contains(*it)).count() == 2
        && !inside.contains(['*', '+']);
    let has_signs =
        ["\\", "[^", "a-z", "A-Z", "0-9", ".*", ".+"].iter().any(|it| inside.contains(it));
    (!follows_item || has_signs && !is_quoted && !inside.ends_with(' ')).then_some(inside)
}

/// The same at a cursor. Slashes that touch an item on both sides, as in `'x'/[a-z]/'y'`, are "or"s.
pub fn pattern_ahead<'a>(cursor: &Cursor<'a>, follows_item: bool) -> Option<&'a str> {
    let inside = pattern_at(cursor.rest(), follows_item)?;
    let touches_left = follows_item && !cursor.text[..cursor.at].ends_with(char::is_whitespace);
    let begins_item = |next: char| next.is_alphanumeric() || "\"'[(".contains(next);
    let touches_right = cursor.rest()[inside.len() + 2..].starts_with(begins_item);
    (!touches_left || !touches_right).then_some(inside)
}

/// Passes such a terminal. One that is a class stays a class, which leaves a grammar exact.
pub fn eat_pattern(cursor: &mut Cursor<'_>, follows_item: bool) -> Option<Expr> {
    let start = cursor.at;
    let inside = pattern_ahead(cursor, follows_item)?;
    cursor.at += inside.len() + 2;
    let mut ahead = *cursor;
    let flags = ahead.eat_while(char::is_alphanumeric);
    let pattern = if !flags.is_empty() && flags.chars().all(|flag| "imsux".contains(flag)) {
        *cursor = ahead;
        format!("(?{flags}){inside}")
    } else {
        inside.to_owned()
    };
    let span = cursor.since(start);
    Some(match regex_syntax::parse(&pattern).as_ref().map(|hir| hir.kind()) {
        Ok(HirKind::Class(Class::Unicode(set))) => class(CharSet::from(set), span),
        Ok(HirKind::Literal(bytes)) => Expr::literal(String::from_utf8_lossy(&bytes.0), span),
        _ => Expr::new(ExprKind::Pattern(pattern), span),
    })
}
