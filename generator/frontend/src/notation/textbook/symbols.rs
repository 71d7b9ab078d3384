//! Cuts bare text into rules and terminals: by character, or by word where bodies have spaces.

use super::header::Header;
use crate::notation::informal::{
    Draft, EPSILONS, Item, Reading, Symbol, class_at, ellipsis_at, word_at,
};
use crate::options::Brackets;
use crate::support::sorted::distinct;
use std::collections::HashSet;
use std::ops::Range;

/// A suggestion costs a pass over all rules, so only this many words are checked for typos.
const MAX_TYPO_CHECKS: usize = 50;

/// Whether a name is one capital, perhaps with primes, digits or a subscript.
pub(crate) fn is_capital(name: &str) -> bool {
    let length = capital_at(name);
    length > 0 && name[length..].chars().all(|next| next.is_ascii_digit() || next == '\'')
}

/// The length of the capital, with its primes and subscripts, that `text` starts with.
pub fn capital_at(text: &str) -> usize {
    let Some(mut rest) = text.strip_prefix(|next: char| next.is_ascii_uppercase()) else {
        return 0;
    };
    let is_mark = |next: char| matches!(next, '\'' | '₀'..='ₜ');
    while let Some(after) = (rest.strip_prefix(is_mark))
        .or_else(|| Some(rest.strip_prefix("_{")?.split_once('}')?.1))
        .or_else(|| rest.strip_prefix('_')?.strip_prefix(char::is_alphanumeric))
    {
        rest = after;
    }
    text.len() - rest.len()
}

/// Returns the capitals that are used but have no rule, each with its first use.
pub(super) fn cut(
    drafts: &mut [Draft],
    rules: &HashSet<String>,
    header: &Header,
    reading: &mut Reading,
) -> Vec<(String, Range<usize>)> {
    let terminals = &header.terminals;
    let text = reading.page.text.as_str();
    let apart = |pair: &[Item]| {
        let is_symbol = |item: &Item| !item.is_bar() && item.bare().and_then(ellipsis_at).is_none();
        let gap = &text[pair[0].range.end..pair[1].range.start];
        pair.iter().all(is_symbol) && !gap.is_empty() && !gap.contains('\n')
    };
    let known = rules.iter().map(String::as_str).chain(terminals.iter().copied());
    let mut cutter = Cutter {
        rules,
        in_order: drafts.iter().map(|draft| draft.name.clone()).collect(),
        terminals,
        lengths: distinct(known.map(str::len).collect()),
        spaced: drafts.iter().any(|draft| draft.items.windows(2).any(apart)),
        capitals_are_rules: rules.iter().any(|name| is_capital(name)),
        checked: HashSet::new(),
    };
    let bodies = drafts.iter().flat_map(|draft| &draft.items).filter_map(Item::bare);
    let written = bodies.collect::<Vec<_>>().join(" ");
    let mut ruleless = Vec::new();
    let mut reported = HashSet::new();
    let words: HashSet<_> = written.split(|next: char| !next.is_alphanumeric()).collect();
    for (index, draft) in drafts.iter_mut().enumerate() {
        // Among spaced symbols, a name stands as a word where it is used, and its letters do not.
        let may_be_several = !cutter.spaced
            || cutter.capitals_are_rules
                && index > 0
                && !words.contains(draft.name.as_str())
                && draft.name.matches(|_| true).all(|letter| words.contains(letter));
        if header.cuts(&draft.name)
            || may_be_several
                && (is_several_symbols(&draft.name, cutter.capitals_are_rules.then_some(&written))
                    || has_marked_symbol(&draft.name, &written, rules))
        {
            let message =
                format!("`{}` is several symbols: the rule is not context-free", draft.name);
            let help = if cutter.spaced {
                "if it is one name, use it in a body"
            } else {
                "if it is one name, put spaces between the symbols of each body"
            };
            reading.refuse_left_side(&draft.head, message, help);
        } else if may_be_several
            && cutter.capitals_are_rules
            && (is_made_of_terminals(&draft.name, &written) || is_made_of_rules(&draft.name, rules))
        {
            let help = "if they are several symbols, put spaces between them";
            reading.guess(
                &draft.head,
                format!("read `{}` as the name of one rule", draft.name),
                help,
            );
        }
        let mut items = Vec::new();
        for item in std::mem::take(&mut draft.items) {
            match item.bare() {
                Some(text) => cutter.cut(text, item.range.start, &mut items, reading),
                None => items.push(item),
            }
        }
        // `A | B | … | Z` lists letters, whichever of them are names of rules too.
        if items.iter().any(|item| item.symbol == Symbol::Ellipsis) {
            for alternative in items.split_mut(Item::is_bar) {
                if let [Item { symbol, .. }] | [Item { symbol, .. }, _, _] = alternative
                    && let Symbol::Rule(name) = symbol
                    && !rules.contains(name)
                {
                    *symbol = Symbol::Bare(std::mem::take(name));
                }
            }
        }
        for Item { symbol, range } in &items {
            if let Symbol::Rule(name) = symbol
                && !rules.contains(name)
                && reported.insert(name.clone())
            {
                let message = format!("`{name}` has no rule, so it derives nothing");
                reading.warn(range, message, "give it a rule, or put it in quotes as a terminal");
                ruleless.push((name.clone(), range.clone()));
            }
        }
        draft.items = items;
    }
    ruleless
}

