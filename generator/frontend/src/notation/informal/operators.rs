//! Decides which bare brackets and repetition operators are notation, and which are terminals.
//!
//! Where all terminals have quotes, they are all notation. Elsewhere it takes a guess.

use super::draft::{Draft, Item, Reading, Symbol};
use super::iso_sql::mark_repetitions;
use crate::options::Brackets;
use std::collections::HashSet;

const QUOTE_ALL: &str = "to settle it, put every terminal in quotes";

/// Whether bare text could be notation.
pub fn could_be(text: &str) -> bool {
    matches!(text, "(" | ")" | "[" | "]" | "{" | "}" | "?" | "*" | "+")
}

/// Two brackets that match, by their positions among a draft's items.
pub struct Pair {
    pub bracket: char,
    pub open: usize,
    pub close: usize,
    pub has_bar: bool,
}

/// Which of a grammar's terminals have quotes.
#[derive(Clone, Copy, Eq, PartialEq)]
pub enum Quoting {
    All,
    Some,
}

/// What braces enclose, where they are notation.
#[derive(Clone, Copy, Eq, PartialEq)]
pub enum Braces {
    Repetition,
    /// As in ISO's BNF for SQL, where an ellipsis repeats.
    Group,
}

pub fn mark(drafts: &mut [Draft], quoting: Quoting, braces: Braces, reading: &mut Reading) {
    let all_quoted = quoting == Quoting::All;
    let (all_pairs, terminals) = survey(drafts, all_quoted, reading);
    for (draft, pairs) in drafts.iter_mut().zip(all_pairs) {
        for pair in pairs {
            let suffixed = has_suffix(&draft.items, pair.close);
            let given = reading.brackets.filter(|_| pair.bracket != '(');
            let is_notation = match pair.bracket {
                _ if given.is_some() => {
                    given == Some(Brackets::Notation) && pair.close > pair.open + 1
                }
                _ if all_quoted => true,
                _ if is_pointless(&pair, draft) => false,
                '(' => suffixed || pair.has_bar && !terminals.contains(&'('),
                _ if braces == Braces::Group => true,
                bracket => bracket == '{' && suffixed || !terminals.contains(&bracket),
            };
            if !is_notation {
                continue;
            }
            let only_groups = pair.bracket == '{' && (suffixed || braces == Braces::Group);
            let bracket = if only_groups { '(' } else { pair.bracket };
            draft.items[pair.open].symbol = Symbol::Open(bracket);
            draft.items[pair.close].symbol = Symbol::Close;
            let enclosed = &draft.items[pair.open..=pair.close];
            if all_quoted {
                doubt_optional_word(enclosed, reading);
            } else if given.is_none() && (braces == Braces::Repetition || pair.bracket == '(') {
                let (meaning, help) = match bracket {
                    '[' => (
                        "an optional part",
                        "if `[` and `]` are terminals, put them in quotes, or set the option `brackets`",
                    ),
                    '{' => (
                        "a repeated part",
                        "if `{` and `}` are terminals, put them in quotes, or set the option `brackets`",
                    ),
                    _ => ("a group", "if the brackets are terminals, put them in quotes"),
                };
                let range = draft.items[pair.open].range.start..draft.items[pair.close].range.end;
                reading.guess(&range, format!("read this as {meaning}"), help);
            }
        }
        mark_suffixes(&mut draft.items, all_quoted, reading);
        if braces == Braces::Group {
            mark_repetitions(&mut draft.items, reading);
        }
    }
}

/// The pairs of each draft, and the kinds of bracket that show themselves to be terminals.
fn survey(
    drafts: &[Draft],
    all_quoted: bool,
    reading: &mut Reading,
) -> (Vec<Vec<Pair>>, HashSet<char>) {
    let mut terminals = HashSet::new();
    let mut all_pairs = Vec::new();
    for draft in drafts {
        let (pairs, unpaired) = pair_up(&draft.items);
        for (bracket, at) in unpaired {
            // `<left bracket> ::= [` is how a grammar keeps its other brackets for notation.
            let has_own_rule = draft.items.len() == 1 && bracket != '(';
            if !has_own_rule {
                terminals.insert(bracket);
            }
            let must_pair = match reading.brackets.filter(|_| bracket != '(') {
                Some(given) => given == Brackets::Notation && !has_own_rule,
                None => all_quoted,
            };
            if must_pair {
                let message = "this bracket has no partner".to_owned();
                reading.error(&draft.items[at].range, message, "as a terminal, it goes in quotes");
            }
        }
        for pair in &pairs {
            if pair.bracket == '{' && has_suffix(&draft.items, pair.close) {
                // Who writes `{x}*` and `{x}?` needs no other brackets for notation.
                terminals.extend(['[', '{']);
            } else if is_pointless(pair, draft) {
                terminals.insert(pair.bracket);
            }
        }
        all_pairs.push(pairs);
    }
    (all_pairs, terminals)
}

