//! The `^` of a rule, which matches at the start of a line.
//!
//! A start condition that has such a rule becomes two: itself at the start of a line, and a twin
//! without those rules within a line. Each rule that leads into it is divided into the texts that end
//! in a line break and the others, and each part switches to the fitting one of the two.

use super::conditions::{Change, ConditionId, Conditions};
use super::product::Product;
use super::rule::Rule;
use crate::diagnostic::Diagnostic;
use crate::notation::common::cursor::Read;
use crate::regular::Pattern;
use crate::regular::automaton::StateId;
use crate::regular::char_set::CharSet;
use indexmap::IndexMap;

pub(super) fn apply(rules: Vec<Rule>, conditions: &mut Conditions) -> Read<Vec<Rule>> {
    let mut twins: IndexMap<ConditionId, ConditionId> = IndexMap::new();
    for &condition in rules.iter().filter(|rule| rule.is_anchored).flat_map(|rule| &rule.active) {
        twins.entry(condition).or_insert_with(|| conditions.add_twin(condition));
    }
    let Some(anchored) = rules.iter().find(|rule| rule.is_anchored) else { return Ok(rules) };
    let uses_stack = |rule: &&Rule| {
        rule.action.changes.iter().any(|it| matches!(it, Change::Push(_) | Change::Pop))
    };
    if let Some(other) = rules.iter().find(uses_stack) {
        let message = "naur cannot follow `^` in a file that keeps start conditions on a stack";
        let error =
            Diagnostic::error(anchored.span, message).related(other.span, "this uses the stack");
        return Err(error.help(r"begin the pattern with `\n` instead").into());
    }

    let mut all = Vec::new();
    for rule in &rules {
        let [ending_line, within_line] = by_ending(rule)?;
        for &from in &rule.active {
            let to = rule.action.leads_to(from).unwrap_or(from);
            let mut active = vec![from];
            active.extend(twins.get(&from).filter(|_| !rule.is_anchored));
            let Some(&twin) = twins.get(&to) else {
                all.push(Rule { active, ..rule.clone() });
                continue;
            };
            for (pattern, next) in [(&ending_line, to), (&within_line, twin)] {
                let Some(pattern) = pattern.clone() else { continue };
                let mut part = Rule { pattern, active: active.clone(), ..rule.clone() };
                part.action.changes.retain(|change| *change == Change::More);
                part.action.changes.push(Change::Begin(next));
                all.push(part);
            }
        }
    }
    Ok(all)
}

/// The texts of a rule that end in a line break, and the others.
fn by_ending(rule: &Rule) -> Read<[Option<Pattern>; 2]> {
    let any_text = Pattern::Set(CharSet::all()).repeat(0, None);
    let line = Pattern::Sequence(vec![any_text, Pattern::Set(CharSet::single('\n'))]);
    let product = Product::new(&[&rule.pattern, &line], rule.span)?;
    let (own, lines) = (product.accepting(0), product.accepting(1));
    let (ending, within) = (own.intersection(&lines), own.difference(&lines));
    Ok(if ending.is_empty() {
        [None, Some(rule.pattern.clone())]
    } else if within.is_empty() {
        [Some(rule.pattern.clone()), None]
    } else {
        [product.texts(StateId::START, &ending)?, product.texts(StateId::START, &within)?]
    })
}
