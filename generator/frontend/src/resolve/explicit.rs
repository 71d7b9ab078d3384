//! Rules that allow no skipped text between their items, which the W3C marks `/* ws: explicit */`.
//!
//! Only inside a token is nothing skipped, so each such alternative becomes one. The mark is not
//! inherited: where the alternative uses another rule, the token allows skipped text inside that.

use crate::diagnostic::Diagnostic;
use crate::expr::ListKind;
use crate::expr::display::Show;
use crate::grammar::dependencies::Dependencies;
use crate::grammar::{Expr, ExprKind, Grammar, Name, RuleId, RuleKind, Symbol, Token, TokenBody};
use crate::regular::Pattern;
use crate::support::id_set::IdSet;
use std::collections::HashMap;

pub(super) fn make_tokens(
    grammar: &mut Grammar,
    marked: &IdSet<RuleId>,
    warnings: &mut Vec<Diagnostic>,
) {
    if marked.is_empty() || grammar.skips.is_empty() {
        return;
    }
    let original = grammar.clone();
    let parsed = Dependencies::new(grammar).outside_tokens(grammar);
    let inliner = Inliner { grammar: &original, marked };
    let mut tokens = HashMap::new();
    for id in marked.intersection(&parsed).iter() {
        let rule = &original.rules[id];
        for (index, alternative) in rule.alternatives.iter().enumerate() {
            let written = alternative.to_expr();
            if !has_gaps(&written) {
                continue;
            }
            if !Pattern::without_recursion(&written, &original)
                .is_ok_and(|pattern| !pattern.can_be_empty())
            {
                warnings.push(no_effect(&rule.name));
                break;
            }
            let name = original.show(&written);
            let token = *tokens.entry(name.clone()).or_insert_with(|| {
                let body = TokenBody::Defined(inliner.explicit(&written));
                grammar.tokens.push(Token::new(Name::new(name, written.span), body))
            });
            grammar.rules[id].alternatives[index].items =
                vec![Expr::reference(Symbol::Token(token), written.span)];
        }
    }
}

fn no_effect(rule: &Name) -> Diagnostic {
    let message =
        format!("`ws: explicit` has no effect on `{}`, so text is skipped inside it", rule.text);
    Diagnostic::warning(rule.span, message)
        .note("it works only where an alternative can be a token: one that is not recursive, and cannot be empty")
}

/// Whether an expression puts two items side by side.
fn has_gaps(expr: &Expr) -> bool {
    let is_gap = |part: &Expr| match &part.kind {
        ExprKind::Sequence(items) => items.len() > 1,
        kind => matches!(kind, ExprKind::Repeat { .. } | ExprKind::List { .. }),
    };
    expr.find(&is_gap).is_some()
}

/// Writes out the rules that a regular expression uses.
struct Inliner<'a> {
    grammar: &'a Grammar,
    marked: &'a IdSet<RuleId>,
}

impl Inliner<'_> {
    fn explicit(&self, expr: &Expr) -> Expr {
        let mut result = expr.clone();
        self.inline(&mut result, false);
        result
    }

    fn inline(&self, expr: &mut Expr, may_skip: bool) {
        let span = expr.span;
        if let Some(Symbol::Rule(id)) = expr.symbol() {
            let rule = &self.grammar.rules[id];
            if rule.kind != RuleKind::Exception {
                let bodies = rule.alternatives.iter().map(|alternative| alternative.to_expr());
                expr.kind = ExprKind::Choice(bodies.collect());
                self.inline(expr, !self.marked.contains(id));
            }
            return;
        }
        for child in expr.children_mut() {
            self.inline(child, may_skip);
        }
        if !may_skip {
            return;
        }
        let skips = self.grammar.skips.iter().map(|skip| skip.body.clone());
        let skipped = Expr::star(Expr::choice(skips.collect(), span), span);
        match &mut expr.kind {
            ExprKind::Sequence(items) => {
                for place in (1..items.len()).rev() {
                    items.insert(place, skipped.clone());
                }
            }
            ExprKind::Repeat { item, min: min @ (0 | 1), max: None } => {
                expr.kind = ExprKind::List {
                    item: item.clone(),
                    separator: Box::new(skipped),
                    kind: ListKind::with_at_least(*min),
                };
            }
            _ => {}
        }
    }
}
