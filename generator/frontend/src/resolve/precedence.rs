//! Checks precedence declarations and their uses.

use crate::diagnostic::{Diagnostic, Errors};
use crate::syntax::{Atom, Grammar, Operand};
use std::collections::{HashMap, HashSet};

pub(super) fn check(grammar: &Grammar, warnings: &mut Vec<Diagnostic>) -> Errors {
    let mut errors = Errors::new();
    let members: Vec<_> = grammar.precedence.iter().flat_map(|level| &level.members).collect();
    let rules: HashSet<_> = grammar.rules.iter().map(|rule| &rule.name.text).collect();
    let mut declared = HashMap::new();
    for Operand { atom, span } in &members {
        if let Some(first) = declared.insert(atom, *span) {
            let error = Diagnostic::error(*span, format!("`{atom}` has two precedences"));
            errors.push(error.related(first, "first listed here"));
        } else if matches!(atom, Atom::Name(name) if rules.contains(name)) {
            let message = format!("`{atom}` is a rule, so it cannot have a precedence");
            let help = "list its operators here, or mark an alternative with `%prec`";
            errors.push(Diagnostic::error(*span, message).help(help));
        }
    }

    let alternatives = grammar.rules.iter().flat_map(|rule| &rule.alternatives);
    let mut used = HashSet::new();
    for operand in alternatives.filter_map(|alternative| alternative.precedence.as_ref()) {
        if !declared.contains_key(&operand.atom) {
            errors.push(undeclared(operand, &members));
        }
        used.insert(&operand.atom);
    }
    let tokens: HashSet<_> = grammar.tokens.iter().map(|token| &token.name.text).collect();
    for Operand { atom, span } in members {
        if matches!(atom, Atom::Name(name) if !tokens.contains(name)) && !used.contains(atom) {
            let message = format!("`{atom}` is no token and no `%prec` names it");
            warnings.push(Diagnostic::warning(*span, message));
        }
    }
    errors
}

fn undeclared(operand: &Operand, members: &[&Operand]) -> Diagnostic {
    let wanted = operand.atom.to_string();
    let known: Vec<_> = members.iter().map(|member| member.atom.to_string()).collect();
    Diagnostic::error(operand.span, format!("`{wanted}` has no precedence"))
        .help("declare it with `%left`, `%right` or `%nonassoc`")
        .did_you_mean(&wanted, known.iter().map(String::as_str))
}
