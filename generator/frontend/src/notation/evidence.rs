//! Telling apart the standard notations whose rules begin alike.

use super::common::slashes::pattern_at;
use super::informal::name_in_angles;
use super::w3c::is_constraint;
use crate::options::Notation;
use std::cmp::Ordering;

/// A line with what it has in quotes left out.
pub(super) fn unquoted(line: &str, quotes: &[char]) -> String {
    let mut code = String::new();
    let mut rest = line;
    while let Some((at, quote)) = rest.char_indices().find(|(_, next)| quotes.contains(next)) {
        let closer = closer_of(quote);
        code.extend([&rest[..at], if matches!(closer, '\'' | '’') { "''" } else { "\"\"" }]);
        rest = rest[at + quote.len_utf8()..].split_once(closer).map_or("", |(_, after)| after);
    }
    code + rest
}

fn closer_of(quote: char) -> char {
    match quote {
        '“' => '”',
        '‘' => '’',
        _ => quote,
    }
}

const QUOTES: [char; 4] = ['"', '\'', '“', '‘'];

/// Each line without its quoted text and its line comment.
pub(super) fn code_lines(text: &str) -> Vec<String> {
    let code = |line| unquoted(line, &QUOTES).trim_end().trim_end_matches("//").trim().to_owned();
    text.lines().map(code).collect()
}

/// The length of the class that a text begins with, such as `[a-z]`, `[^"]` or `[<>]`. Brackets
/// around names or quoted terminals are an option instead.
pub(super) fn class_length(text: &str, is_defined: &dyn Fn(&str) -> bool) -> Option<usize> {
    /// Keeps the search linear on a long line.
    const MAX_LENGTH: usize = 400;
    let mut rest = text.strip_prefix('[')?.char_indices().take(MAX_LENGTH);
    let (length, ']') = rest.find(|&(_, next)| next == ']' || next == '\n')? else { return None };
    let inside = &text[1..=length];
    let has_quoted = QUOTES.iter().any(|&quote| inside.matches(quote).count() > 1)
        || inside.contains(['”', '’']);
    let has_angled_name =
        inside.char_indices().any(|(at, _)| name_in_angles(&inside[at..]).is_some());
    let is_name = |word: &str| is_defined(word.trim_end_matches(['?', '*', '+']));
    let has_range = ["a-z", "A-Z", "0-9", "\\t", "\\n"].iter().any(|range| inside.contains(range));
    let is_class = inside.starts_with('^')
        || inside.contains("#x")
        || !inside.is_empty()
            && !has_quoted
            && !has_angled_name
            && !inside.split(['|', ' ']).any(is_name)
            && (has_range || !inside.contains(' '));
    is_class.then_some(length + 2)
}

/// Whether a line begins with a name, or several words, and `=`.
pub(super) fn has_equals_head(line: &str) -> bool {
    line.split_once('=').is_some_and(|(name, body)| {
        let is_name = name.trim_start().starts_with(char::is_alphabetic)
            && name.trim_end().chars().all(|next| {
                next.is_alphanumeric() || next.is_whitespace() || matches!(next, '-' | '_')
            });
        is_name && !body.starts_with(['>', '='])
    })
}

/// For rules that begin with `name =`. `None` if nothing tells.
pub(super) fn abnf_or_ebnf(text: &str) -> Option<Notation> {
    let mut votes = Votes::default();
    let mut in_comment = false;
    for mut line in text.lines() {
        if in_comment {
            let Some((_, after)) = line.split_once("*)").or(line.split_once("*/")) else {
                continue;
            };
            line = after;
        }
        let has_opener = votes.count(line);
        in_comment = has_opener && !line.contains("*)") && !line.contains("*/");
    }
    match votes.abnf.cmp(&votes.ebnf) {
        Ordering::Greater => Some(Notation::Abnf),
        Ordering::Less => Some(Notation::Ebnf),
        Ordering::Equal => None,
    }
}

/// A line with a name in the place of each terminal such as `/[a-z]+/`.
fn without_patterns(line: &str) -> String {
    /// Keeps the search linear on a long line.
    const MAX_SEARCHED: usize = 1_000;
    let mut plain = String::new();
    let mut rest = line;
    while let Some(at) = rest.find(" /").filter(|_| plain.len() < MAX_SEARCHED) {
        plain += &rest[..=at];
        rest = &rest[at + 1..];
        let is_quoted = plain.matches('"').count() % 2 == 1;
        let follows_item = !plain.trim_end().ends_with(['=', '|', ',']);
        if let Some(pattern) = pattern_at(rest, follows_item).filter(|_| !is_quoted) {
            plain.push('x');
            rest = &rest[pattern.len() + 2..];
        }
    }
    plain + rest
}

