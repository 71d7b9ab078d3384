//! Undefined names and prose. Both are errors, but each gets a stand-in first, so that they are all
//! found at once and the rest of the grammar can still be analysed.

use super::bind::Bound;
use crate::diagnostic::{Diagnostic, Errors};
use crate::expr::Name;
use crate::grammar::{Expr, ExprKind, Grammar, RuleId, RuleKind, Symbol};
use crate::source::Span;
use crate::support::sorted::sort_by_key;
use crate::syntax;
use std::collections::{HashMap, HashSet};

#[derive(Clone, Debug)]
pub struct Missing {
    /// The name that an option or an importing file must define.
    pub name: String,
    pub error: Diagnostic,
}

pub(super) fn refuse(missing: &[Missing]) -> Result<(), Errors> {
    let errors: Errors = missing.iter().map(|missing| missing.error.clone()).collect();
    if errors.is_empty() { Ok(()) } else { Err(errors) }
}

/// Makes prose of each undefined name, so that it can be bound.
pub(super) fn declare(written: &mut syntax::Grammar, undefined: &[Missing]) {
    for Missing { name, error } in undefined {
        let rule = syntax::Rule::new(Name::new(name, error.span));
        written.rules.push(syntax::Rule { kind: syntax::RuleKind::Prose, ..rule });
    }
}

/// Prose is missing only if a parse could need it. It then becomes a literal that is named after its
/// rule, which keeps an exact grammar exact.
pub(super) fn stand_in(bound: &mut Bound, missing: &mut Vec<Missing>) {
    let needed = bound.dependencies().needed(&bound.grammar);
    let grammar = &bound.grammar;
    let is_prose = |rule: RuleId| grammar.rules[rule].kind == RuleKind::Prose;
    if !needed.rules.iter().any(is_prose) {
        return;
    }
    let mut bodies: Vec<(Option<&Name>, &Expr)> = Vec::new();
    for rule in needed.rules.iter().map(|rule| &grammar.rules[rule]) {
        let owner = (rule.kind == RuleKind::Written).then_some(&rule.name);
        bodies.extend(rule.items().map(|item| (owner, item)));
    }
    for token in needed.tokens.iter().map(|token| &grammar.tokens[token]) {
        bodies.extend(token.expr().map(|body| (Some(&token.name), body)));
    }
    let exceptions = bound.exceptions.iter().filter(|(rule, _)| needed.rules.contains(*rule));
    bodies.extend(exceptions.map(|(_, excepted)| (None, excepted)));
    bodies.extend(grammar.skips.iter().map(|skip| (None, &skip.body)));

    let undefined: HashSet<_> = missing.iter().map(|missing| missing.name.clone()).collect();
    let mut owners = HashSet::new();
    let mut literals = HashMap::new();
    for (owner, body) in bodies {
        body.walk(&mut |expr| {
            let Some(Symbol::Rule(rule)) = expr.symbol() else { return };
            let words = &grammar.rules[rule].name;
            if undefined.contains(&words.text) {
                literals.insert((rule, expr.span), format!("‹{}›", words.text));
            } else if is_prose(rule) {
                let owner = owner.or_else(|| rule_around(expr.span, grammar)).unwrap_or(words);
                literals.insert((rule, expr.span), format!("‹{}›", owner.text));
                if owners.insert(&owner.text) {
                    missing.push(in_prose(&owner.text, &words.text, expr.span));
                }
            }
        });
    }
    sort_by_key(missing, |missing| missing.error.span);

    let mut replace = |expr: &mut Expr| {
        if let Some(Symbol::Rule(rule)) = expr.symbol()
            && let Some(text) = literals.get(&(rule, expr.span))
        {
            expr.kind = ExprKind::literal(text);
        }
    };
    bound.grammar.walk_mut(&mut replace);
    bound.exceptions.iter_mut().for_each(|(_, excepted)| excepted.walk_mut(&mut replace));
}

/// The last rule or token of the author's that begins before a place.
fn rule_around(place: Span, grammar: &Grammar) -> Option<&Name> {
    let rules = grammar.rules.iter().filter(|rule| rule.kind == RuleKind::Written);
    let names = rules.map(|rule| &rule.name).chain(grammar.tokens.iter().map(|it| &it.name));
    let before = names.filter(|name| name.span.file == place.file && name.span <= place);
    before.max_by_key(|name| name.span)
}

fn in_prose(owner: &str, words: &str, span: Span) -> Missing {
    let message = format!("{words} is prose, which a parser cannot follow");
    let help = format!(
        "give `--token '{owner}=PATTERN'`, or write a `.naur` file that has `%import` of this one, \
         and there define `{owner}` or import the grammar that does"
    );
    Missing { name: owner.to_owned(), error: Diagnostic::error(span, message).help(help) }
}
