//! Saying what was expected in a reader's words: "an expression" instead of twenty tokens.
//!
//! The states that the parser passes through before it shifts an expected token tell which rules
//! can begin at the error. Those that have a description take the place of their first tokens.
//! After `f(`, the expected tokens may be `NAME`, `NUMBER`, `"("` and `")"`. The rule `expr` can
//! begin there with the first three, which leaves `an expression or ")"`.

use alloc::string::String;
use alloc::vec::Vec;

use crate::glr::Recognizer;
use crate::map::Map;
use crate::tables::{Basis, DescriptionId, Tables, TokenKind};

/// A message lists up to this many tokens as they are. A name that the author did not mean for
/// messages says less than a short list does.
const SHORT_LIST: usize = 10;
/// The same for the pieces of one class.
const FEW_FRAGMENTS: usize = 2;

/// The names of some kinds of token. Kinds can share a name, as `>` does with the first half of a
/// split `>>`.
pub(super) fn token_names(tables: &Tables<'_>, kinds: &[TokenKind]) -> Vec<String> {
    distinct(kinds.iter().map(|&kind| tables.symbols.token_name(kind)))
}

/// What a message lists for the `expected` tokens, or `None` if that is just their names.
pub(super) fn in_words(
    tables: &Tables<'_>,
    parser: &mut Recognizer<'_>,
    expected: &[TokenKind],
) -> Option<Vec<String>> {
    let Tables { descriptions, symbols, .. } = tables;
    if descriptions.is_empty() {
        return None;
    }
    let mut rules = Vec::new();
    for &kind in expected {
        for state in parser.states_before(kind) {
            for rule in descriptions.beginning_in(state) {
                if descriptions.begins_with(rule, kind)
                    && let Err(place) = rules.binary_search(&rule)
                {
                    rules.insert(place, rule);
                }
            }
        }
    }
    let is_long = token_names(tables, expected).len() > SHORT_LIST;
    rules.retain(|&rule| is_worth_naming(tables, rule, expected, is_long));

    // "A statement" already covers the expression that it can begin with. Of two rules that can
    // begin with each other, the earlier one stays.
    let covers = |outer: DescriptionId, inner: DescriptionId| {
        descriptions.begins_with_rule(outer, inner)
            && (outer < inner || !descriptions.begins_with_rule(inner, outer))
    };
    let is_outermost = |&rule: &DescriptionId| !rules.iter().any(|&outer| covers(outer, rule));
    let outermost: Vec<_> = rules.iter().copied().filter(is_outermost).collect();

    let mut words = Vec::new();
    for &kind in expected {
        let count = words.len();
        for &rule in outermost.iter().filter(|&&rule| descriptions.begins_with(rule, kind)) {
            words.push(symbols.name(descriptions.name(rule)));
        }
        if words.len() == count {
            words.push(symbols.token_name(kind));
        }
    }
    (!outermost.is_empty()).then(|| distinct(words.into_iter()))
}

fn is_worth_naming(
    tables: &Tables<'_>,
    rule: DescriptionId,
    expected: &[TokenKind],
    is_long: bool,
) -> bool {
    let basis = tables.descriptions.basis(rule);
    if basis == Basis::Given {
        return true;
    }
    // The name of a set of characters would mislead if only some of them could come.
    let first: Vec<_> = tables.descriptions.first_tokens(rule).collect();
    first.iter().all(|kind| expected.contains(kind))
        && (is_long
            || basis == Basis::Fragments && token_names(tables, &first).len() > FEW_FRAGMENTS)
}

fn distinct<'a>(names: impl Iterator<Item = &'a str>) -> Vec<String> {
    let mut seen = Map::new();
    names.filter(|&name| seen.add(name, ())).map(String::from).collect()
}
