//! Moves that are written as rewriting rules, such as `q0a → q1`.
//!
//! Nothing need stand between the state and the letter. So a left side is cut after the longest
//! state that it begins with, and the states are the start and whatever stands on a right side.

use super::fields::{Names, is_empty_word, members};
use super::lines::{Equation, Key, Line};
use super::prose;
use super::statements::Statement;
use crate::notation::informal::find_arrow;
use std::collections::HashSet;

/// No state is longer, which keeps cutting linear.
const MAX_STATE: usize = 64;

struct Rule<'a> {
    code: &'a str,
    left: &'a str,
    targets: Vec<&'a str>,
}

/// The names that may be start states, if the text has the head of an automaton and rules that use one.
/// A grammar has rules too, but neither final states nor a tuple of five parts.
pub(super) fn starts<'a>(statements: &[Statement<'a>], tuple: &[&'a str]) -> Option<Vec<&'a str>> {
    let declared = |wanted| {
        statements.iter().filter_map(move |it| match it.line {
            Line::Declaration(key, value) if key == wanted => Some(value),
            _ => None,
        })
    };
    let has_tuple = tuple.len() >= 5 && tuple.iter().any(|part| ["δ", "Δ", "M"].contains(part));
    if !has_tuple && declared(Key::Final).next().is_none() {
        return None;
    }
    let mut starts: Vec<_> =
        declared(Key::Start).flat_map(|it| members(it, Names::States)).collect();
    starts.extend(tuple.iter().skip(2).filter(|part| !part.starts_with('{')));
    let rules: Vec<_> = statements.iter().filter_map(rules).flatten().collect();
    let uses_start = |rule: &Rule| starts.iter().any(|it| rule.left.contains(it));
    // A grammar may follow the automaton that it was made of.
    let is_production = |rule: &Rule| {
        starts.contains(&rule.left)
            || rule.left.len() == 1 && rule.left.starts_with(char::is_uppercase)
            || rule.left.starts_with(['[', '<', '⟨', '('])
                && prose::without_label(rule.left).is_none_or(str::is_empty)
            || rule.targets.iter().any(|it| is_empty_word(it))
    };
    (rules.iter().any(uses_start) && !rules.iter().any(is_production)).then_some(starts)
}

/// Turns the rules of a finite automaton into equations.
pub(super) fn as_equations<'a>(
    statements: Vec<Statement<'a>>,
    starts: &[&'a str],
) -> Vec<Statement<'a>> {
    let targets = statements.iter().filter_map(rules).flatten().flat_map(|rule| rule.targets);
    let mut states: HashSet<_> = targets.chain(starts.iter().copied()).collect();
    for statement in &statements {
        if let Line::Declaration(Key::States, listed) = statement.line {
            states.extend(members(listed, Names::States));
        }
    }
    let mut converted = Vec::new();
    for statement in statements {
        let Some(rules) = rules(&statement) else {
            converted.push(statement);
            continue;
        };
        let name = if statement.name.is_empty() { "δ" } else { statement.name };
        for Rule { code, left, targets } in rules {
            let fields = cut(left, &states).or_else(|| cut(prose::without_label(left)?, &states));
            converted.extend(targets.into_iter().map(|right| {
                let is_state = !right.contains(char::is_whitespace) && find_arrow(right).is_none();
                let equation = fields
                    .filter(|_| is_state)
                    .map(|fields| Equation { fields: fields.to_vec(), right });
                Statement { code, name, line: equation.map_or(Line::Other, Line::Equation) }
            }));
        }
    }
    converted
}

/// The rules of a line, or of `δ = { … }`, if it has nothing else.
fn rules<'a>(statement: &Statement<'a>) -> Option<Vec<Rule<'a>>> {
    let text = match statement.line {
        Line::Other => statement.code,
        Line::Definition(value) => value,
        _ => return None,
    };
    let text = prose::without_punctuation(prose::without_equation_number(text));
    let pieces = text.trim_start_matches('{').trim_end_matches('}').split([',', ';', '\n']);
    let rule = |code: &'a str| {
        let (at, arrow) = find_arrow(code)?;
        let targets = code[at + arrow.len()..].split('|').map(str::trim).collect();
        Some(Rule { code, left: code[..at].trim(), targets })
    };
    let rules: Option<Vec<_>> =
        pieces.map(str::trim).filter(|it| !it.is_empty()).map(rule).collect();
    rules.filter(|rules| !rules.is_empty())
}

/// The state and the letter of a left side. A state alone reads nothing.
fn cut<'a>(left: &'a str, states: &HashSet<&str>) -> Option<[&'a str; 2]> {
    let ends = (1..left.len().min(MAX_STATE + 1)).rev();
    let mut cuts = ends.filter_map(|end| left.split_at_checked(end));
    match cuts.find(|(state, _)| states.contains(state)) {
        Some((state, letter)) => Some([state, letter.trim_start()]),
        None => states.contains(left).then_some([left, "ε"]),
    }
}
