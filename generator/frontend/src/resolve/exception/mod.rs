//! Exceptions. `A - B` has the words of A that B lacks.
//!
//! If B is regular, the result is context-free again, so ordinary rules can take its place. Where A
//! is regular too, [`regular`] finds one expression for it. Otherwise [`product`] intersects A's
//! rules with the automaton of everything but B.

mod product;
mod regular;

use super::bind::Bound;
use crate::diagnostic::Diagnostic;
use crate::grammar::{Alternative, Expr, ExprKind, Grammar, RuleId, RuleKind, Symbol};
use crate::regular::Pattern;
use crate::support::budget::Budget;
use std::collections::HashMap;

/// The size that all exceptions of a grammar may come to.
const MAX_SIZE: usize = 400_000;

pub(super) fn eliminate(bound: Bound) -> Result<Grammar, Diagnostic> {
    if bound.exceptions.is_empty() {
        return Ok(bound.grammar);
    }
    let dependencies = bound.dependencies();
    let mut grammar = bound.grammar;
    let exceptions: HashMap<RuleId, Expr> = bound.exceptions.into_iter().collect();
    let needed = dependencies.needed(&grammar).rules;
    let outside_tokens = dependencies.outside_tokens(&grammar);
    let over_tokens = dependencies.leading_to_tokens().rules;
    let over_prose = dependencies.leading_to_prose().rules;
    let mut budget = Budget::new(MAX_SIZE);
    let mut budget_for_unneeded = Budget::new(MAX_SIZE);
    // In this order, an exception comes after those inside it.
    for component in dependencies.components() {
        for &symbol in &component {
            let Symbol::Rule(id) = symbol else { continue };
            let Some(excepted) = exceptions.get(&id) else { continue };
            let span = grammar.rules[id].name.span;
            let alternatives = std::mem::take(&mut grammar.rules[id].alternatives);
            let items = alternatives.into_iter().flat_map(|alternative| alternative.items);
            let kept = Expr::sequence(items.collect(), span);
            let is_needed = needed.contains(id);
            let bodies = if component.len() > 1 {
                Err(Diagnostic::error(span, "this exception is part of itself")
                    .help("give the recursion a rule of its own, and take the exception from that"))
            } else if outside_tokens.contains(id)
                && (over_tokens.contains(id) || has_pattern(&kept) || has_pattern(excepted))
            {
                Err(Diagnostic::error(span, "an exception in a rule cannot speak of tokens")
                    .help("make the exception itself a token"))
            } else {
                let budget = if is_needed { &mut budget } else { &mut budget_for_unneeded };
                difference(&mut grammar, id, &kept, excepted, budget)
            };
            let rule = &mut grammar.rules[id];
            match bodies {
                Ok(bodies) if !over_prose.contains(id) => {
                    let alternative = |body| Alternative::new(vec![body], span);
                    rule.alternatives = bodies.into_iter().map(alternative).collect();
                }
                Err(error) if is_needed => return Err(error),
                // Like prose, it is no mistake as long as no parse needs it.
                _ => rule.kind = RuleKind::Prose,
            }
        }
    }
    Ok(grammar)
}

/// A pattern in a rule is a token too.
fn has_pattern(expr: &Expr) -> bool {
    expr.find(&|part| matches!(part.kind, ExprKind::Pattern(_))).is_some()
}

/// The alternatives of the rule `id`, which stands for `kept - excepted`.
fn difference(
    grammar: &mut Grammar,
    id: RuleId,
    kept: &Expr,
    excepted: &Expr,
    budget: &mut Budget,
) -> Result<Vec<Expr>, Diagnostic> {
    let name = grammar.rules[id].name.clone();
    let excepted = Pattern::from_expr(excepted, grammar).map_err(|cause| {
        let message = "what follows the `-` of an exception must be regular";
        Diagnostic { notes: cause.notes, ..Diagnostic::error(excepted.span, message) }
    })?;
    let too_large = |_| {
        let message =
            format!("this exception takes the grammar past the limit of {MAX_SIZE} items");
        Diagnostic::error(name.span, message)
    };
    if let Ok(kept) = Pattern::without_recursion(kept, grammar)
        && let Some(body) = regular::difference(&kept, &excepted, name.span, &mut budget.clone())?
    {
        budget.spend(body.size()).map_err(too_large)?;
        let has_no_words = matches!(&body.kind, ExprKind::Choice(choices) if choices.is_empty());
        return Ok(if has_no_words { Vec::new() } else { vec![body] });
    }
    let allowed = regular::complement(&excepted, name.span)?;
    product::intersect(grammar, kept, &allowed, &name, budget).map_err(too_large)
}
