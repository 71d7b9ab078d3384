//! Finds a regular expression for a grammar or an automaton.
//!
//! If no rule is recursive, the rules are copied into one another. Otherwise the states of an NFA
//! are eliminated one by one: removing `q` from `p -a-> q -b-> q -c-> r` leaves an edge `ab*c`
//! from `p` to `r`.

use super::constructor::Constructor;
use super::method::Method;
use naur_compiler::diagnostic::Diagnostic;
use naur_compiler::expr::MAX_NESTING;
use naur_compiler::expr::display::Show;
use naur_compiler::grammar::spell_out::Abilities;
use naur_compiler::grammar::{Expr, ExprKind, Grammar, Symbol};
use naur_compiler::source::Span;
use naur_compiler::support::budget::Budget;
use naur_frontend::automaton::StateId;
use naur_frontend::automaton::paths::MAX_DEPTH;
use naur_frontend::automaton::{Paths, live_states};
use naur_frontend::notation::regex;
use std::collections::HashSet;

/// The most items that copying rules into one another may give.
const MAX_COPIED: usize = 100_000;
/// The most states for which each elimination is shown.
const MAX_EXPLAINED: usize = 30;

impl Constructor<'_> {
    pub(super) fn regex_text(&mut self) -> Result<String, Diagnostic> {
        let expr = match self.expression() {
            _ if self.method == Some(Method::Kleene) => self.kleene()?,
            Some(expr) if self.written().is_none() && self.method.is_none() => {
                if self.grammar.resolved.rules.len() > 1 {
                    self.note(
                        "No rule is recursive, so each can stand in the place of its name.",
                        Vec::new(),
                    );
                }
                expr
            }
            _ => self.eliminate_states()?,
        };
        let text = regex::print::print(&tidy(expr), self.ignores_whitespace());
        // Without any operator, a reader that is not told the notation would not know it.
        Ok(if text.contains(['*', '+', 'ε', '∅', '"', '(']) {
            format!("{text}\n")
        } else {
            format!("({text})\n")
        })
    }

    /// The start rule with every rule copied in, unless one is recursive or that is too large.
    pub(super) fn expression(&self) -> Option<Expr> {
        let grammar = self.grammar.resolved.spelled_out(Abilities::CLASSES).ok()?;
        let mut expr = Expr::rule(grammar.start(), Span::TOP);
        copy_in(&mut expr, &grammar, MAX_NESTING / 2, &mut Budget::new(MAX_COPIED))?;
        Some(expr)
    }

    fn eliminate_states(&mut self) -> Result<Expr, Diagnostic> {
        let nfa = self.nfa_over_terminals()?;
        let mut nfa = nfa.keeping(&live_states(&nfa));
        let mut paths = Paths::new(nfa.states.len(), Span::TOP);
        let mut left: Vec<_> = nfa.states.ids().collect();
        let entry = nfa.states.fresh("in");
        let exit = nfa.states.fresh("out");
        for &start in nfa.starts.iter() {
            paths.add(entry, None, start);
        }
        for state in nfa.finals.iter() {
            paths.add(state, None, exit);
        }
        for step in nfa.moves.iter() {
            paths.add(step.from, step.read.as_ref().map(|label| label.to_expr(Span::TOP)), step.to);
        }
        let is_explained = left.len() <= MAX_EXPLAINED;
        let ignores_whitespace = self.ignores_whitespace();
        let shown = |paths: &Paths| -> Vec<String> {
            let edge = |(from, expr, to): (StateId, &Expr, StateId)| {
                format!(
                    "{} -> {}: {}",
                    nfa.states[from],
                    nfa.states[to],
                    regex::print::print(&tidy(expr.clone()), ignores_whitespace)
                )
            };
            if is_explained { paths.edges().into_iter().map(edge).collect() } else { Vec::new() }
        };
        self.note(
            "Add one state to begin in and one to end in. Then eliminate the others, the \
             cheapest first:\n\
             a path p -> q -> r becomes an edge with the way in, the star of q's loop, and \
             the way out.",
            shown(&paths),
        );
        while let Some(place) = (0..left.len()).rev().min_by_key(|&place| paths.weight(left[place]))
        {
            self.spend(left.len() / 4)?;
            let state = left.remove(place);
            let before = self.budget.left();
            let outcome = paths.eliminate(state, &mut self.budget);
            outcome.map_err(self.too_large()).map_err(|error| {
                error.note(format!("an expression may also nest at most {MAX_DEPTH} deep"))
            })?;
            if is_explained {
                let is_small = before - self.budget.left() < 2000;
                self.note(
                    format!("Eliminate {}.", nfa.states[state]),
                    if is_small { shown(&paths) } else { Vec::new() },
                );
            }
        }
        Ok(paths.finish())
    }
}

/// Replaces each use of a rule by its body. Returns `None` past the depth or the budget.
fn copy_in(expr: &mut Expr, grammar: &Grammar, depth: usize, budget: &mut Budget) -> Option<()> {
    budget.spend(1).ok()?;
    if let Some(Symbol::Rule(rule)) = expr.symbol() {
        let bodies =
            grammar.rules[rule].alternatives.iter().map(|alternative| alternative.to_expr());
        expr.kind = ExprKind::Choice(bodies.collect());
    }
    for child in expr.children_mut() {
        copy_in(child, grammar, depth.checked_sub(1)?, budget)?;
    }
    if let ExprKind::Choice(parts) = &mut expr.kind
        && parts.len() == 1
    {
        *expr = parts.remove(0);
    }
    Some(())
}

/// Shows the expressions here, which use no rule or token.
struct Nameless;

impl Show<Symbol> for Nameless {
    fn show_reference(&self, _: &Symbol) -> String {
        unreachable!("every rule was copied in")
    }
}

fn is_star(expr: &Expr) -> bool {
    matches!(expr.kind, ExprKind::Repeat { min: 0, .. })
}

/// Simplifies an expression without changing its language. It drops repeated branches, and `ε`
/// where a star already matches it.
pub(super) fn tidy(expr: Expr) -> Expr {
    let span = expr.span;
    match expr.kind {
        ExprKind::Literal { text, .. } if text.is_empty() => Expr::sequence(Vec::new(), span),
        ExprKind::Sequence(parts) => {
            let flat = |part: Expr| {
                if let ExprKind::Sequence(inner) = part.kind { inner } else { vec![part] }
            };
            Expr::sequence(parts.into_iter().map(tidy).flat_map(flat).collect(), span)
        }
        ExprKind::Optional(item) => {
            tidy(Expr::choice(vec![Expr::sequence(Vec::new(), span), *item], span))
        }
        ExprKind::Choice(parts) => {
            let flat = |part: Expr| {
                if let ExprKind::Choice(inner) = part.kind { inner } else { vec![part] }
            };
            let mut parts: Vec<_> = parts.into_iter().map(tidy).flat_map(flat).collect();
            let mut seen = HashSet::new();
            let has_star = parts.iter().any(is_star);
            parts.retain(|part| {
                seen.insert(Nameless.show(part)) && !(has_star && part.is_empty_sequence())
            });
            Expr::choice(parts, span)
        }
        ExprKind::Repeat { item, min, max } => {
            let mut item = tidy(*item);
            if let (ExprKind::Choice(parts), 0) = (&mut item.kind, min) {
                parts.retain(|part| !part.is_empty_sequence());
                item = Expr::choice(std::mem::take(parts), span);
            }
            if is_star(&item) || item.is_empty_sequence() {
                item
            } else {
                Expr::new(ExprKind::Repeat { item: Box::new(item), min, max }, span)
            }
        }
        _ => expr,
    }
}
