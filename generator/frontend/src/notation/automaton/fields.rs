//! Cutting a line into fields. A letter or a stack symbol may be a bracket or a comma, so the first
//! character of a field never ends it.

use crate::notation::naur::unescape;

/// What the names in a list are like.
#[derive(Clone, Copy, Eq, PartialEq)]
pub enum Names {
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
pub fn field<'a>(text: &'a str, names: Names, is_end: &dyn Fn(&str) -> bool) -> (&'a str, &'a str) {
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

/// The offsets of the characters that are in no quotes and no brackets. A bracket in a set is a
/// letter, and the brackets at the top are themselves outside.
fn outer_characters(text: &str) -> impl Iterator<Item = (usize, char)> {
    let mut closers = Vec::new();
    let mut resume_at = 0;
    let mut previous = ' ';
    text.char_indices().filter(move |&(at, next)| {
        let begins_name = !std::mem::replace(&mut previous, next).is_alphanumeric();
        if at < resume_at {
            return false;
        }
        let was_outside = closers.is_empty();
        let in_set = closers.last() == Some(&'}');
        match next {
            _ if closers.last() == Some(&next) => _ = closers.pop(),
            '{' => closers.push('}'),
            '(' if !in_set => closers.push(')'),
            '[' if !in_set => closers.push(']'),
            '⟨' if !in_set => closers.push('⟩'),
            '<' if at == 0 => closers.push('>'),
            '"' if begins_name => {
                resume_at = quoted(&text[at..]).map_or(at, |(_, rest)| text.len() - rest.len());
            }
            _ => {}
        }
        was_outside || closers.is_empty()
    })
}

/// What is in the round or angle brackets that `text` starts with, and what follows them.
pub(super) fn bracketed(text: &str) -> Option<(&str, &str)> {
    let inside = text.strip_prefix(['(', '⟨', '<'])?;
    let (end, closer) = outer_characters(text).nth(1)?;
    Some((&text[text.len() - inside.len()..end], &text[end + closer.len_utf8()..]))
}

/// The parts of a text between the commas that are in no brackets.
pub(super) fn parts(text: &str) -> Vec<&str> {
    let commas = outer_characters(text).filter(|&(_, next)| next == ',').map(|(at, _)| at);
    let mut start = 0;
    let part = |end: usize| text[std::mem::replace(&mut start, end + 1)..end].trim();
    commas.chain([text.len()]).map(part).filter(|part| !part.is_empty()).collect()
}

/// The slice of `whole` from the start of one of its slices to the end of another.
pub(super) fn joined<'a>(whole: &'a str, first: &str, last: &str) -> &'a str {
    let offset = |part: &str| part.as_ptr().addr() - whole.as_ptr().addr();
    &whole[offset(first)..offset(last) + last.len()]
}

/// The members of a set, with or without its braces.
pub fn members(text: &str, names: Names) -> Vec<&str> {
    let is_one = split(text, Names::States, true).len() == 1;
    let inside = text.strip_prefix('{').and_then(|rest| rest.strip_suffix('}')).filter(|_| is_one);
    let is_nothing = ["∅", "Ø", "ø", "φ", "ϕ", "Φ", "-", "–", "—", "−"].contains(&text);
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
