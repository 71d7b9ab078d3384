//! Notes which productions are lazy, and gives operators their precedence by order.
//!
//! In an ordered grammar, an alternative that begins with its own rule is an operator, and an earlier
//! one binds tighter. ANTLR defines this by a rewriting (Parr, Harwell and Fisher, "Adaptive LL(*)
//! parsing", 2014). `e ::= "-" e | e "*" e | e "+" e | N` has the levels 4 to 1, and stands for
//!
//! ```text
//! e[p] ::= ("-" e[4] | N) ("*" e[4] if p ≤ 3 | "+" e[3] if p ≤ 2)*
//! ```
//!
//! The `p` of a last operand is the production's *limit*. Every other use of the rule is `e[0]`. So
//! the rewriting changes no text's verdict, and naur keeps the rule as it is. The levels and limits
//! only narrow the LR table, and guide the choice among trees.

use super::origin::{Lowered, Origin};
use super::productions::{Cfg, RuleId, Symbol};
use crate::diagnostic::Diagnostic;
use crate::grammar::Grammar;
use crate::syntax::LastOperand;
use naur_runtime::v2::Order;

pub(super) fn mark_lazy(rule: RuleId, cfg: &mut Cfg) {
    let productions = cfg.rules[rule].productions.iter();
    cfg.orders.extend(productions.map(|&production| (production, (rule, Order::Lazy))));
}

pub(super) fn rank_operators(grammar: &Grammar, lowered: &mut Lowered) -> Result<(), Diagnostic> {
    let Lowered { cfg, origins, guards, .. } = lowered;
    for (id, rule) in grammar.rules.entries() {
        let itself = Symbol::Rule(id);
        let is_operator = |body: &[Symbol]| body.len() > 1 && body[0] == itself;
        if !cfg.bodies(id).any(is_operator) {
            continue;
        }
        let count = u16::try_from(rule.alternatives.len() + 1).map_err(|_| {
            let message =
                format!("a rule with operators has at most {} alternatives", u16::MAX - 1);
            Diagnostic::error(rule.name.span, message)
        })?;
        for &production in &cfg.rules[id].productions {
            let Origin::Alternative(index) = origins[production] else { continue };
            let body = &cfg.productions[production].symbols;
            let level = count - 1 - index as u16;
            let ends_in_test = guards.of(production).iter().any(|it| it.position == body.len());
            let limit = match rule.alternatives[index].preference.last_operand {
                _ if body.len() < 2 || body.last() != Some(&itself) || ends_in_test => None,
                LastOperand::Any => None,
                LastOperand::Tighter if is_operator(body) => Some(level + 1),
                LastOperand::Tighter | LastOperand::AsTight => Some(level),
            };
            let order = match (is_operator(body), limit) {
                (true, Some(limit)) => Order::Infix(level, limit),
                (true, None) => Order::Suffix(level),
                (false, Some(limit)) => Order::Prefix(limit),
                (false, None) => continue,
            };
            cfg.orders.insert(production, (id, order));
        }
    }
    Ok(())
}
