//! The words and labels that a book puts around the statements of an automaton.

use super::lines::Key;
use crate::notation::typesetting::RULE_ENDS;

/// These join two statements.
const CONJUNCTIONS: [&str; 3] = ["and", "where", "with"];
/// These introduce statements or head a table, and say nothing of their own.
const FILLERS: &str = "let consider is are be given defined described by as follows following \
    the its of in below table transition transitions function relation moves rules present \
    current next state states input output δ";

fn is_filler(word: &str) -> bool {
    let word = word.to_lowercase();
    CONJUNCTIONS.contains(&word.as_str()) || FILLERS.split(' ').any(|filler| filler == word)
}

fn is_gap(next: char) -> bool {
    next.is_whitespace() || RULE_ENDS.contains(&next) || next == ':'
}

/// Whether a line is like `where δ is given by:`, or only a brace around the moves.
pub(super) fn says_nothing(line: &str) -> bool {
    let words = || line.split(|next| is_gap(next) || next == '|').filter(|word| !word.is_empty());
    let is_sentence = line.ends_with(':')
        || words().any(|word| CONJUNCTIONS.contains(&word))
        || words().any(|word| word == "is")
        || words().filter(|word| word.len() > 3).count() > 1;
    // `δ: Q × Σ → Q` only gives the type of a function.
    let is_signature = line.split_once(':').is_some_and(|(name, sets)| {
        let is_function =
            name.split(' ').rfind(|it| !it.is_empty()).is_some_and(|it| it.chars().count() == 1);
        is_function
            && !line.contains('=')
            && (sets.contains('→') || sets.contains("->"))
            && (sets.contains('×') || sets.contains(" x ") || sets.trim_start().starts_with("Q "))
    });
    is_signature
        || matches!(line.trim_end_matches(RULE_ENDS), "{" | "}" | "δ =")
        || is_sentence && words().next().is_some() && words().all(is_filler) && !heads_moves(line)
}

/// Whether a line is like `State | Input | Next state`, and so heads a table with a row for each move.
pub(super) fn heads_moves(line: &str) -> bool {
    let line = line.to_lowercase();
    let words = line.split(|next: char| !next.is_alphanumeric());
    let words: Vec<_> = words.filter(|word| !["", "state", "states"].contains(word)).collect();
    matches!(words[..], [.., "input" | "symbol" | "letter" | "read", "next" | "new" | "to"])
}

pub(super) fn ends_in_conjunction(text: &str) -> bool {
    text.split_whitespace().next_back().is_some_and(|word| CONJUNCTIONS.contains(&word))
}

/// The text without words such as `, and δ is defined by` at its end. Where the text may be a bare
/// list of letters, which can be words too, they are taken off only after a bracket.
pub(super) fn without_closing_words(text: &str, may_be_letters: bool) -> &str {
    let mut kept = text;
    let mut first_dropped = "";
    loop {
        let rest = kept.trim_end_matches(is_gap);
        let before = rest.trim_end_matches(|next| !is_gap(next));
        if before.is_empty() || !is_filler(&rest[before.len()..]) {
            break;
        }
        first_dropped = &rest[before.len()..];
        kept = before;
    }
    let kept = kept.trim_end_matches(is_gap);
    let is_closed = !first_dropped.is_empty() && kept.ends_with(['}', ')', '⟩']);
    if is_closed || !may_be_letters && CONJUNCTIONS.contains(&first_dropped) { kept } else { text }
}

/// The text after a word such as `where` or `the`.
pub(super) fn after_opening_word(text: &str) -> Option<&str> {
    let (word, rest) = text.split_once(' ')?;
    (word != "δ" && is_filler(word)).then(|| rest.trim_start())
}

/// The line after a bullet, or a label such as `1.`, `(2)`, `[iii]`, `b)`, `t4:` or `Rule 5:`.
pub fn without_label(line: &str) -> Option<&str> {
    const MAX_LABEL: usize = 24;
    if let Some(rest) = line.strip_prefix(['-', '*', '•', '◦', '▪', '–']) {
        return rest.starts_with(char::is_whitespace).then(|| rest.trim_start());
    }
    let label = line.strip_prefix(['(', '[']).unwrap_or(line);
    let rest = label.trim_start_matches(|next: char| next.is_alphanumeric() || " _".contains(next));
    let name = &label[..label.len() - rest.len()];
    let is_short = (1..=4).contains(&name.chars().count());
    match rest.chars().next() {
        Some(':') if name.len() <= MAX_LABEL && Key::named(name).is_none() => Some(&rest[1..]),
        Some('.' | ')' | ']') if is_short => Some(rest[1..].trim_start_matches(['.', ':'])),
        _ => line.split_once(char::is_whitespace).and_then(|(number, rest)| {
            number.chars().all(|next| next.is_ascii_digit()).then_some(rest)
        }),
    }
    .map(str::trim_start)
}

/// The text without a number such as `(3)` at the right margin.
pub(super) fn without_equation_number(text: &str) -> &str {
    let parts = text.strip_suffix(')').and_then(|rest| rest.rsplit_once('('));
    match parts {
        Some((before, number))
            if number.parse::<f32>().is_ok() && before.ends_with(char::is_whitespace) =>
        {
            before.trim_end()
        }
        _ => text,
    }
}

/// The text without the mark that a sentence puts after it.
pub(super) fn without_punctuation(text: &str) -> &str {
    text.strip_suffix(RULE_ENDS).map(str::trim_end).filter(|rest| !rest.is_empty()).unwrap_or(text)
}
