//! What bare text can spell: words, ellipses and the empty word.

use super::draft::{Draft, Item, Reading, Symbol};
use std::collections::HashSet;

pub(crate) const EPSILONS: [char; 7] = ['ε', 'ϵ', 'ɛ', '𝜀', '𝜖', '𝛆', '\u{F065}'];
/// These are the empty word only where they stand alone: `λ` may begin a function.
const EMPTY_WORDS: [&str; 9] = ["λ", "Λ", "𝜆", "є", "Є", "epsilon", "Epsilon", "EPSILON", "eps"];
/// These could as well be terminals.
const LIKELY_EMPTY: [&str; 7] = ["lambda", "empty", "EMPTY", "(empty)", "∈", "∊", "\\in"];
/// These are terminals, though some authors mean the empty word by them.
const POSSIBLY_EMPTY: [&str; 8] = ["e", "null", "nil", "^", "#", "@", "∧", "€"];
const EMPTY_RULES: [&str; 8] =
    ["empty", "empty string", "epsilon", "lambda", "null", "nothing", "ε", "λ"];

/// The length of the ellipsis that `text` starts with.
pub(crate) fn ellipsis_at(text: &str) -> Option<usize> {
    let dots = text.len() - text.trim_start_matches('.').len();
    if text.starts_with(['…', '⋯']) {
        Some('…'.len_utf8())
    } else {
        (dots > 1).then_some(dots)
    }
}

/// The length of the word that `text` starts with: a name or number, a run of operator characters,
/// or a single bracket, separator or other character.
pub(crate) fn word_at(text: &str) -> usize {
    let is_letter = |next: char| next.is_alphanumeric() || next == '_';
    let is_operator = |next: char| "+-*/<>=!&|:^%~?".contains(next);
    let Some(first) = text.chars().next() else { return 0 };
    let ends = |&(at, next): &(usize, char)| match next {
        _ if !is_letter(first) => !is_operator(first) || !is_operator(next),
        '-' => !text[at + 1..].starts_with(char::is_alphabetic),
        _ => !is_letter(next) && next != '\'',
    };
    text.char_indices().skip(1).find(ends).map_or(text.len(), |(at, _)| at)
}

/// Marks each way of writing the empty word, before bare text is cut any further.
pub(crate) fn mark_empty_words(drafts: &mut [Draft], reading: &mut Reading) {
    let names: HashSet<_> = drafts.iter().map(|draft| draft.name.clone()).collect();
    let mut doubtful = None;
    let mut found = false;
    for Draft { name, items, .. } in drafts {
        let recurs =
            items.iter().any(|item| item.bare().is_some_and(|text| text.contains(&**name)));
        for alternative in items.split_mut(Item::is_bar) {
            let alone = alternative.len() == 1;
            let is_word = |text: &str| text.chars().filter(|next| next.is_lowercase()).count() > 2;
            let has_words = alternative
                .first()
                .and_then(Item::bare)
                .is_some_and(|first| first.starts_with(EPSILONS))
                && alternative.iter().filter_map(Item::bare).any(is_word);
            for item in alternative {
                let is_empty = match &item.symbol {
                    Symbol::Quoted(text) => text.is_empty(),
                    Symbol::Rule(name) => {
                        EMPTY_RULES.contains(&name.to_lowercase().as_str()) && !names.contains(name)
                    }
                    Symbol::Bare(text) if names.contains(text) => false,
                    Symbol::Bare(text) if alone && LIKELY_EMPTY.contains(&text.as_str()) => {
                        let message = format!("read `{text}` as the empty word");
                        let help = "write `ε` for the empty word, or put the terminal in quotes";
                        reading.guess(&item.range, message, help);
                        true
                    }
                    Symbol::Bare(text) => {
                        if alone && recurs && POSSIBLY_EMPTY.contains(&text.as_str()) {
                            doubtful = Some((item.range.clone(), text.clone()));
                        }
                        text.strip_prefix(EPSILONS) == Some("")
                            || alone && EMPTY_WORDS.contains(&text.as_str())
                    }
                    _ => false,
                };
                if is_empty && !alone && item.bare().is_some() && has_words {
                    let message = "this empty word stands beside terminals".to_owned();
                    reading.guess(
                        &item.range,
                        message,
                        "if they are a remark, put `//` before them",
                    );
                }
                if is_empty {
                    item.symbol = Symbol::Empty;
                    found = true;
                }
            }
        }
    }
    if let Some((range, text)) = doubtful.filter(|_| !found) {
        let help = "put it in quotes to confirm that, or write `ε` for the empty word";
        reading.guess(&range, format!("read `{text}` as a terminal"), help);
    }
}
