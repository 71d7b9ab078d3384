//! Cuts the lines of an automaton into statements.
//!
//! A book prints `2. δ(p, a) = δ(p, b) = q, δ(q, a) = p,` where a file would have three lines. So
//! a line is searched for the heads of statements, and what lies between two heads is the right
//! side of the first. If nothing does, the two are chained and share the next right side.

use super::fields::{bracketed, code, joined, parts, quoted};
use super::lines::{Equation, Head, Key, Line, instruction, member};
use super::prose;
use crate::notation::typesetting::RULE_ENDS;

/// A head within a line is no longer, which keeps the search for heads linear.
const MAX_HEAD: usize = 200;

#[derive(Clone)]
pub struct Statement<'a> {
    /// Where it is written.
    pub code: &'a str,
    /// What stands first in it: a key, a name that is defined, or the name of a function.
    pub name: &'a str,
    pub line: Line<'a>,
}

pub(super) fn statements(text: &str) -> Vec<Statement<'_>> {
    let mut statements = Vec::new();
    let mut lines = text.lines().filter(|line| !code(line).is_empty());
    while let Some(mut last) = lines.next() {
        let first = code(last);
        // Only the first line is looked into, so that a long set is read once.
        let closer = open_bracket(first);
        let mut goes_on = closer.is_some();
        while goes_on
            && code(last) == last.trim()
            && code(last).ends_with(',')
            && let Some(next) = lines.next()
        {
            last = next;
            goes_on = closer.is_some_and(|closer| !next.contains(closer));
        }
        let line = joined(text, first, code(last));
        if !prose::says_nothing(line)
            && !prose::without_label(line).is_some_and(prose::says_nothing)
        {
            let other = || vec![Statement { code: line, name: "", line: Line::Other }];
            let labelled = prose::without_label(line).and_then(of_sentence);
            statements.extend(labelled.or_else(|| of_sentence(line)).unwrap_or_else(other));
        }
    }
    statements
}

/// The closer of a tuple or a set that a line leaves open after its last `=`.
fn open_bracket(line: &str) -> Option<char> {
    let right = line.rsplit_once('=')?.1.trim_start();
    let (_, closer) = [('(', ')'), ('⟨', '⟩'), ('{', '}')]
        .into_iter()
        .find(|&(opener, _)| right.starts_with(opener))?;
    (!right.contains(closer)).then_some(closer)
}

/// The statements of a line that may begin with words such as `where the`.
fn of_sentence(line: &str) -> Option<Vec<Statement<'_>>> {
    std::iter::successors(Some(line), |rest| prose::after_opening_word(rest)).take(8).find_map(of)
}

fn of(line: &str) -> Option<Vec<Statement<'_>>> {
    let Some(first) = Head::at(line) else {
        return of_members(line).or_else(|| of_predicate(line));
    };
    // `δ = { … }` only puts braces around the moves.
    if let Line::Definition(value) = first.line
        && let Some(inside) = value.strip_prefix('{').map(str::trim_start)
    {
        let has_moves = |found: &Vec<Statement>| {
            found.iter().all(|it| matches!(it.line, Line::Equation(_) | Line::Instruction(_)))
        };
        let is_nested = matches!(Head::at(inside), Some(Head { line: Line::Definition(_), .. }));
        let moves = if is_nested { None } else { of(inside) };
        if let Some(moves) = moves.filter(has_moves).or(inside.is_empty().then(Vec::new)) {
            return Some(moves);
        }
    }
    let mut heads = vec![(line, first)];
    while let Some(next) = next_head(&heads[heads.len() - 1].1) {
        heads.push(next);
    }
    let mut statements: Vec<Statement> = Vec::new();
    let mut end = line.len();
    for (start, Head { name, line: kind, rest }) in heads.into_iter().rev() {
        let is_last = statements.is_empty();
        let value = line[line.len() - rest.len()..end].trim_end();
        let code = line[line.len() - start.len()..end].trim_end();
        end = line.len() - start.len();
        let value = if let Line::Declaration(..) = kind { without_own_name(value) } else { value };
        let line = match (kind, statements.last().map(|next| &next.line)) {
            (Line::Equation(own), Some(Line::Equation(next))) if value.is_empty() => {
                Line::Equation(Equation { right: next.right, ..own })
            }
            (Line::Equation(own), _) => {
                let value = prose::without_equation_number(value);
                Line::Equation(Equation { right: without_set_end(tidy(value)), ..own })
            }
            (Line::Declaration(key, _), _) if is_last && !key.holds_states() => {
                Line::Declaration(key, tidy_letters(value))
            }
            (Line::Declaration(key, _), _) => Line::Declaration(key, tidy(value)),
            _ => Line::Definition(tidy(value)),
        };
        statements.push(Statement { code, name, line });
    }
    statements.reverse();
    Some(statements)
}

