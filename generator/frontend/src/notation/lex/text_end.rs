//! The rules for `<<EOF>>`.
//!
//! Most only end the scanning. One that reports an error forbids a text to end in its start condition.
//! So each rule that leads into that condition gets a twin, which is invalid and wins at the very end.

use super::conditions::{ConditionId, Conditions, INITIAL};
use super::rule::{Action, EndRule, Rule};
use crate::diagnostic::Diagnostic;
use crate::expr::Name;
use crate::syntax::Yield;

/// The new rules, and the token that the end of the input is given as, if any.
pub(super) fn apply(
    rules: Vec<Rule>,
    end_rules: &[EndRule],
    conditions: &Conditions,
    warnings: &mut Vec<Diagnostic>,
) -> (Vec<Rule>, Vec<Name>) {
    let at_end = |condition: ConditionId| {
        let own = end_rules.iter().find(|rule| rule.listed.contains(&condition));
        own.or(end_rules.iter().find(|rule| rule.listed.is_empty()))
    };
    let usual = match at_end(INITIAL).map(|rule| &rule.action.yields) {
        Some(Yield::Token(name)) => Some(name),
        _ => None,
    };
    let is_fault = |&condition: &ConditionId| match at_end(condition).map(|it| &it.action.yields) {
        Some(Yield::Token(name)) => usual.is_none_or(|usual| usual.text != name.text),
        Some(Yield::Nothing | Yield::EndOfInput) | None => false,
        Some(_) => true,
    };
    let faults: Vec<_> = conditions.all().into_iter().filter(is_fault).collect();

    for rule in end_rules {
        if let Yield::Token(name) = &rule.action.yields
            && rule.listed.iter().any(|condition| faults.contains(condition))
        {
            let message = format!(
                "read `{}` as an error, so no text may end in this start condition",
                name.text
            );
            let note = "only the token that `INITIAL` returns at the end can stand for the end of the input";
            warnings.push(Diagnostic::warning(name.span, message).note(note));
        }
    }

    let mut all = Vec::new();
    for rule in rules {
        let leads_to_fault = |from: &&ConditionId| {
            rule.action.leads_to(**from).is_some_and(|to| faults.contains(&to))
        };
        let active: Vec<_> = rule.active.iter().filter(leads_to_fault).copied().collect();
        if !active.is_empty() && rule.trailing.is_none() {
            all.push(Rule {
                is_last: true,
                active,
                action: Action::of(Yield::Invalid),
                ..rule.clone()
            });
        }
        all.push(rule);
    }
    (all, usual.cloned().into_iter().collect())
}
