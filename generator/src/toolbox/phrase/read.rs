//! Cuts the sides of productions into symbols. A nonterminal begins with a capital, stands in
//! `< >`, or is declared.

use super::rules::{Form, Production, Rules, Symbol};
use naur_compiler::diagnostic::{Diagnostic, Errors};
use naur_compiler::source::{FileId, Source, Span};
use naur_frontend::notation::automaton::fields::{is_empty_word, quoted};
use naur_frontend::notation::informal::name_in_angles;
use naur_frontend::notation::textbook::capital_at;
use naur_frontend::notation::textbook::longer::{self, Productions};
use std::collections::HashSet;

pub(super) fn read(
    source: &Source,
    file: FileId,
    start: Option<&str>,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Rules, Errors> {
    let mut written = longer::read(source, file, warnings)?;
    written.nonterminals.extend(numbered_capitals(&written));
    let texts = || written.sides.iter().flatten().map(|side| side.text.as_str());
    let mut rules = Rules::default();
    rules.is_spaced = texts().any(|text| text.contains(char::is_whitespace));
    let words = texts().flat_map(str::split_whitespace);
    let is_letters = |word: &&str| word.chars().count() == 1 || is_run_together(word);
    let letters: HashSet<char> = words.filter(is_letters).flat_map(str::chars).collect();
    for [left, right] in &written.sides {
        let production = Production {
            left: form(&left.text, &letters, &written, &mut rules),
            right: form(&right.text, &letters, &written, &mut rules),
            span: left.span.to(right.span),
        };
        if production.left.is_empty() {
            return Err(Diagnostic::error(left.span, "a left side cannot be empty").into());
        }
        rules.productions.push(production);
    }
    let start = start.or(written.start.as_deref());
    let first = rules.productions.first().map(|first| first.left.clone());
    let name = start.unwrap_or("S");
    let named = rules.nonterminal(name).or_else(|| rules.nonterminal(&format!("<{name}>")));
    let first = first.filter(|left| left.len() == 1 && start.is_none());
    rules.start = named.map(|symbol| vec![symbol]).or(first).ok_or_else(|| {
        Diagnostic::error(Span::TOP, format!("there is no start symbol `{name}`"))
            .help("name one with the option `start`")
    })?;
    Ok(rules)
}

/// The names such as `X1`, for each capital that never stands without a digit after it.
fn numbered_capitals(written: &Productions) -> Vec<String> {
    let texts = written.sides.iter().flatten().map(|side| side.text.as_str());
    let uses = texts.flat_map(|text| {
        let capitals = text.match_indices(|it: char| it.is_ascii_uppercase());
        capitals.map(|(at, capital)| {
            text.get(at..at + 2).filter(|it| it.ends_with(char::is_numeric)).unwrap_or(capital)
        })
    });
    let uses: HashSet<_> = uses.collect();
    uses.iter().filter(|name| !uses.contains(&name[..1])).map(|&name| name.to_owned()).collect()
}

fn is_run_together(word: &str) -> bool {
    word.chars().skip(1).any(char::is_uppercase) && !word.starts_with(['<', '"'])
}

/// The longest declared symbol that a text starts with, and whether it is a terminal.
fn declared<'a>(text: &str, written: &'a Productions) -> Option<(&'a str, bool)> {
    let terminals = written.terminals.iter().map(|name| (name.as_str(), true));
    let nonterminals = written.nonterminals.iter().map(|name| (name.as_str(), false));
    let fitting = terminals.chain(nonterminals).filter(|(name, _)| text.starts_with(name));
    fitting.max_by_key(|&(name, is_terminal)| (name.len(), is_terminal))
}

/// Reads one side of a production. `letters` has the characters that are symbols somewhere in the
/// grammar.
fn form(side: &str, letters: &HashSet<char>, written: &Productions, rules: &mut Rules) -> Form {
    let mut form = Form::new();
    if is_empty_word(side) {
        return form;
    }
    let mut rest = side;
    let mut run_together = 0;
    while let Some(next) = rest.chars().next() {
        let word = rest
            .split(|next: char| !next.is_alphanumeric() && !"_'".contains(next))
            .next()
            .unwrap_or_default();
        // Among spaced symbols, `aB` and `Ba` are still two, and so is `bb` beside `b`.
        if is_run_together(word)
            || word.len() == 2 && next.is_uppercase() && word.ends_with(char::is_lowercase)
            || word.chars().all(|letter| letters.contains(&letter))
        {
            run_together = run_together.max(side.len() - rest.len() + word.len());
        }
        let is_whole =
            rules.is_spaced && side.len() - rest.len() >= run_together && !word.is_empty();
        let length = if is_whole { word.len() } else { capital_at(rest).max(next.len_utf8()) };
        let (text, is_terminal, after) = match (quoted(rest), name_in_angles(rest)) {
            (Some((text, after)), _) => (text, true, after),
            (_, Some((name, length))) => (format!("<{name}>"), false, &rest[length..]),
            _ if is_empty_word(&rest[..length]) => (String::new(), true, &rest[length..]),
            _ => match declared(rest, written).filter(|(name, _)| name.len() >= length) {
                // A set of capitals holds no rule's name if they occur only in longer left sides.
                Some((name, is_terminal)) => (
                    name.to_owned(),
                    is_terminal && !next.is_ascii_uppercase(),
                    &rest[name.len()..],
                ),
                None => (rest[..length].to_owned(), !next.is_ascii_uppercase(), &rest[length..]),
            },
        };
        rest = after.trim_start();
        if !is_terminal {
            form.push(rules.intern(Symbol::Nonterminal(text)));
        } else if !text.is_empty() {
            form.push(rules.intern(Symbol::Terminal(text)));
        }
    }
    form
}