/// How many habits of each notation a text shows.
#[derive(Default)]
struct Votes {
    abnf: usize,
    ebnf: usize,
}

impl Votes {
    /// Counts the habits in a line, and tells whether it opens one of EBNF's comments.
    fn count(&mut self, line: &str) -> bool {
        let without = without_patterns(line);
        // A comment of ABNF may well have something between slashes.
        if without.split(';').next() != line.split(';').next() {
            self.ebnf += 2;
        }
        let whole = unquoted(&without, &QUOTES);
        if whole.trim_start().starts_with("//") {
            self.ebnf += 1;
            return false;
        }
        // A semicolon ends a rule in EBNF, and begins a comment in ABNF.
        let (code, after_semicolon) = match whole.split_once(';') {
            Some((code, after)) => (code, Some(after.trim())),
            None => (&*whole, None),
        };
        let openers = ["(* ", "(**", "/*"].iter().filter_map(|opener| code.find(opener));
        if let Some(at) = openers.min().or(code.trim_end().strip_suffix("(*").map(str::len)) {
            self.ebnf += if at > 0 && after_semicolon.is_some() { 2 } else { 1 };
            return true;
        }
        let without_prose =
            |part: &'_ str| part.split_once('>').map_or(part, |(_, after)| after).to_owned();
        let code: String = code.split('<').map(without_prose).collect();
        let ends_rule = after_semicolon.is_some_and(|after| {
            !code.trim().is_empty()
                && (after.is_empty() || after.starts_with("(*") || has_equals_head(after))
        });
        let has_star_before_item = code.match_indices('*').any(|(at, _)| {
            code[..at].ends_with([' ', '(', '[', '1']) && !code[at + 1..].starts_with([' ', ')'])
        });
        if ends_rule || code.trim_end().ends_with('.') {
            self.ebnf += 1;
        }
        if code.contains([',', '|', '{', '\'']) {
            self.ebnf += 1;
        }
        if after_semicolon.is_some() && !ends_rule {
            self.abnf += 1;
        }
        if has_star_before_item || code.contains('/') && !ends_rule {
            self.abnf += 1;
        }
        if code.contains('%') || code.contains("=/") {
            self.abnf += 2;
        }
        false
    }
}

/// For rules that begin with `name ::=`: the W3C's if they have its marks,
/// BNF if they have brackets of its kind. `None` if nothing tells.
pub(super) fn w3c_or_bnf(text: &str, is_defined: impl Fn(&str) -> bool) -> Option<Notation> {
    let mut has_class = false;
    let mut has_option = false;
    let has_quotes = text.contains(QUOTES);
    for line in text.lines().map(str::trim) {
        if ["@terminals", "@pass"].iter().any(|mark| line.starts_with(mark)) {
            return Some(Notation::W3c);
        }
        let (head, mut rest) = line.split_once("::=").unwrap_or(("", line));
        has_class |= has_quotes && head.starts_with('[');
        while let Some(next) = rest.chars().next() {
            let is_code_point = rest
                .strip_prefix("#x")
                .is_some_and(|after| after.starts_with(|digit: char| digit.is_ascii_hexdigit()));
            if is_code_point
                || rest.starts_with("[^")
                || rest.strip_prefix('[').is_some_and(is_constraint)
            {
                return Some(Notation::W3c);
            }
            has_class |= has_quotes && (rest.starts_with(" - ") || rest.starts_with("/*"));
            let mut length = next.len_utf8();
            if let Some(pattern) = pattern_at(rest, true) {
                has_class = true;
                length = pattern.len() + 2;
            } else if let Some(class) = class_length(rest, &is_defined) {
                if rest[..class].contains("#x") {
                    return Some(Notation::W3c);
                }
                has_class = true;
                length = class;
            } else if QUOTES.contains(&next) {
                length = rest[length..]
                    .split_once(closer_of(next))
                    .map_or(rest.len(), |(_, after)| rest.len() - after.len());
            } else if next == '[' || next == '{' {
                has_option = true;
            }
            rest = &rest[length..];
        }
    }
    match (has_class, has_option) {
        (_, true) => Some(Notation::Bnf),
        (true, _) => Some(Notation::W3c),
        _ => None,
    }
}

pub(super) fn is_yacc(text: &str) -> bool {
    text.lines().any(|line| {
        line.trim_start()
            .strip_prefix("%%")
            .is_some_and(|rest| rest.trim().is_empty() || rest.trim_start().starts_with('/'))
    })
}
