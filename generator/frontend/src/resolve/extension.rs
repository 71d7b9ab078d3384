//! ABNF's `=/` across files: one specification adds alternatives to the rule of another.

use crate::diagnostic::Diagnostic;
use crate::syntax::{Alternative, Grammar, Rule, RuleKind};

/// Makes one rule, in `earlier`, of each rule that either grammar only adds to.
pub(super) fn merge(earlier: &mut Grammar, later: &mut Grammar) {
    let is_extension = |rule: &Rule| rule.is_extension;
    if !earlier.rules.iter().chain(&later.rules).any(is_extension) {
        return;
    }
    for mut rule in std::mem::take(&mut later.rules) {
        let is_partner = |other: &&mut Rule| {
            (rule.is_extension || other.is_extension)
                && [&rule, &**other].iter().all(|it| matches!(it.kind, RuleKind::Written))
                && other.name.text.eq_ignore_ascii_case(&rule.name.text)
        };
        let Some(known) = earlier.rules.iter_mut().find(is_partner) else {
            later.rules.push(rule);
            continue;
        };
        if !rule.is_extension {
            std::mem::swap(known, &mut rule);
        }
        // A file may be imported on two paths.
        let is_new =
            |added: &Alternative| known.alternatives.iter().all(|it| it.span != added.span);
        rule.alternatives.retain(is_new);
        known.alternatives.append(&mut rule.alternatives);
    }
}

pub(super) fn warn_of_unmatched(grammar: &Grammar, warnings: &mut Vec<Diagnostic>) {
    for Rule { name, .. } in grammar.rules.iter().filter(|rule| rule.is_extension) {
        let message = format!("`=/` adds to `{}`, but no `=` defines it", name.text);
        let note = "the rule has only the alternatives that are added";
        warnings.push(Diagnostic::warning(name.span, message).note(note));
    }
}