/// `q1 is the start state`.
fn of_predicate(line: &str) -> Option<Vec<Statement<'_>>> {
    let (value, role) = line.split_once(" is the ").or_else(|| line.split_once(" are the "))?;
    let key = Key::named(role.split(RULE_ENDS).next()?.trim_end_matches(" and"))?;
    let has_more = role
        .split_once(RULE_ENDS)
        .is_some_and(|(_, more)| more.split_whitespace().any(|it| it != "and"));
    (!has_more)
        .then(|| vec![Statement { code: line, name: "", line: Line::Declaration(key, value) }])
}

/// The value in `states: Q = {p, q}`.
fn without_own_name(value: &str) -> &str {
    match value.split_once(" = ") {
        Some((name, rest))
            if !name.contains(' ') && (rest.starts_with('{') || name.ends_with(['0', '₀'])) =>
        {
            rest
        }
        _ => value,
    }
}

fn tidy(value: &str) -> &str {
    prose::without_punctuation(prose::without_closing_words(value, false))
}

/// A letter or a stack symbol may be a comma or a full stop, so only a set loses its punctuation.
fn tidy_letters(value: &str) -> &str {
    let value = prose::without_closing_words(value, true);
    let bare = prose::without_punctuation(value);
    if value.starts_with('{') && bare.ends_with('}') { bare } else { value }
}

/// The last move of `δ = { … }` is followed by that set's brace.
fn without_set_end(right: &str) -> &str {
    let is_extra = right.matches('}').count() > right.matches('{').count();
    let is_whole =
        |rest: &&str| !rest.is_empty() && (rest.ends_with('}') || !rest.starts_with('{'));
    right
        .strip_suffix('}')
        .map(str::trim_end)
        .filter(|rest| is_extra && is_whole(rest))
        .unwrap_or(right)
}

/// The next head after this one on its line, and the text that it begins.
fn next_head<'a>(last: &Head<'a>) -> Option<(&'a str, Head<'a>)> {
    let value = last.rest;
    let mut rest = match last.line {
        Line::Definition(_) => bracketed(value).map_or(value, |(_, after)| after),
        _ => value,
    };
    loop {
        let before = &value[..value.len() - rest.len()];
        let begins_word = before
            .chars()
            .next_back()
            .is_none_or(|previous| previous.is_whitespace() || RULE_ENDS.contains(&previous));
        let next = rest.chars().next()?;
        if begins_word && !next.is_whitespace() {
            let reach = (0..=MAX_HEAD.min(rest.len())).rev().find_map(|end| rest.get(..end))?;
            if Head::at(reach).is_some_and(|head| can_follow(last, before.trim_end(), &head)) {
                return Some((rest, Head::at(rest)?));
            }
        }
        rest = match begins_word.then(|| quoted(rest)).flatten() {
            Some((_, after)) => after,
            None => &rest[next.len_utf8()..],
        };
    }
}

/// Whether what looks like a head is one, given the text since the last head. In
/// `alphabet: a = b` and `δ(p, a, Z) = (q, X), δ(q, b, X) = …` neither `a` nor `(q` begins one.
fn can_follow(last: &Head, between: &str, head: &Head) -> bool {
    let is_set_apart =
        between.ends_with([',', ';', '}', ')']) || prose::ends_in_conjunction(between);
    match (&last.line, &head.line) {
        (Line::Equation(one), Line::Equation(other)) if head.name.is_empty() => {
            last.name.is_empty() && is_set_apart && one.fields.len() == other.fields.len()
        }
        (_, Line::Equation(_)) => !head.name.is_empty(),
        _ if between.is_empty()
            || head.name.contains(' ') && matches!(head.line, Line::Definition(_)) =>
        {
            false
        }
        (_, Line::Declaration(..)) => is_set_apart || head.name.chars().count() > 1,
        _ => is_set_apart,
    }
}

/// A line of moves in brackets, or a tuple that has no name.
fn of_members(line: &str) -> Option<Vec<Statement<'_>>> {
    let line = prose::without_equation_number(line);
    let list = without_set_end(line.trim_end_matches(RULE_ENDS));
    let statement = |code, line| Statement { code, name: "", line };
    if bracketed(list).is_some_and(|(inside, _)| parts(inside).contains(&"δ")) {
        return Some(vec![statement(list, Line::Definition(tidy(line)))]);
    }
    let members = parts(list).into_iter().map(|part| Some(statement(part, member(part)?)));
    let members = members.collect::<Option<Vec<_>>>().filter(|members| !members.is_empty());
    members.or_else(|| Some(vec![statement(line, instruction(line)?)]))
}
