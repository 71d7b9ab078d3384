//! The kinds of line: declarations, equations and instructions.

use super::fields::{Names, field};
use crate::notation::typesetting::RULE_ENDS;

#[derive(Clone, Copy, Eq, PartialEq)]
pub(super) enum Key {
    Start,
    Final,
    /// What is on it at the start.
    Stack,
    States,
    Alphabet,
    StackSymbols,
}

pub(super) enum Line<'a> {
    Declaration(Key, &'a str),
    /// `δ(q, a) = …` or `δ(q, a, X) = …`: the fields on the left, and the right side.
    Equation(Vec<&'a str>, &'a str),
    /// `(p, a, X, push(Y), q)`.
    Instruction([&'a str; 5]),
    /// Perhaps a line of a table.
    Other,
}

impl<'a> Line<'a> {
    pub(super) fn of(line: &'a str) -> Self {
        declaration(line)
            .or_else(|| equation(line))
            .or_else(|| instruction(line))
            .unwrap_or(Self::Other)
    }
}

fn declaration(line: &str) -> Option<Line<'_>> {
    let (key, value) = line.split_once([':', '='])?;
    let key = match key.trim().to_lowercase().trim_end_matches('s').trim_end_matches(" state") {
        "start" | "initial" => Key::Start,
        "final" | "accept" | "accepting" | "f" => Key::Final,
        "stack" | "initial stack" | "bottom" => Key::Stack,
        "state" | "q" => Key::States,
        "alphabet" | "input alphabet" | "σ" | "∑" => Key::Alphabet,
        "stack alphabet" | "stack symbol" | "γ" => Key::StackSymbols,
        _ => return None,
    };
    let value = value.trim();
    // A letter or a stack symbol may be a comma or a full stop.
    let holds_states = matches!(key, Key::Start | Key::Final | Key::States);
    let is_closed = without_punctuation(value).ends_with('}') && value.starts_with('{');
    Some(Line::Declaration(
        key,
        if holds_states || is_closed { without_punctuation(value) } else { value },
    ))
}

/// The text without the mark that a sentence puts after it.
fn without_punctuation(text: &str) -> &str {
    text.strip_suffix(RULE_ENDS).map(str::trim_end).filter(|rest| !rest.is_empty()).unwrap_or(text)
}

fn equation(line: &str) -> Option<Line<'_>> {
    fn right_side(rest: &str) -> Option<&str> {
        let rest = rest.strip_prefix(')')?.trim_start();
        ["=", "->", "→", "∋"].iter().find_map(|operator| rest.strip_prefix(operator))
    }
    let (name, mut rest) = line.split_once('(')?;
    if !name
        .trim_end()
        .trim_start_matches('\\')
        .chars()
        .all(|next| next.is_alphabetic() || next == '\'')
    {
        return None;
    }
    let mut fields = Vec::new();
    loop {
        let names = if fields.is_empty() { Names::States } else { Names::Symbols };
        let (text, after) =
            field(rest, names, &|rest| rest.starts_with(',') || right_side(rest).is_some());
        fields.push(text);
        match right_side(after) {
            Some(right) => return Some(Line::Equation(fields, without_punctuation(right.trim()))),
            None => rest = after.strip_prefix(',')?,
        }
    }
}

fn instruction(line: &str) -> Option<Line<'_>> {
    let mut rest = line
        .trim_end_matches(RULE_ENDS)
        .strip_prefix(['(', '<', '⟨'])?
        .strip_suffix([')', '>', '⟩'])?;
    let mut fields = [""; 5];
    for (slot, names) in fields.iter_mut().zip([Names::States, Names::Symbols, Names::Symbols]) {
        let (text, after) = field(rest, names, &|rest| rest.starts_with(','));
        *slot = text;
        rest = after.strip_prefix(',')?;
    }
    let (operations, to) = rest.rsplit_once(',')?;
    fields[3] = operations.trim();
    fields[4] = to.trim();
    Some(Line::Instruction(fields))
}

/// The states and stack words of `{(p, XY), (q, ε)}`, with or without its braces.
pub(super) fn pairs(right: &str) -> Option<Vec<(&str, &str)>> {
    fn after_pair(rest: &str) -> Option<&str> {
        let rest = rest.strip_prefix(')')?.trim_start();
        let next = rest.strip_prefix(',').unwrap_or(rest).trim_start();
        (rest.is_empty() || next.starts_with('(') && next.len() < rest.len()).then_some(next)
    }
    let mut rest =
        right.strip_prefix('{').and_then(|rest| rest.strip_suffix('}')).unwrap_or(right).trim();
    let mut pairs = Vec::new();
    while !rest.is_empty() {
        let (state, after) =
            field(rest.strip_prefix('(')?, Names::States, &|rest| rest.starts_with(','));
        let (pushed, after) =
            field(after.strip_prefix(',')?, Names::Symbols, &|rest| after_pair(rest).is_some());
        pairs.push((state, pushed));
        rest = after_pair(after)?;
    }
    Some(pairs)
}
