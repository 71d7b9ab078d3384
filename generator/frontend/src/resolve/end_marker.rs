//! `EOF` at the end of a start rule, as in `program -> statement* EOF`.
//!
//! Other tools need it, because their parsers may stop early. A parse of naur's always takes the
//! whole text, so an `EOF` that has no definition and that nothing can follow is the empty word.

use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::syntax::{Expr, ExprKind, Grammar, Reference};
use std::collections::{HashMap, HashSet};

pub(super) fn settle(grammar: &mut Grammar, warnings: &mut Vec<Diagnostic>) {
    settle_name("EOF", grammar, warnings);
    // In small letters it could be any keyword, so only `goal -> list eof` counts.
    let ends_goal = grammar.rules.first().is_some_and(|goal| match &goal.alternatives[..] {
        [only] => matches!(&only.items[..], [_, .., last] if is_named("eof", last)),
        _ => false,
    });
    if ends_goal {
        settle_name("eof", grammar, warnings);
    }
}

fn settle_name(name: &str, grammar: &mut Grammar, warnings: &mut Vec<Diagnostic>) {
    if grammar.defined_names().any(|defined| defined.text == name) {
        return;
    }
    let is_marker = |expr: &Expr| is_named(name, expr);
    let mut uses =
        grammar.rules.iter().flat_map(|rule| &rule.alternatives).flat_map(|it| &it.items);
    let Some(first) = uses.find_map(|item| item.find(&is_marker)).map(|marker| marker.span) else {
        return;
    };
    if let Some(early) = early_use(name, grammar) {
        // An undefined name and a word in capitals get a message of their own later.
        if matches!(early.kind, ExprKind::Ref(Reference::Unquoted(_))) {
            let message = format!("read `{name}` as a terminal, because more can follow it here");
            warnings.push(
                Diagnostic::warning(early.span, message).help("put it in quotes to confirm that"),
            );
        }
        return;
    }
    for rule in &mut grammar.rules {
        for alternative in &mut rule.alternatives {
            alternative.items.retain(|item| !is_marker(item));
        }
        rule.walk_mut(&mut |expr| {
            if is_marker(expr) {
                expr.kind = ExprKind::Sequence(Vec::new());
            }
        });
    }
    warnings.push(guess(name, first));
}

fn guess(name: &str, span: Span) -> Diagnostic {
    Diagnostic::warning(span, format!("read `{name}` as the end of the input")).help(
        "a parse always takes the whole text, so leave it out; as a terminal, it goes in quotes",
    )
}

fn is_named(name: &str, expr: &Expr) -> bool {
    match &expr.kind {
        ExprKind::Ref(Reference::Unquoted(word)) => word == name,
        _ => expr.used_name() == Some(name),
    }
}

/// A use of the marker that the rules let something follow.
fn early_use<'a>(marker: &str, grammar: &'a Grammar) -> Option<&'a Expr> {
    let mut followed = Vec::new();
    let mut endings: HashMap<&str, Vec<&Expr>> = HashMap::new();
    for rule in &grammar.rules {
        let ending = endings.entry(&rule.name.text).or_default();
        for alternative in &rule.alternatives {
            sort_sequence(&alternative.items, ending, &mut followed);
        }
    }
    let mut seen = HashSet::new();
    while let Some(expr) = followed.pop() {
        if let Some(early) = expr.find(&|part| is_named(marker, part)) {
            return Some(early);
        }
        expr.walk(&mut |part| {
            if let Some(name) = part.used_name()
                && seen.insert(name)
            {
                followed.extend(endings.get(name).into_iter().flatten());
            }
        });
    }
    None
}

/// Sorts the parts of a sequence into those that end it, and those that something can follow.
fn sort_sequence<'a>(items: &'a [Expr], ending: &mut Vec<&'a Expr>, followed: &mut Vec<&'a Expr>) {
    let Some((last, before)) = items.split_last() else { return };
    followed.extend(before);
    match &last.kind {
        ExprKind::Sequence(parts) => sort_sequence(parts, ending, followed),
        ExprKind::Choice(_) | ExprKind::Optional(_) => {
            for branch in last.children() {
                sort_sequence(std::slice::from_ref(branch), ending, followed);
            }
        }
        ExprKind::Repeat { .. } | ExprKind::List { .. } => followed.push(last),
        _ => ending.push(last),
    }
}