/// Makes notation of just the `[ ]` and `{ }` that pair up.
pub fn mark_brackets(drafts: &mut [Draft], reading: &mut Reading) {
    let (all_pairs, _) = survey(drafts, false, reading);
    for (draft, pairs) in drafts.iter_mut().zip(all_pairs) {
        for pair in pairs.iter().filter(|it| it.bracket != '(' && it.close > it.open + 1) {
            draft.items[pair.open].symbol = Symbol::Open(pair.bracket);
            draft.items[pair.close].symbol = Symbol::Close;
        }
    }
}

fn doubt_optional_word(enclosed: &[Item], reading: &mut Reading) {
    if let [open, word, close] = enclosed
        && open.symbol == Symbol::Open('[')
        && open.touches(word)
        && word.bare().is_some_and(|word| word.contains(char::is_lowercase))
    {
        let help = "put the word in quotes, or write a class as `(\"a\" | \"b\")`";
        let message = "read this as an optional word, not as a class".to_owned();
        reading.guess(&(open.range.start..close.range.end), message, help);
    }
}

fn mark_suffixes(items: &mut [Item], all_quoted: bool, reading: &mut Reading) {
    for at in 0..items.len() {
        let Some(operator) = suffix_operator(&items[at]) else { continue };
        let follows_item = at.checked_sub(1).is_some_and(|before| {
            let before = &items[before];
            let is_in_angles = before.bare().is_some()
                && !before.is_plain_text()
                && reading.page.text.as_bytes().get(before.range.start) == Some(&b'<');
            is_in_angles
                || matches!(before.symbol, Symbol::Rule(_) | Symbol::Quoted(_) | Symbol::Close)
        });
        if follows_item && (all_quoted || has_suffix(items, at - 1)) {
            items[at].symbol = Symbol::Suffix(operator);
            if !all_quoted {
                let message =
                    format!("read `{operator}` as saying how often the item before it comes");
                reading.guess(&items[at].range, message, QUOTE_ALL);
            }
        } else if all_quoted {
            let message = format!("`{operator}` follows nothing that it could repeat");
            reading.error(&items[at].range, message, "as a terminal, it goes in quotes");
        }
    }
}

fn suffix_operator(item: &Item) -> Option<char> {
    item.bare()?.parse().ok().filter(|operator| matches!(operator, '?' | '*' | '+'))
}

/// Whether an operator clings to the item at `at` and not to the next: `<a>* <b>`, but not `<a>*<b>`.
pub fn has_suffix(items: &[Item], at: usize) -> bool {
    let [item, suffix, rest @ ..] = &items[at..] else { return false };
    let ends = |next: &Item| {
        matches!(next.symbol, Symbol::Bar | Symbol::Close)
            || matches!(next.bare(), Some(")" | "]" | "}"))
            || !suffix.touches(next)
    };
    suffix_operator(suffix).is_some() && item.touches(suffix) && rest.first().is_none_or(ends)
}

/// As notation, `[ ]`, `( | )` and `<s> ::= { <s> }` would say nothing.
pub fn is_pointless(pair: &Pair, draft: &Draft) -> bool {
    let items = &draft.items;
    let inside = &items[pair.open + 1..pair.close];
    let is_alternative = (pair.open == 0 || items[pair.open - 1].is_bar())
        && items.get(pair.close + 1).is_none_or(Item::is_bar);
    match inside {
        [Item { symbol: Symbol::Rule(name), .. }] => is_alternative && *name == draft.name,
        [first, .., last] => first.is_bar() || last.is_bar(),
        [only] => only.is_bar(),
        [] => true,
    }
}

/// The brackets that match, and the kinds and positions of those that do not.
pub fn pair_up(items: &[Item]) -> (Vec<Pair>, Vec<(char, usize)>) {
    let mut open = Vec::<Pair>::new();
    let mut pairs = Vec::new();
    let mut unpaired = Vec::new();
    for (at, item) in items.iter().enumerate() {
        if let Some(innermost) = open.last_mut() {
            innermost.has_bar |= item.is_bar();
        }
        let bracket = match item.bare().and_then(|text| text.parse().ok()) {
            Some(bracket @ ('(' | '[' | '{')) => {
                open.push(Pair { bracket, open: at, close: at, has_bar: false });
                continue;
            }
            Some(')') => '(',
            Some(']') => '[',
            Some('}') => '{',
            _ => continue,
        };
        match open.pop_if(|pair| pair.bracket == bracket) {
            Some(pair) => pairs.push(Pair { close: at, ..pair }),
            None => unpaired.push((bracket, at)),
        }
    }
    unpaired.extend(open.iter().map(|pair| (pair.bracket, pair.open)));
    (pairs, unpaired)
}
