//! Takes from an LR table the actions that precedence by order never chooses.
//! `cfg::orders` defines levels and limits.
//!
//! Take `e ::= e "*" e | e "+" e | "(" e ")" | N`. After `1 + 2`, the parser is in this state:
//!
//! ```text
//! e ::= e "+" e •       its last operand may have "*", but no "+"
//! e ::= e • "*" e
//! e ::= e • "+" e
//! ```
//!
//! - Shifting `"+"` would put it into that operand, so the shift is dropped.
//! - If the parser reduces before `"*"`, only an outer `e` can take that token. The inner `e` could
//!   take it as well, and taking an operator comes before leaving it. So the reduction is dropped.
//!
//! Unlike yacc's precedence, this loses no text. Where a token may be an operator or something else,
//! the conflict stays, and the general engine chooses among the trees.

use super::automaton::{Automaton, Item, State};
use crate::cfg::sets::{First, TerminalSet};
use crate::cfg::{Cfg, ProductionId, RuleId, Symbol};
use crate::support::index::IdVec;
use std::collections::HashMap;

/// The most rules with operators that are looked at: each costs a pass over the grammar.
const MAX_RULES: usize = 64;

pub(super) struct Ranking {
    first: First,
    families: HashMap<RuleId, Family>,
}

/// What is known of one rule with operators, and of its copies.
struct Family {
    /// The level of each operator, and the tokens that it can begin with.
    operators: Vec<(u16, TerminalSet)>,
    /// For each rule, the tokens that can follow it as anything but the start of such an operator.
    followers: IdVec<RuleId, TerminalSet>,
}

impl Ranking {
    /// Returns `None` if no production has a level.
    pub(super) fn new(cfg: &Cfg) -> Option<Self> {
        let mut operators: Vec<_> =
            cfg.listed().filter_map(|(id, _)| Some((operator(id, cfg)?, id))).collect();
        operators.first()?;
        operators.sort_by_key(|&((rule, _), _)| rule);
        let first = First::new(cfg);
        let mut families = HashMap::new();
        for members in operators.chunk_by(|(one, _), (other, _)| one.0 == other.0).take(MAX_RULES) {
            let mut without_operands = cfg.clone();
            let mut operators = Vec::new();
            let mut can_be_empty = false;
            for &((_, level), id) in members {
                let symbols = &mut without_operands.productions[id].symbols;
                symbols.remove(0);
                let mut tokens = TerminalSet::default();
                can_be_empty |= first.add(symbols, &mut tokens);
                operators.push((level, tokens));
            }
            if !can_be_empty {
                let ((rule, _), _) = members[0];
                let followers = first.follow(&without_operands);
                families.insert(rule, Family { operators, followers });
            }
        }
        Some(Self { first, families })
    }

    /// A state's shifts and the lookaheads of its reductions, if they lose anything.
    pub(super) fn narrow(
        &self,
        state: &State,
        lookaheads: &[TerminalSet],
        automaton: &Automaton,
    ) -> Option<(State, Vec<TerminalSet>)> {
        let cfg = &*automaton.cfg;
        let after_operand = |item: &Item| operator(item.production, cfg).filter(|_| item.dot == 1);
        let (rule, _) = state.kernel.iter().find_map(after_operand)?;
        let family = self.families.get(&rule)?;
        // The items for which the operand has been read. Each is an `e[limit]`.
        let users: Vec<_> = state.kernel.iter().filter(|it| after_operand(it).is_none()).collect();
        let limit = |item: &Item| {
            let is_last = automaton.rest(*item).is_empty();
            cfg.order(item.production).limit().filter(|_| is_last).unwrap_or(0)
        };
        let wanted_by = |item: &Item| {
            let mut tokens = TerminalSet::default();
            if self.first.add(automaton.rest(*item), &mut tokens) {
                tokens.add_all(&family.followers[cfg.productions[item.production].rule]);
                family.add_operators(|level| level < limit(item), &mut tokens);
            }
            tokens
        };

        // What a shift, or a reduction by an empty production, can be good for.
        let mut onward = TerminalSet::default();
        let lowest = users.iter().map(|item| limit(item)).min().unwrap_or(0);
        family.add_operators(|level| level >= lowest, &mut onward);
        for item in users.iter().filter(|item| !automaton.rest(***item).is_empty()) {
            onward.add_all(&wanted_by(item));
        }

        let mut narrowed = state.clone();
        narrowed.transitions.retain(|(symbol, _)| match *symbol {
            Symbol::Terminal(terminal) => onward.contains(terminal),
            Symbol::Rule(_) => true,
        });
        let narrow = |(&production, lookahead): (&ProductionId, &TerminalSet)| match automaton
            .final_item(production)
        {
            Item { dot: 0, .. } => lookahead.intersection(&onward),
            item => lookahead.intersection(&wanted_by(&item)),
        };
        let kept: Vec<_> = state.reductions.iter().zip(lookaheads).map(narrow).collect();
        let has_lost = narrowed.transitions.len() < state.transitions.len()
            || kept.iter().zip(lookaheads).any(|(kept, all)| kept.len() < all.len());
        has_lost.then_some((narrowed, kept))
    }
}

impl Family {
    fn add_operators(&self, is_wanted: impl Fn(u16) -> bool, tokens: &mut TerminalSet) {
        for (_, own) in self.operators.iter().filter(|&&(level, _)| is_wanted(level)) {
            tokens.add_all(own);
        }
    }
}

/// The written rule and the level of a production that is an operator.
fn operator(production: ProductionId, cfg: &Cfg) -> Option<(RuleId, u16)> {
    let &(rule, order) = cfg.orders.get(&cfg.source(production))?;
    Some((rule, order.level()?))
}
