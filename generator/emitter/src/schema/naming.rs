//! Chooses the words by which the parts of a grammar are named in Rust.

use crate::rust::identifiers::{Case, Namespace, words_of_literal, words_of_name};
use naur_compiler::cfg::origin::{Alternative, Item, Origin, Role, Spelling};
use naur_compiler::cfg::{Lowered, RuleId, Symbol};
use proc_macro2::Ident;
use std::collections::HashMap;

pub(crate) fn words_of_rule(lowered: &Lowered, rule: RuleId) -> String {
    words_of_name(&lowered.cfg.rules[rule].name)
}

/// An alternative is named by its label, else by its first fixed literal, else by its first item.
pub(crate) fn words_of_alternative(lowered: &Lowered, alternative: &Alternative) -> String {
    if let Some(label) = &alternative.label {
        return words_of_name(&label.text);
    }
    let first_literal = alternative.items.iter().find(|item| item.is_fixed_literal);
    match first_literal.or(alternative.items.first()) {
        Some(item) => words_of_item(lowered, item),
        None => "empty".to_owned(),
    }
}

/// An item is named by its field, else by its symbol.
pub(crate) fn words_of_item(lowered: &Lowered, item: &Item) -> String {
    match &item.field {
        Some(field) => words_of_name(&field.text),
        None => words_of_symbol(lowered, item.symbol),
    }
}

fn words_of_symbol(lowered: &Lowered, symbol: Symbol) -> String {
    let spelling = match symbol {
        Symbol::Terminal(terminal) => Some(&lowered.spellings[terminal]),
        Symbol::Rule(rule) => match &lowered.roles[rule] {
            Role::Written { name, .. } => return words_of_name(name),
            Role::Group(_) => return "group".to_owned(),
            Role::Optional(item) | Role::Counted(item) => return words_of_symbol(lowered, *item),
            Role::Repetition(repetition) => return words_of_symbol(lowered, repetition.item),
            Role::Leaf(leaf) => Some(&lowered.leaves[*leaf].1),
            Role::Token => leaf_spelling(lowered, rule),
        },
    };
    spelling.and_then(words_of_token).unwrap_or_else(|| "token".to_owned())
}

/// How the author wrote a rule that trees show as one token, unless it is a choice of tokens.
fn leaf_spelling(lowered: &Lowered, rule: RuleId) -> Option<&Spelling> {
    let &first = lowered.cfg.rules[rule].productions.first()?;
    let Origin::Leaf(leaf) = lowered.origins[first] else { return None };
    let (_, spelling) = &lowered.leaves[leaf];
    Some(spelling)
}

/// A token is named by its declaration, else by its text. An inline pattern or class has neither.
pub(crate) fn words_of_token(spelling: &Spelling) -> Option<String> {
    match &spelling.token {
        Some(name) => Some(words_of_name(name)),
        None => spelling.literal.as_deref().map(words_of_literal),
    }
}

/// Distinct names for items of one alternative, as parameters or as accessors.
///
/// Fields choose first. The other items are numbered from 1 wherever several have the same words:
/// the items of `NAME key:NAME NAME` are `name_1`, `key` and `name_2`.
pub(crate) fn item_names(
    lowered: &Lowered,
    items: &[&Item],
    mut namespace: Namespace,
) -> Vec<Ident> {
    let bases: Vec<String> =
        items.iter().map(|item| Case::Snake.apply(&words_of_item(lowered, item))).collect();
    let mut names = vec![None; items.len()];
    let mut totals: HashMap<&str, usize> = HashMap::new();
    for (position, base) in bases.iter().enumerate() {
        *totals.entry(base).or_default() += 1;
        if items[position].field.is_some() {
            names[position] = Some(namespace.add(base));
        }
    }

    let mut numbers: HashMap<&str, usize> = HashMap::new();
    for (name, base) in names.iter_mut().zip(&bases) {
        if name.is_some() {
            continue;
        }
        if totals[base.as_str()] == 1 {
            *name = Some(namespace.add(base));
        } else {
            let number = numbers.entry(base).or_default();
            *number += 1;
            *name = Some(namespace.add(&format!("{base} {number}")));
        }
    }
    names.into_iter().flatten().collect()
}
