//! Decides which bare brackets and repetition operators are notation, and which are terminals.
//!
//! Where all terminals have quotes, they are all notation. Elsewhere it takes a guess.

use super::draft::{Draft, Item, Reading, Symbol};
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

pub fn mark(drafts: &mut [Draft], quoting: Quoting, reading: &mut Reading) {
    let all_quoted = quoting == Quoting::All;
    let mut terminals = HashSet::new();
    let mut all_pairs = Vec::new();
    for draft in drafts.iter() {
        let (pairs, unpaired) = pair_up(&draft.items);
        for (bracket, at) in unpaired {
            terminals.insert(bracket);
            if all_quoted {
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

    for (draft, pairs) in drafts.iter_mut().zip(all_pairs) {
        for pair in pairs {
            let suffixed = has_suffix(&draft.items, pair.close);
            let is_notation = match pair.bracket {
                _ if all_quoted => true,
                _ if is_pointless(&pair, draft) => false,
                '(' => suffixed || pair.has_bar && !terminals.contains(&'('),
                bracket => bracket == '{' && suffixed || !terminals.contains(&bracket),
            };
            if !is_notation {
                continue;
            }
            let bracket = if suffixed && pair.bracket == '{' { '(' } else { pair.bracket };
            draft.items[pair.open].symbol = Symbol::Open(bracket);
            draft.items[pair.close].symbol = Symbol::Close;
            let (meaning, help) = match bracket {
                '[' => ("an optional part", "if `[` and `]` are terminals, put them in quotes"),
                '{' => ("a repeated part", "if `{` and `}` are terminals, put them in quotes"),
                _ => ("a group", "if the brackets are terminals, put them in quotes"),
            };
            if !all_quoted {
                let range = draft.items[pair.open].range.start..draft.items[pair.close].range.end;
                reading.guess(&range, format!("read this as {meaning}"), help);
            } else if let [open, word, close] = &draft.items[pair.open..=pair.close]
                && bracket == '['
                && open.touches(word)
                && word.bare().is_some_and(|word| word.contains(char::is_lowercase))
            {
                let help = "put the word in quotes, or write a class as `(\"a\" | \"b\")`";
                let message = "read this as an optional word, not as a class".to_owned();
                reading.guess(&(open.range.start..close.range.end), message, help);
            }
        }
        mark_suffixes(&mut draft.items, all_quoted, reading);
    }
}

fn mark_suffixes(items: &mut [Item], all_quoted: bool, reading: &mut Reading) {
    for at in 0..items.len() {
        let Some(operator) = suffix_operator(&items[at]) else { continue };
        let follows_item = at.checked_sub(1).is_some_and(|before| {
            matches!(items[before].symbol, Symbol::Rule(_) | Symbol::Quoted(_) | Symbol::Close)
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
