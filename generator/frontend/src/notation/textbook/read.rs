//! Reads textbook notation.

use super::header::Header;
use super::latex::clean;
use super::{operators, symbols};
use crate::diagnostic::{Diagnostic, Errors};
use crate::expr::Name;
use crate::notation::informal::{
    Draft, Item, Reading, Symbol, assemble, lay_out, mark_empty_words, scan,
};
use crate::options::Brackets;
use crate::source::FileId;
use crate::syntax::Conventions;
use crate::syntax::{Grammar, Rule};
use std::collections::HashSet;

pub(super) const USUAL_START: &str = "S";
const CONVENTIONS: Conventions = Conventions {
    usual_start: Some(USUAL_START),
    has_unquoted_terminals: true,
    ..Conventions::NONE
};

pub fn read(
    text: &str,
    file: FileId,
    brackets: Option<Brackets>,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Grammar, Errors> {
    let page = clean(text, file);
    let mut reading = Reading::new(&page, brackets, warnings);
    let layout = lay_out(&mut reading);
    let mut drafts = layout.drafts;
    let rules: HashSet<_> = drafts.iter().map(|draft| draft.name.clone()).collect();
    let header = Header::new(&layout.declarations, &rules);
    scan(&mut drafts, layout.in_set, &mut reading);
    if !header.terminals.contains("/") {
        settle_slashes(&mut drafts, rules.len(), &mut reading);
    }
    mark_empty_words(&mut drafts, &mut reading);
    let ruleless = symbols::cut(&mut drafts, &rules, &header, &mut reading);

    operators::settle(&mut drafts, &mut reading);
    doubt_end_marker(&drafts, &mut reading);
    let mut grammar = assemble(drafts, CONVENTIONS, reading)?;
    let name = |text: String, range| Name { text, span: page.span(&range) };
    grammar.rules.extend(ruleless.into_iter().map(|(text, range)| Rule::new(name(text, range))));
    if let Some(start) = header.start {
        grammar.starts.push(name(start.to_owned(), page.range_of(start)));
    }
    Ok(grammar)
}

/// Compiler courses write `S' -> S $`, but `$` is a terminal like any other in other courses.
fn doubt_end_marker(drafts: &[Draft], reading: &mut Reading) {
    let mut dollars =
        drafts.iter().flat_map(|draft| &draft.items).filter(|item| item.bare() == Some("$"));
    if let (Some(only), None) = (dollars.next(), dollars.next())
        && let [Item { symbol: Symbol::Rule(_), .. }, last] = &drafts[0].items[..]
        && last.range == only.range
        && drafts[1..].iter().all(|draft| draft.name != USUAL_START)
    {
        let help =
            "if it only marks the end of the input, leave it out; quotes confirm the terminal";
        reading.guess(
            &only.range,
            "read `$` as a terminal, which the input must end in".to_owned(),
            help,
        );
    }
}

/// Where no `|` is used, `/` may stand for it.
pub(super) fn settle_slashes(drafts: &mut [Draft], rule_count: usize, reading: &mut Reading) {
    let items = || drafts.iter().flat_map(|draft| &draft.items);
    let slash = |item: &Item| Some(item.range.start + item.bare()?.find('/')?);
    let Some(first) = items().find_map(slash).filter(|_| !items().any(Item::is_bar)) else {
        return;
    };
    let split: Vec<_> = drafts.iter().map(|draft| split_at_slashes(&draft.items)).collect();
    // An author who has a symbol for "or" writes no rule twice, and nobody writes `E -> E`.
    let makes_sense = drafts.len() == rule_count
        && drafts.iter().zip(&split).all(|(draft, items)| {
            items.split(Item::is_bar).all(|alternative| match alternative {
                [] => items.is_empty(),
                [only] => only.bare() != Some(&draft.name),
                _ => true,
            })
        });
    let meaning = if makes_sense { "\"or\"" } else { "a terminal" };
    let help = "write `|` for \"or\", and `\"/\"` for the terminal";
    reading.guess(&(first..first + 1), format!("read `/` as {meaning}"), help);
    if makes_sense {
        for (draft, items) in drafts.iter_mut().zip(split) {
            draft.items = items;
        }
    }
}

fn split_at_slashes(items: &[Item]) -> Vec<Item> {
    let mut split = Vec::new();
    for item in items {
        let Some(text) = item.bare() else {
            split.push(item.clone());
            continue;
        };
        let mut at = item.range.start;
        for (index, part) in text.split('/').enumerate() {
            if index > 0 {
                split.push(Item { symbol: Symbol::Bar, range: at..at + 1 });
                at += 1;
            }
            if !part.is_empty() {
                let symbol = Symbol::Bare(part.to_owned());
                split.push(Item { symbol, range: at..at + part.len() });
            }
            at += part.len();
        }
    }
    split
}
