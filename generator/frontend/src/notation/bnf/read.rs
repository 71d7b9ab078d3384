//! Reads BNF.

use crate::diagnostic::{Diagnostic, Errors};
use crate::notation::informal::class_at;
use crate::notation::informal::operators::{self, Braces, Quoting};
use crate::notation::informal::{
    Draft, Item, Page, Reading, Symbol, assemble, colons, ellipsis_at, iso_sql, lay_out,
    mark_empty_words, scan, word_at,
};
use crate::notation::typesetting::Emphasis;
use crate::options::Brackets;
use crate::source::FileId;
use crate::syntax::Conventions;
use crate::syntax::Grammar;
use std::collections::{HashMap, HashSet};

const CONVENTIONS: Conventions =
    Conventions { often_has_undefined_names: true, ..Conventions::NONE };

pub fn read(
    text: &str,
    file: FileId,
    brackets: Option<Brackets>,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Grammar, Errors> {
    let emphasis = Emphasis::of(text);
    let colons: HashSet<_> = colons::find(text).iter().map(|colon| colon.offset).collect();
    let page = Page::new(text, file, |rest| {
        let defines = colons.contains(&(text.len() - rest.len()));
        if defines { Some((1, "::= ".to_owned())) } else { emphasis.rewrite(rest) }
    });
    let mut reading = Reading::new(&page, brackets, warnings);
    let layout = lay_out(&mut reading);
    let mut drafts = layout.drafts;
    let prose = iso_sql::take_prose(&mut drafts, &reading);
    scan(&mut drafts, layout.in_set, &mut reading);
    let has_prose = prose.iter().any(Option::is_some);
    iso_sql::restore_prose(&mut drafts, prose, &mut reading);
    if !colons.is_empty() {
        colons::part_lines(&mut drafts, &mut reading);
    }
    mark_empty_words(&mut drafts, &mut reading);
    for draft in &mut drafts {
        if draft.items.is_empty() && draft.name.eq_ignore_ascii_case("empty") {
            draft.items.push(Item { symbol: Symbol::Empty, range: draft.head.clone() });
        }
    }

    let mut items = drafts.iter().flat_map(|draft| &draft.items);
    let has_quotes = items.any(|item| matches!(item.symbol, Symbol::Quoted(_)));
    cut_words(&mut drafts, has_quotes, brackets);
    let is_iso = iso_sql::has_repetition(&drafts, &reading);
    iso_sql::mark_lone_signs(&mut drafts, is_iso || has_prose, &reading);
    respell_names(&mut drafts, &mut reading);
    let is_terminal = |item: &&Item| item.bare().is_some_and(|text| !operators::could_be(text));
    let bare = drafts.iter().flat_map(|draft| &draft.items).find(is_terminal);
    if let Some(item) = bare.filter(|_| has_quotes) {
        let message = "read this as a terminal, although others have quotes".to_owned();
        reading.guess(&item.range, message, "put a terminal in quotes, and a rule in `< >`");
    }
    let quoting = if has_quotes && bare.is_none() { Quoting::All } else { Quoting::Some };
    let braces = if is_iso { Braces::Group } else { Braces::Repetition };
    operators::mark(&mut drafts, quoting, braces, &mut reading);
    assemble(drafts, CONVENTIONS, reading)
}

/// Takes `<time interval>` for `<time-interval>`, if only that has a rule.
fn respell_names(drafts: &mut [Draft], reading: &mut Reading) {
    let loosely = |name: &str| name.replace(['-', '_'], " ");
    let names: HashSet<_> = drafts.iter().map(|draft| draft.name.clone()).collect();
    let angled = drafts.iter().filter(|draft| draft.in_angles);
    let lookalikes: HashMap<_, _> = angled.map(|it| (loosely(&it.name), it.name.clone())).collect();
    for Item { symbol, range } in drafts.iter_mut().flat_map(|draft| &mut draft.items) {
        if let Symbol::Rule(name) = symbol
            && !names.contains(name)
            && let Some(meant) = lookalikes.get(&loosely(name))
        {
            let message = format!("read `<{name}>`, which has no rule, as `<{meant}>`");
            reading.warn(range, message, "spell the two alike");
            name.clone_from(meant);
        }
    }
}

/// Cuts bare text into words. Where rules have no angle brackets, some of these are their names.
fn cut_words(drafts: &mut [Draft], has_quotes: bool, brackets: Option<Brackets>) {
    let plain = drafts.iter().filter(|draft| !draft.in_angles);
    let names: HashSet<_> = plain.map(|draft| draft.name.clone()).collect();
    let words_are_names = has_quotes && !drafts.iter().any(|draft| draft.in_angles);
    for draft in drafts {
        for item in std::mem::take(&mut draft.items) {
            let Some(mut rest) = item.bare() else {
                draft.items.push(item);
                continue;
            };
            while !rest.is_empty() {
                if let Some((class, length)) = class_at(rest, item.range.end - rest.len())
                    && brackets != Some(Brackets::Terminals)
                {
                    draft.items.extend(class);
                    rest = &rest[length..];
                    continue;
                }
                let ellipsis = ellipsis_at(rest);
                let (word, after) = rest.split_at(ellipsis.unwrap_or_else(|| word_at(rest)));
                let is_name = words_are_names && word.starts_with(char::is_alphabetic);
                let symbol = match ellipsis {
                    Some(_) => Symbol::Ellipsis,
                    None if word == "ε" && !names.contains(word) => Symbol::Empty,
                    None if is_name || names.contains(word) => Symbol::Rule(word.to_owned()),
                    None => Symbol::Bare(word.to_owned()),
                };
                let part = item.range.end - rest.len()..item.range.end - after.len();
                let range = if item.is_plain_text() { part } else { item.range.clone() };
                draft.items.push(Item { symbol, range });
                rest = after;
            }
        }
    }
}
