//! Trailing context, `r/s`.
//!
//! The rule itself becomes `r &s`. But lex counts `s` when it looks for the longest match, and naur
//! counts only `r`. So each rule that would win between the end of `r` and the end of `s` must give
//! way. Beside `[0-9]+/".."`, the rule `[0-9]+"."[0-9]*` has a text such as `1.` that ends within
//! the context. It is divided into `[0-9]+"." !"."` and `[0-9]+"."[0-9]+`.

use super::conditions::ConditionId;
use super::product::Product;
use super::rule::Rule;
use crate::diagnostic::Diagnostic;
use crate::notation::common::cursor::Read;
use crate::regular::Pattern;
use crate::regular::automaton::StateId;
use crate::support::graph::{self, Graph};
use crate::support::id_set::IdSet;
use indexmap::IndexMap;

/// The most parts that one rule may be divided into.
const MAX_PARTS: usize = 64;

pub(super) fn apply(rules: &[Rule]) -> Read<Vec<Rule>> {
    let with_context: Vec<_> = rules.iter().filter(|rule| rule.trailing.is_some()).collect();
    let mut all = Vec::new();
    for rule in rules {
        let first = rule.pattern.first_characters();
        // The conditions that have the same rivals, by the indices of those.
        let mut groups: IndexMap<Vec<usize>, Vec<ConditionId>> = IndexMap::new();
        for &condition in &rule.active {
            let is_rival = |&index: &usize| {
                let other = with_context[index];
                other.span != rule.span
                    && other.active.contains(&condition)
                    && other.pattern.first_characters().intersects(&first)
            };
            groups
                .entry((0..with_context.len()).filter(is_rival).collect())
                .or_default()
                .push(condition);
        }
        for (rivals, active) in groups {
            let mut parts = vec![Rule { active, ..rule.clone() }];
            for rival in rivals {
                let divided = parts.into_iter().map(|part| give_way(part, with_context[rival]));
                parts = divided.collect::<Read<Vec<_>>>()?.concat();
                if parts.len() > MAX_PARTS {
                    return Err(cannot_rank(rule, with_context[rival]).into());
                }
            }
            all.append(&mut parts);
        }
    }
    Ok(all)
}

/// The pattern of a rule together with its context.
fn whole(rule: &Rule) -> Pattern {
    Pattern::Sequence([&rule.pattern].into_iter().chain(&rule.trailing).cloned().collect())
}

/// The states that a text of at least one character leads to from any of `from`.
fn beyond(edges: &Graph<StateId>, from: &IdSet<StateId>) -> IdSet<StateId> {
    graph::reachable(edges, from.iter().flat_map(|state| edges[state].iter().copied()))
}

/// The parts of a rule, each with the test that keeps it from winning where lex takes the rival.
fn give_way(rule: Rule, rival: &Rule) -> Read<Vec<Rule>> {
    let product = Product::new(&[&whole(&rule), &rival.pattern, &whole(rival)], rule.span)?;
    let [own, heads, wholes] = [0, 1, 2].map(|index| product.accepting(index));
    let successors = product.successors();
    let unfinished = beyond(&graph::reversed(&successors), &wholes);
    let is_earlier = rule.span < rival.span;
    if let Some(context) = &rule.trailing {
        let overlap = own.intersects(&unfinished) || own.intersects(&wholes);
        let keeps_order = rival.trailing.as_ref() == Some(context) && has_fixed_length(context);
        return if overlap && !keeps_order {
            Err(cannot_rank(&rule, rival).into())
        } else {
            Ok(vec![rule])
        };
    }

    // There the rule beats the rival's `r` alone.
    let mut winning = beyond(&successors, &heads);
    if is_earlier {
        winning.add_all(&heads);
    }
    let winning = winning.intersection(&own);
    let lost = if is_earlier { IdSet::default() } else { winning.intersection(&wholes) };
    let contested = winning.intersection(&unfinished).difference(&lost);
    if lost.is_empty() && contested.is_empty() {
        return Ok(vec![rule]);
    }
    if contested.len() > MAX_PARTS {
        return Err(product.too_large().into());
    }
    let mut by_test: IndexMap<Option<Pattern>, IdSet<StateId>> = IndexMap::new();
    for state in own.difference(&lost).iter() {
        let rest = if contested.contains(state) { product.texts(state, &wholes)? } else { None };
        by_test.entry(rest).or_default().insert(state);
    }
    let mut parts = Vec::new();
    for (test, ends) in by_test {
        if let Some(pattern) = product.texts(StateId::START, &ends)? {
            let mut part = Rule { pattern, ..rule.clone() };
            part.forbidden.extend(test);
            parts.push(part);
        }
    }
    Ok(parts)
}

fn has_fixed_length(pattern: &Pattern) -> bool {
    matches!(pattern, Pattern::Set(_))
        || matches!(pattern, Pattern::Sequence(parts) if parts.iter().all(has_fixed_length))
}

fn cannot_rank(rule: &Rule, rival: &Rule) -> Diagnostic {
    Diagnostic::error(rule.span, "naur's lookahead cannot say which of these two rules wins")
        .related(rival.span, "this has trailing context, and can match at the same place")
        .note("lex counts the context for the longest match")
        .help("write the patterns so that no text fits both")
}