/// `CB` and `aB`, as on the left of a context-sensitive rule. So are `Ab` and `aaBB` if each of
/// their letters has another use in the `bodies` of a grammar whose rules are capitals.
fn is_several_symbols(name: &str, bodies: Option<&str>) -> bool {
    if !(2..=8).contains(&name.len()) || !name.chars().all(|next| next.is_ascii_alphabetic()) {
        return false;
    }
    let has_other_uses = |bodies: &str| {
        let elsewhere = bodies.replace(name, " ");
        let unused = name.chars().filter(|&letter| !elsewhere.contains(letter)).count();
        name.contains(char::is_uppercase)
            && (unused == 0 || name.len() == 2 && !bodies.contains(name) && unused == 1)
    };
    let is_word = name.split(char::is_uppercase).skip(1).any(|rest| rest.len() > 2);
    name.len() <= 3 && name[1..].contains(char::is_uppercase)
        || !is_word && bodies.is_some_and(has_other_uses)
}

/// Whether a name is like `cB'` or `A1B`: a few symbols, of which one with a prime or an index has
/// another use in the `bodies` or is one of the `rules`. A name that begins with a capital and is used
/// as a word is one name.
fn has_marked_symbol(name: &str, bodies: &str, rules: &HashSet<String>) -> bool {
    let mut words = bodies.split(|it: char| !it.is_alphanumeric() && !"_'".contains(it));
    if name.starts_with(char::is_uppercase) && words.any(|word| word == name) {
        return false;
    }
    let Some(symbols) = symbols_of(name) else { return false };
    // In `X_aB`, the letters after the underscore may all be one index.
    let is_marked = |symbol: &&&str| !symbol.ends_with(|last: char| last.is_ascii_alphabetic());
    let is_known =
        |symbol: &&str| rules.contains(*symbol) || bodies.replace(name, " ").contains(symbol);
    symbols.iter().filter(is_marked).any(is_known)
}

/// Whether a name such as `A1A2` or `A1b` has only small letters and rules with an index.
fn is_made_of_rules(name: &str, rules: &HashSet<String>) -> bool {
    let is_letter = |symbol: &&str| symbol.starts_with(char::is_lowercase);
    symbols_of(name).is_some_and(|symbols| {
        symbols.iter().any(|symbol| symbol.len() > 1)
            && symbols.iter().all(|symbol| is_letter(symbol) || rules.contains(*symbol))
    })
}

/// The small letters and the capitals with their marks, if a name is a few of those.
fn symbols_of(name: &str) -> Option<Vec<&str>> {
    const MAX_SYMBOLS: usize = 4;
    let mut symbols = Vec::new();
    let mut rest = name;
    while let Some(first) = rest.chars().next() {
        let length = match capital_at(rest) {
            0 if first.is_ascii_lowercase() => 1,
            0 => return None,
            capital => {
                rest.len()
                    - rest[capital..].trim_start_matches(|it: char| it.is_ascii_digit()).len()
            }
        };
        symbols.push(&rest[..length]);
        rest = &rest[length..];
    }
    (2..=MAX_SYMBOLS).contains(&symbols.len()).then_some(symbols)
}

/// Whether a name such as `ab` has only small letters that the `bodies` use apart from it too.
fn is_made_of_terminals(name: &str, bodies: &str) -> bool {
    (2..=8).contains(&name.len()) && name.chars().all(|next| next.is_ascii_lowercase()) && {
        let elsewhere = bodies.replace(name, " ");
        name.chars().all(|letter| elsewhere.contains(letter))
    }
}

