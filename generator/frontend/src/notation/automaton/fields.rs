//! Cutting a line into fields. A letter or a stack symbol may be a bracket or a comma, so the first
//! character of a field never ends it.

use crate::notation::naur::unescape;

/// What the names in a list are like.
#[derive(Clone, Copy, Eq, PartialEq)]
pub(super) enum Names {
    /// A set of states in brackets is one name.
    States,
    Symbols,
}

/// The text in the quotes that `text` starts with, and what follows them.
pub fn quoted(text: &str) -> Option<(String, &str)> {
    let opener = text.chars().next()?;
    let closer = match opener {
        '"' | '\'' => opener,
        '“' => '”',
        '‘' => '’',
        _ => return None,
    };
    let inside = &text[opener.len_utf8()..];
    let mut is_escaped = false;
    for (at, next) in inside.char_indices() {
        if next == closer && !is_escaped {
            return Some((unescape(&inside[..at]).ok()?, &inside[at + closer.len_utf8()..]));
        }
        is_escaped = next == '\\' && !is_escaped;
    }
    None
}

/// The field that `text` starts with, up to where `is_end` holds for the rest, and that rest.
pub(super) fn field<'a>(
    text: &'a str,
    names: Names,
    is_end: &dyn Fn(&str) -> bool,
) -> (&'a str, &'a str) {
    let text = text.trim_start();
    let mut rest = text;
    let mut depth = 0usize;
    let mut begins_name = true;
    while let Some(next) = rest.chars().next() {
        if depth == 0 && rest.len() < text.len() && is_end(rest) {
            break;
        }
        match next {
            '{' | '[' if names == Names::States => depth += 1,
            '}' | ']' => depth = depth.saturating_sub(1),
            _ => {}
        }
        rest = match begins_name.then(|| quoted(rest)).flatten() {
            Some((_, after)) => after,
            None => &rest[next.len_utf8()..],
        };
        begins_name = next.is_whitespace() || matches!(next, '.' | ',' | '{');
    }
    (text[..text.len() - rest.len()].trim_end(), rest)
}

/// The parts of a text between whitespace, and between commas too if asked.
pub(super) fn split(mut text: &str, names: Names, at_commas: bool) -> Vec<&str> {
    let is_end =
        |rest: &str| rest.starts_with(char::is_whitespace) || at_commas && rest.starts_with(',');
    let mut parts = Vec::new();
    while !text.trim_start().is_empty() {
        let (part, rest) = field(text, names, &is_end);
        parts.push(part);
        text = rest.trim_start().strip_prefix(',').filter(|_| at_commas).unwrap_or(rest);
    }
    parts
}

/// The members of a set, with or without its braces.
pub(super) fn members(text: &str, names: Names) -> Vec<&str> {
    let is_one = split(text, Names::States, true).len() == 1;
    let inside = text.strip_prefix('{').and_then(|rest| rest.strip_suffix('}')).filter(|_| is_one);
    let is_nothing = ["∅", "Ø", "ø", "φ", "ϕ", "Φ", "-", "–", "—"].contains(&text);
    if is_nothing { Vec::new() } else { split(inside.unwrap_or(text), names, true) }
}

pub fn is_empty_word(text: &str) -> bool {
    let words = [
        "ε",
        "ϵ",
        "ɛ",
        "𝜀",
        "𝜖",
        "λ",
        "Λ",
        "𝜆",
        "eps",
        "epsilon",
        "lambda",
        "\\epsilon",
        "\\varepsilon",
        "\\lambda",
        "\\Lambda",
    ];
    words.contains(&text) || resembles_epsilon(text)
}

/// Slides often have one of these where `ε` is meant.
pub fn resembles_epsilon(text: &str) -> bool {
    ["∈", "∊", "є", "Є", "\\in"].contains(&text)
}

/// A line without its comment.
pub fn code(line: &str) -> &str {
    let line = line.trim();
    if line.starts_with("//") || line == "#" || line.starts_with("# ") {
        return "";
    }
    field(line, Names::Symbols, &|rest| rest.starts_with(" //") || rest.starts_with("\t//")).0
}
