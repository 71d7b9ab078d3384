//! Reads the rules of a Markov algorithm or a rewriting system.
//!
//! Every character is a letter, the bar included, and whitespace counts only in quotes.

use naur_compiler::diagnostic::Diagnostic;
use naur_compiler::source::Span;
use naur_frontend::notation::automaton::MachineKind;
use naur_frontend::notation::automaton::fields::{code, is_empty_word, quoted};
use naur_frontend::notation::automaton::print::quote;
use naur_frontend::notation::informal::{Page, find_arrow};
use naur_frontend::notation::typesetting::{RULE_ENDS, bare_dollars};
use std::collections::HashSet;

const STOPS: [char; 5] = ['.', '·', '•', '∙', '⋅'];
const TWO_WAY: [&str; 4] = ["<->", "<=>", "↔", "⇔"];
/// Beside other arrows, these stop a Markov algorithm.
const BARRED: [&str; 2] = ["↦", "|->"];
const LONG: [&str; 2] = ["-->", "==>"];

#[derive(Clone, Debug)]
pub(crate) struct Substitution {
    pub(super) left: String,
    pub(super) right: String,
    /// A Markov algorithm ends after this rule.
    pub(super) stops: bool,
    pub(super) span: Span,
}

/// Whether a text has an arrow such as `->.`, with its dot.
pub(super) fn has_stop(text: &str) -> bool {
    let arrows = text.lines().map(code).filter_map(|line| Some((line, find_arrow(line)?)));
    arrows.into_iter().any(|(line, (at, arrow))| line[at + arrow.len()..].starts_with(STOPS))
}

/// Whether the dollars or stars around rules are markup. They are letters if there is no LaTeX, or
/// if a rule has a dollar without a partner.
pub(super) fn is_typeset(text: &str) -> bool {
    let mut lines = text.lines().map(code);
    lines.clone().any(|line| line.contains('\\'))
        && lines.all(|line| bare_dollars(line).is_multiple_of(2))
}