struct Cutter<'a> {
    rules: &'a HashSet<String>,
    in_order: Vec<String>,
    terminals: &'a HashSet<&'a str>,
    /// The lengths of the rules' names and the declared terminals.
    lengths: Vec<usize>,
    spaced: bool,
    capitals_are_rules: bool,
    checked: HashSet<String>,
}

impl Cutter<'_> {
    fn cut(&mut self, text: &str, start: usize, items: &mut Vec<Item>, reading: &mut Reading) {
        let mut at = 0;
        // Up to here, a word of a spaced body is being read by character.
        let mut run_together = 0;
        while at < text.len() {
            let rest = &text[at..];
            let mut found = self.character(rest);
            if found.1 == 1
                && reading.brackets != Some(Brackets::Terminals)
                && let Some((class, length)) = class_at(rest, start + at)
            {
                let message = format!("read `{}` as a class of characters", &rest[..length]);
                reading.guess(
                    &(start + at..start + at + length),
                    message,
                    "if the brackets are terminals, put them in quotes",
                );
                items.extend(class);
                at += length;
                continue;
            }
            if self.spaced && at >= run_together && found.0 != Symbol::Ellipsis {
                let word = &rest[..word_at(rest)];
                let range = start + at..start + at + word.len();
                let is_longer = word.len() > found.1;
                if is_longer && self.is_run_together(word) {
                    run_together = at + word.len();
                    let help = "put spaces between its symbols, or quotes around one terminal";
                    reading.guess(&range, format!("read `{word}` as several symbols"), help);
                } else if is_longer {
                    self.check_for_typo(word, &range, reading);
                    found = (Symbol::Bare(word.to_owned()), word.len());
                }
            }
            let (symbol, length) = found;
            items.push(Item { symbol, range: start + at..start + at + length });
            at += length;
        }
    }

    /// The longest known name that `text` starts with, or else its first character.
    fn character(&self, text: &str) -> (Symbol, usize) {
        let mut prefixes = self.lengths.iter().rev().filter_map(|&length| text.get(..length));
        let known =
            prefixes.find(|name| self.rules.contains(*name) || self.terminals.contains(name));
        let capital = if self.capitals_are_rules { capital_at(text) } else { 0 };
        match known.filter(|known| known.len() >= capital) {
            Some(name) if self.rules.contains(name) => (Symbol::Rule(name.to_owned()), name.len()),
            Some(terminal) => (Symbol::Bare(terminal.to_owned()), terminal.len()),
            None if capital > 0 => (Symbol::Rule(text[..capital].to_owned()), capital),
            None => {
                if let Some(length) = ellipsis_at(text) {
                    return (Symbol::Ellipsis, length);
                }
                let first: String = text.chars().take(1).collect();
                let length = first.len();
                (
                    if first.starts_with(EPSILONS) { Symbol::Empty } else { Symbol::Bare(first) },
                    length,
                )
            }
        }
    }

    /// Whether a word is like `aSb` or `E-T`: names of rules, with hardly anything between them.
    fn is_run_together(&self, word: &str) -> bool {
        let mut rest = word;
        let mut has_rule = false;
        let mut letters = 0;
        while !rest.is_empty() {
            let (symbol, length) = self.character(rest);
            match symbol {
                Symbol::Rule(name)
                    if self.rules.contains(&name) && name.contains(char::is_uppercase) =>
                {
                    // `Terms` is a slip for `Term`, not that and an `s`.
                    if !is_capital(&name) && rest[length..].starts_with(char::is_lowercase) {
                        return false;
                    }
                    has_rule = true;
                    letters = 0;
                }
                Symbol::Rule(_) => return false,
                _ if letters == 2 => return false,
                _ => letters += 1,
            }
            rest = &rest[length..];
        }
        has_rule
    }

    fn check_for_typo(&mut self, word: &str, range: &Range<usize>, reading: &mut Reading) {
        let capitalised = |word: &str| word.starts_with(char::is_uppercase);
        if word.len() < 4
            || self.checked.len() >= MAX_TYPO_CHECKS
            || !self.checked.insert(word.into())
        {
            return;
        }
        let alike = self.in_order.iter().filter(|name| capitalised(name) == capitalised(word));
        let message = format!("`{word}` has no rule, so it is a terminal");
        let warning = reading.warning(range, message).did_you_mean(word, alike.map(String::as_str));
        if warning.help.is_some() {
            reading.report(warning);
        }
    }
}
