//! Checks the operands of `!x` and `&x`, and gives each `adjacent<x>` its plainest form.
//!
//! This comes after binding, because an operand may be a parameter.

use super::bind::Bound;
use crate::diagnostic::{Diagnostic, Errors};
use crate::expr::display::Show;
use crate::grammar::{Expr, ExprKind, Grammar, RuleKind, Symbol};
use crate::support::sorted::sort_by_key;

pub(super) fn check(bound: &Bound) -> Result<(), Errors> {
    let grammar = &bound.grammar;
    let mut errors = Errors::new();
    // As in lex and REx, such tokens may end in a test for anything regular.
    let bodies: Vec<_> = if grammar.has_ordered_tokens {
        let parsed = bound.dependencies().outside_tokens(grammar);
        let parts = bound.dependencies().token_parts().difference(&parsed);
        let rules = grammar.rules.ids().filter(|&rule| !parts.contains(rule));
        rules.flat_map(|rule| grammar.rules[rule].items()).collect()
    } else {
        grammar.bodies().collect()
    };
    for body in bodies {
        body.walk(&mut |expr| errors.extend(check_test(expr, grammar).err()));
    }
    errors.extend(in_exception(bound));
    // The instances of a rule with parameters repeat its mistakes.
    sort_by_key(&mut errors, |error| error.span);
    errors.dedup_by_key(|error| error.span);
    if errors.is_empty() { Ok(()) } else { Err(errors) }
}

fn check_test(expr: &Expr, grammar: &Grammar) -> Result<(), Diagnostic> {
    let Some((_, branches)) = expr.as_test() else { return Ok(()) };
    if let Some(Expr { field: Some(field), .. }) = expr.find(&|part| part.field.is_some()) {
        let message = "a test consumes nothing, so it cannot have a field";
        return Err(Diagnostic::error(field.span, message));
    }
    for branch in branches {
        let is_allowed = match &branch.kind {
            ExprKind::Literal { text, .. } => !text.is_empty(),
            ExprKind::Class(_) | ExprKind::End | ExprKind::Ref(Symbol::Token(_)) => true,
            ExprKind::Pattern(_) => branch.as_class(grammar)?.is_some(),
            _ => false,
        };
        if !is_allowed {
            return Err(misfit(branch, grammar));
        }
    }
    Ok(())
}

fn misfit(operand: &Expr, grammar: &Grammar) -> Diagnostic {
    let shown = grammar.show(operand);
    let error = Diagnostic::error(operand.span, format!("a test cannot look for `{shown}`")).note(
        "`!` and `&` take a literal, a class of one character, a token, `$`, or a choice of these",
    );
    match &operand.kind {
        ExprKind::Ref(Symbol::Rule(rule)) if grammar.rules[*rule].kind == RuleKind::Written => {
            error.help(format!("write out what `{shown}` begins with, or make it a token"))
        }
        ExprKind::Pattern(_) => error.help("give the pattern a name with `%token`, and test that"),
        _ => error,
    }
}

/// An exception is a difference of two languages, and a condition is part of no language.
fn in_exception(bound: &Bound) -> Option<Diagnostic> {
    let grammar = &bound.grammar;
    if bound.exceptions.is_empty() {
        return None;
    }
    let conditional = bound.dependencies().leading_to_conditions(grammar);
    let (rule, _) = bound.exceptions.iter().find(|(rule, excepted)| {
        conditional.rules.contains(*rule) || excepted.find(&Expr::is_condition).is_some()
    })?;
    let message = "an exception cannot hold `!`, `&`, `$` or `adjacent`";
    let error = Diagnostic::error(grammar.rules[*rule].name.span, message);
    Some(error.help("put that before or after the whole exception"))
}

/// Makes `adjacent<a?>` into `adjacent<a>?`, and `f:adjacent<a>` into `adjacent<f:a>`.
pub(super) fn move_adjacent_inwards(grammar: &mut Grammar) {
    for body in grammar.bodies_mut() {
        move_inwards(body);
    }
}

fn move_inwards(expr: &mut Expr) {
    for child in expr.children_mut() {
        move_inwards(child);
    }
    if let ExprKind::Adjacent(item) = &mut expr.kind {
        let span = expr.span;
        let mut item = std::mem::replace(&mut **item, Expr::empty(span));
        item.is_spanned |= expr.is_spanned;
        if expr.field.is_some() {
            if item.field.is_some() {
                item = Expr::new(ExprKind::Sequence(vec![item]), span);
            }
            item.field = expr.field.take();
        }
        *expr = match item.kind {
            ExprKind::Optional(inner) => {
                let mut adjacent = Expr::new(ExprKind::Adjacent(inner), span);
                move_inwards(&mut adjacent);
                Expr { kind: ExprKind::Optional(Box::new(adjacent)), span, ..item }
            }
            _ => Expr::new(ExprKind::Adjacent(Box::new(item)), span),
        };
    }
}
