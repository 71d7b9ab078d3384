//! Finds the shift/reduce conflicts between two runs of one repetition, as in the `ws ws` of RFCs.
//!
//! In `pair ::= ws ws` with `ws ::= " "*`, a space can extend the first run or begin the second. If
//! a token can follow `x*` only as an item of another `x*`, then every tree that gives it to the
//! later run has a twin that gives it to the earlier. Of several trees, the one whose earlier
//! children have the most text is chosen, which is the twin. So the parser can shift without
//! forking, unless it is asked for a forest. The twin also wins under `resolve = "ordered"`, because
//! the two trees first differ where the twin takes one more item.

use super::table::{Action, Table};
use crate::cfg::origin::Repetition;
use crate::cfg::sets::{First, TerminalSet};
use crate::cfg::{Cfg, Lowered, RuleId, Symbol};
use naur_runtime::v2::Order;
use std::collections::HashMap;

/// The most repetitions that are looked at: each costs a pass over the grammar.
const MAX_REPETITIONS: usize = 32;
/// The most rules through which an item may lead to its token.
const MAX_DEPTH: usize = 4;

/// Sets `is_greedy` on those conflicts. The grammar must have no cycles, and precedence must have
/// settled nothing in the table.
pub(crate) fn mark(table: &mut Table, lowered: &Lowered) {
    let automaton = &table.automaton;
    let cfg = &*automaton.cfg;
    let mut other_followers = HashMap::new();
    for conflict in table.conflicts.iter_mut() {
        if !matches!(conflict.actions[0], Action::Shift(_)) {
            continue;
        }
        let Some(Symbol::Rule(run)) = automaton.symbol_before(conflict.state) else { continue };
        let is_within_limit =
            other_followers.len() < MAX_REPETITIONS || other_followers.contains_key(&run);
        if is_run_of_tokens(run, cfg, lowered) && is_within_limit {
            let followers = other_followers.entry(run).or_insert_with(|| follow_if_empty(run, cfg));
            conflict.is_greedy = !followers.contains(conflict.terminal);
        }
    }
}

/// Whether the rule is `x*` for an `x` that is always a single token.
fn is_run_of_tokens(rule: RuleId, cfg: &Cfg, lowered: &Lowered) -> bool {
    let Some(repetition) = lowered.plain_repetition(rule) else { return false };
    let &Repetition { item, separator, min, max, .. } = repetition;
    let is_lazy = cfg.rules[rule].productions.iter().any(|&id| cfg.order(id) == Order::Lazy);
    !is_lazy
        && separator.is_none()
        && min == 0
        && max.is_none()
        && is_one_token(cfg, item, MAX_DEPTH)
}

fn is_one_token(cfg: &Cfg, symbol: Symbol, depth: usize) -> bool {
    let Symbol::Rule(rule) = symbol else { return true };
    depth > 0
        && cfg
            .bodies(rule)
            .all(|body| matches!(*body, [only] if is_one_token(cfg, only, depth - 1)))
}

/// The tokens that could still follow a repetition if it never had any items.
fn follow_if_empty(run: RuleId, cfg: &Cfg) -> TerminalSet {
    let mut emptied = cfg.clone();
    emptied.rules[run].productions.retain(|&id| cfg.productions[id].symbols.is_empty());
    First::new(&emptied).follow(&emptied)[run].clone()
}
