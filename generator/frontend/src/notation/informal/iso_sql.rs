//! The BNF of ISO's standard for SQL (ISO/IEC 9075-1, "Notation").
//!
//! There `...` repeats the item before it, `{ }` only groups, and `!!` begins plain English. Terminals
//! never have quotes, so each sign of the notation that is also a terminal has a rule of its own, such
//! as `<vertical bar> ::= |`.

use super::draft::{Draft, Item, Reading, Symbol};
use std::ops::Range;

/// The words after a `!!`.
pub struct Prose {
    range: Range<usize>,
    words: String,
}

/// Cuts each body off at its `!!`.
pub fn take_prose(drafts: &mut [Draft], reading: &Reading) -> Vec<Option<Prose>> {
    let text = reading.page.text.as_str();
    let take = |draft: &mut Draft| {
        let mut lines = draft.lines.iter().enumerate();
        let (index, at) = lines
            .find_map(|(index, line)| Some((index, line.start + prose_in(&text[line.clone()])?)))?;
        let range = at..draft.lines[index].end;
        // Further lines of words go on with it, but further alternatives do not.
        let later = draft.lines[index + 1..].iter();
        let count = later.take_while(|&line| !text[line.clone()].starts_with(['|', '<'])).count();
        let lines =
            std::iter::once(at + 2..range.end).chain(draft.lines.drain(index + 1..=index + count));
        let words: Vec<_> = lines.flat_map(|line| text[line].split_whitespace()).collect();
        draft.lines[index].end = at;
        Some(Prose { range, words: words.join(" ") })
    };
    drafts.iter_mut().map(take).collect()
}

/// `!!` is an operator in some languages, so it takes words after it.
fn prose_in(line: &str) -> Option<usize> {
    let at = line.find("!!")?;
    let after = line[at + 2..].trim_start().trim_start_matches('(');
    let words = after.split_whitespace().take_while(|word| word.starts_with(char::is_alphabetic));
    let is_quoted = line[..at].matches(['"', '\'']).count() % 2 == 1;
    let is_prose = words.count() > 1
        || after.starts_with(char::is_uppercase) && after.contains(char::is_lowercase);
    (is_prose
        && !is_quoted
        && !after.contains(" | ")
        && !line[..at].ends_with(|it: char| !it.is_whitespace()))
    .then_some(at)
}

/// Prose is an alternative if nothing else is. After other items it only restricts them.
pub fn restore_prose(drafts: &mut [Draft], prose: Vec<Option<Prose>>, reading: &mut Reading) {
    for (draft, prose) in drafts.iter_mut().zip(prose) {
        let Some(Prose { range, words }) = prose else { continue };
        let place = draft.items.partition_point(|item| item.range.start < range.start);
        if draft.items[..place].last().is_none_or(Item::is_bar) {
            draft.items.insert(place, Item { symbol: Symbol::Prose(words), range });
        } else {
            let help = "if it restricts the rule, check that in the tree";
            reading.guess(&range, "passed over this remark".to_owned(), help);
        }
    }
}

/// Whether an ellipsis stands after an item and ends it, so that it cannot be the middle of a range.
pub fn has_repetition(drafts: &[Draft], reading: &Reading) -> bool {
    drafts.iter().any(|Draft { items, .. }| {
        (1..items.len()).any(|at| {
            let (before, dots) = (&items[at - 1], &items[at]);
            let ends_item = matches!(before.symbol, Symbol::Rule(_))
                || matches!(before.bare(), Some("}" | "]"));
            let is_last = items.get(at + 1).is_none_or(|next| {
                next.is_bar()
                    || matches!(next.bare(), Some("}" | "]"))
                    || before.touches(dots) && !dots.touches(next)
            });
            is_three_dots(dots, reading) && ends_item && is_last
        })
    })
}

pub(super) fn is_three_dots(item: &Item, reading: &Reading) -> bool {
    item.symbol == Symbol::Ellipsis && matches!(&reading.page.text[item.range.clone()], "..." | "…")
}

/// Makes an operator of each ellipsis that follows an item and is no part of a range.
pub(super) fn mark_repetitions(items: &mut [Item], reading: &mut Reading) {
    for at in 1..items.len() {
        let is_terminal = |item: &Item| matches!(item.symbol, Symbol::Bare(_) | Symbol::Quoted(_));
        let is_short = |item: &Item| match &item.symbol {
            Symbol::Bare(text) | Symbol::Quoted(text) => {
                text.chars().count() == 1 || text.parse::<u64>().is_ok()
            }
            _ => false,
        };
        let before = &items[at - 1];
        let is_range = is_short(before) && items.get(at + 1).is_some_and(is_short);
        let is_word = is_terminal(before)
            && before.bare().is_none_or(|it| it.starts_with(char::is_alphanumeric));
        let follows_item =
            matches!(before.symbol, Symbol::Rule(_) | Symbol::Close) || is_word && !is_range;
        if is_three_dots(&items[at], reading) && follows_item {
            items[at].symbol = Symbol::Suffix('+');
            let message =
                "read this as ISO's BNF for SQL, where `...` repeats an item and `{ }` only groups";
            reading.guess(
                &items[at].range,
                message.to_owned(),
                "if the dots are a terminal, put them in quotes",
            );
        }
    }
}

/// Makes a terminal of a body that is nothing but a bar or dots. In ISO's style, any run of signs
/// without a space is one terminal.
pub fn mark_lone_signs(drafts: &mut [Draft], is_iso: bool, reading: &Reading) {
    for Draft { items, .. } in drafts {
        let Some((first, last)) = items.first().zip(items.last()) else { continue };
        let range = first.range.start..last.range.end;
        let Some(text) = reading.page.text.get(range.clone()) else { continue };
        let is_plain = items
            .iter()
            .all(|it| matches!(it.symbol, Symbol::Bare(_) | Symbol::Bar | Symbol::Ellipsis));
        let is_run = is_iso
            && is_plain
            && text.chars().all(|next| next.is_ascii_punctuation())
            && (items.len() == 1 || first.is_bar() || last.is_bar() || !text.contains('|'));
        if is_run || matches!(text, "|" | ".." | "...") {
            *items = vec![Item { symbol: Symbol::Bare(text.to_owned()), range }];
        }
    }
}
