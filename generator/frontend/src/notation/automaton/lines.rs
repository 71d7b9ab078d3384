//! The kinds of statement: declarations, definitions, equations and instructions.

use super::fields::{Names, bracketed, field, parts};
use crate::notation::typesetting::RULE_ENDS;

#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum Key {
    Start,
    Final,
    /// What is on it at the start.
    Stack,
    States,
    Alphabet,
    /// Those of a stack or a tape.
    Symbols,
    Blank,
    /// The state in which a Turing machine gives up.
    Reject,
    /// The letters that a machine prints.
    Outputs,
}

#[derive(Clone)]
pub enum Line<'a> {
    Declaration(Key, &'a str),
    /// `M = (Q, Σ, δ, q0, F)`, or a part of that such as `K = {p, q}`: the right side.
    Definition(&'a str),
    Equation(Equation<'a>),
    /// `(p, a, X, push(Y), q)`.
    Instruction([&'a str; 5]),
    /// Perhaps a line of a table.
    Other,
}

/// `δ(q, a) = …` or `δ(q, a, X) = …`.
#[derive(Clone)]
pub struct Equation<'a> {
    /// There is at least one.
    pub fields: Vec<&'a str>,
    pub right: &'a str,
}

impl Key {
    pub(super) fn named(name: &str) -> Option<Self> {
        let name = name.trim().to_lowercase();
        Some(match name.trim_end_matches('s').trim_end_matches(" state") {
            "start" | "starting" | "initial" => Self::Start,
            "final" | "accept" | "accepting" | "f" => Self::Final,
            "stack"
            | "initial stack"
            | "bottom"
            | "initial stack symbol"
            | "start stack symbol"
            | "stack start symbol" => Self::Stack,
            "state" | "q" => Self::States,
            "alphabet" | "input alphabet" | "input symbol" | "σ" | "∑" => Self::Alphabet,
            "stack alphabet" | "stack symbol" | "tape alphabet" | "tape symbol" | "γ" => {
                Self::Symbols
            }
            "blank" | "blank symbol" => Self::Blank,
            "reject" | "rejecting" => Self::Reject,
            "output alphabet" | "output symbol" => Self::Outputs,
            _ => return None,
        })
    }

    pub(super) fn holds_states(self) -> bool {
        matches!(self, Self::Start | Self::Final | Self::States | Self::Reject)
    }
}

/// The beginning of a statement, up to and with its operator.
pub(super) struct Head<'a> {
    /// The key, the name that is defined, or the name of the function, which may be empty.
    pub(super) name: &'a str,
    /// The statement, whose right side is the whole rest of the text.
    pub(super) line: Line<'a>,
    pub(super) rest: &'a str,
}

impl<'a> Head<'a> {
    pub(super) fn at(text: &'a str) -> Option<Self> {
        Self::declaration(text).or_else(|| Self::equation(text))
    }

    fn declaration(text: &'a str) -> Option<Self> {
        let is_name = |next: char| next.is_alphanumeric() || " \t_'∑".contains(next);
        let words = &text[..text.len() - text.trim_start_matches(is_name).len()];
        let verb = [" is ", " are "].iter().find_map(|verb| Some((words.find(verb)?, verb.len())));
        let (end, operator) = match text[words.len()..].chars().next() {
            Some(':' | '=') => (words.len(), 1),
            _ => verb?,
        };
        let name = text[..end].trim_end();
        let rest = text[end + operator..].trim_start();
        let line = match Key::named(name) {
            Some(key) => Line::Declaration(key, rest),
            // A tuple may have a sentence before it: `Let the automaton M = (…)`.
            None if text[end..].starts_with('=')
                && !name.is_empty()
                && (!name.contains(' ') || bracketed(rest).is_some()) =>
            {
                Line::Definition(rest)
            }
            None => return None,
        };
        Some(Self { name, line, rest })
    }

    fn equation(text: &'a str) -> Option<Self> {
        fn right_side(rest: &str) -> Option<&str> {
            let rest = rest.strip_prefix(')')?.trim_start();
            ["=", "->", "→", "↦", "∋", ":="].iter().find_map(|operator| rest.strip_prefix(operator))
        }
        let (name, mut rest) = text.split_once('(')?;
        let name = name.trim_end().trim_start_matches('\\');
        let is_part = |next: char| next.is_alphanumeric() || "'_".contains(next);
        if !name.chars().all(is_part) || name.starts_with(char::is_numeric) {
            return None;
        }
        let mut fields = Vec::new();
        loop {
            let names = if fields.is_empty() { Names::States } else { Names::Symbols };
            let (text, after) =
                field(rest, names, &|rest| rest.starts_with(',') || right_side(rest).is_some());
            fields.push(text);
            if let Some(right) = right_side(after).map(str::trim_start) {
                return Some(Self {
                    name,
                    line: Line::Equation(Equation { fields, right }),
                    rest: right,
                });
            }
            rest = after.strip_prefix(',')?;
        }
    }
}

/// A move as a member of a relation: `(p, a, q)`, `((p, a, X), (q, Y))`, or an instruction.
pub(super) fn member(text: &str) -> Option<Line<'_>> {
    let (inside, "") = bracketed(text)? else { return None };
    match parts(inside)[..] {
        [from, letter, right] => {
            Some(Line::Equation(Equation { fields: vec![from, letter], right }))
        }
        [left, right] => {
            let fields = parts(bracketed(left)?.0);
            (!fields.is_empty()).then_some(Line::Equation(Equation { fields, right }))
        }
        _ => instruction(text),
    }
}

pub(super) fn instruction(line: &str) -> Option<Line<'_>> {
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

/// The states and stack words of `{(p, XY), (q, ε)}`, with or without its braces. The pairs may
/// be in square brackets.
pub(super) fn pairs(right: &str) -> Option<Vec<(&str, &str)>> {
    fn after_pair(rest: &str, [opener, closer]: [char; 2]) -> Option<&str> {
        let rest = rest.strip_prefix(closer)?.trim_start();
        let next = rest.strip_prefix(',').unwrap_or(rest).trim_start();
        (rest.is_empty() || next.starts_with(opener) && next.len() < rest.len()).then_some(next)
    }
    let mut rest =
        right.strip_prefix('{').and_then(|rest| rest.strip_suffix('}')).unwrap_or(right).trim();
    let brackets = if rest.starts_with('[') { ['[', ']'] } else { ['(', ')'] };
    let mut pairs = Vec::new();
    while !rest.is_empty() {
        let (state, after) =
            field(rest.strip_prefix(brackets[0])?, Names::States, &|rest| rest.starts_with(','));
        let (pushed, after) = field(after.strip_prefix(',')?, Names::Symbols, &|rest| {
            after_pair(rest, brackets).is_some()
        });
        pairs.push((state, pushed));
        rest = after_pair(after, brackets)?;
    }
    Some(pairs)
}