pub(super) fn read(
    page: &Page,
    kind: MachineKind,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Vec<Substitution>, Diagnostic> {
    let span = |part: &str| page.span(&page.range_of(part));
    let lines = super::rule_lines::rule_lines(page, warnings);
    if lines.is_empty() {
        return Err(
            Diagnostic::error(Span::TOP, "there is no rule").help("write one as `ab -> ba`")
        );
    }
    let parts = lines.iter().map(|&line| {
        let (left, arrow, right) = split_at_arrow(line).ok_or_else(|| {
            let error = Diagnostic::error(span(line), "this line has no arrow");
            error.help("a rule is like `ab -> ba`, and a comment begins with `//`")
        })?;
        match split_at_arrow(right) {
            None => Ok((left, arrow, right)),
            Some(_) => Err(Diagnostic::error(span(line), "this line has a second arrow")
                .help("give each rule a line of its own, or put the arrow in quotes")),
        }
    });
    let parts: Vec<_> = parts.collect::<Result<_, _>>()?;
    let has_plain_arrows = parts.iter().any(|(_, arrow, _)| !BARRED.contains(arrow));
    // Markov's own markers are Greek letters, so `ε` within a left side is one of those.
    let is_marker = parts.iter().any(|(left, ..)| left.contains('ε') && !is_empty_word(left));
    let word = |side| word(side, is_marker);
    let mut rules = Vec::new();
    let mut doubts = Vec::new();
    for (&line, &(left, arrow, right)) in lines.iter().zip(&parts) {
        let after_stop = right.strip_prefix(STOPS).map(str::trim_start);
        let right = after_stop.unwrap_or(right);
        let is_barred = has_plain_arrows && BARRED.contains(&arrow);
        if is_barred {
            doubts.push((
                arrow,
                format!("read `{arrow}` as an arrow that stops"),
                "write `->.` for that",
            ));
        }
        if let Some(side) = [left, right].into_iter().find(|side| has_words(side)) {
            let help = "start a comment with `//`, and put whitespace that counts in quotes";
            doubts.push((side, format!("read all this as the word `{}`", word(side)), help));
        }
        if ["e", "∧", "^"].contains(&right) && parts.iter().all(|(left, ..)| !left.contains(right))
        {
            doubts.push((
                right,
                format!("read `{right}` as a letter"),
                "write `ε` for the empty word, or quotes around a letter",
            ));
        }
        let rule = Substitution {
            left: word(left),
            right: word(right),
            stops: after_stop.is_some() || is_barred,
            span: span(line),
        };
        rules.push(rule.clone());
        match (TWO_WAY.contains(&arrow), kind) {
            (true, MachineKind::Markov) => {
                return Err(Diagnostic::error(
                    span(arrow),
                    "a rule of a Markov algorithm goes one way",
                ));
            }
            (true, _) => rules.push(Substitution { left: rule.right, right: rule.left, ..rule }),
            _ => {}
        }
    }
    let mut seen = HashSet::new();
    doubts.retain(|&(_, _, help)| seen.insert(help));
    warnings.extend(
        doubts
            .into_iter()
            .map(|(part, message, help)| Diagnostic::warning(span(part), message).help(help)),
    );
    Ok(rules)
}

/// What comes before the first arrow that is in no quotes, that arrow, and what comes after.
pub(super) fn split_at_arrow(text: &str) -> Option<(&str, &str, &str)> {
    let mut rest = text;
    while let Some(next) = rest.chars().next() {
        let before = &text[..text.len() - rest.len()];
        // The first character of a long arrow could be a letter, unless a space comes before it.
        let long = TWO_WAY
            .iter()
            .chain(&BARRED)
            .chain(&LONG)
            .filter(|it| !it.is_ascii() || before.ends_with(' '));
        let near = (0..=rest.len().min(4)).rev().find_map(|end| rest.get(..end)).unwrap_or(rest);
        let usual = find_arrow(near)
            .filter(|&(at, arrow)| at == 0 && !LONG.contains(&arrow))
            .map(|it| it.1);
        if let Some(arrow) = long.copied().find(|it| rest.starts_with(it)).or(usual) {
            let (arrow, after) = rest.split_at(arrow.len());
            return Some((before.trim(), arrow, after.trim()));
        }
        rest = quoted(rest).filter(|_| next != '\'').map_or(&rest[next.len_utf8()..], |it| it.1);
    }
    None
}

/// Whether a side looks like a word with a remark or a number, and not like spaced letters.
fn has_words(side: &str) -> bool {
    let mut words = side.split_whitespace();
    words.clone().count() > 1
        && words.any(|word| word.chars().count() > 1)
        && !side.contains(['"', '\''])
}

fn word(side: &str, keeps_epsilon: bool) -> String {
    let mut word = String::new();
    let mut rest = if is_empty_word(side) { "" } else { side };
    while let Some(next) = rest.chars().next() {
        // An apostrophe is a prime, unless two enclose the whole side.
        let is_quotation =
            |(_, after): &(String, &str)| next != '\'' || after.is_empty() && rest == side;
        let (letters, after) = quoted(rest)
            .filter(is_quotation)
            .unwrap_or_else(|| (next.to_string(), &rest[next.len_utf8()..]));
        if next != 'ε' || keeps_epsilon {
            word += &letters;
        }
        rest = after.trim_start();
    }
    word
}

impl Substitution {
    pub(crate) fn show(&self) -> String {
        let side = |word: &str| {
            let needs_quotes = word
                .contains(|next: char| next.is_whitespace() || "\"/\\ε".contains(next))
                || word.starts_with(STOPS)
                || word.ends_with(RULE_ENDS)
                || word.starts_with('\'')
                || split_at_arrow(word).is_some()
                || is_empty_word(word);
            match word {
                "" => "ε".to_owned(),
                _ if needs_quotes => quote(word),
                _ => word.to_owned(),
            }
        };
        format!(
            "{} ->{} {}",
            side(&self.left),
            if self.stops { "." } else { "" },
            side(&self.right)
        )
    }
}
