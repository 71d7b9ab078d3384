//! Finds the symbols whose values carry their span, for `spanned<x>`.
//!
//! `spanned` must not change the parser, so it adds no rule. Instead, if any use of `x` is spanned,
//! every value of `x` is stored with its span, and the other uses drop that again.

use naur_compiler::cfg::analysis::RuleSet;
use naur_compiler::cfg::origin::{LeafId, Origin, Role};
use naur_compiler::cfg::sets::TerminalSet;
use naur_compiler::cfg::{Lowered, RuleId, Symbol, TerminalId};
use naur_compiler::support::id_set::IdSet;
use std::collections::HashSet;

pub(crate) struct SpanCarriers {
    pub(super) rules: RuleSet,
    pub(super) terminals: TerminalSet,
    pub(super) leaves: IdSet<LeafId>,
}

/// The symbols that share a stack or productions, and so must have one type.
#[derive(Clone, Copy, Eq, Hash, PartialEq)]
enum Family {
    Terminal(TerminalId),
    Leaf(LeafId),
    RepetitionsOf(Symbol),
    CopiesOf(RuleId),
}

impl SpanCarriers {
    pub(super) fn new(lowered: &Lowered, reachable: &RuleSet) -> Self {
        let mut pending = Vec::new();
        let alternatives = reachable.iter().flat_map(|rule| lowered.roles[rule].alternatives());
        for item in alternatives.flat_map(|alternative| &alternative.items) {
            if item.spanned.whole {
                pending.push(item.symbol);
            }
            if item.spanned.each {
                pending.extend(operand(lowered, item.symbol));
            }
        }
        let mut families = HashSet::new();
        while let Some(symbol) = pending.pop() {
            // A helper rule takes its span from its parts, because not every engine marks its start.
            if families.insert(family(lowered, symbol)) {
                pending.extend(parts_of_helper(lowered, symbol));
            }
        }
        let carries = |symbol| families.contains(&family(lowered, symbol));
        let cfg = &lowered.cfg;
        Self {
            rules: cfg.rules.ids().filter(|&it| carries(Symbol::Rule(it))).collect(),
            terminals: cfg.terminals.ids().filter(|&it| carries(Symbol::Terminal(it))).collect(),
            leaves: lowered
                .leaves
                .ids()
                .filter(|&it| families.contains(&Family::Leaf(it)))
                .collect(),
        }
    }

    pub(crate) fn contains(&self, symbol: Symbol) -> bool {
        match symbol {
            Symbol::Rule(rule) => self.rules.contains(rule),
            Symbol::Terminal(terminal) => self.terminals.contains(terminal),
        }
    }
}

/// The `x` of an `x?`, an `x*` or a list.
pub(crate) fn operand(lowered: &Lowered, symbol: Symbol) -> Option<Symbol> {
    match &lowered.roles[symbol.rule()?] {
        Role::Optional(item) | Role::Counted(item) => Some(*item),
        Role::Repetition(repetition) => Some(repetition.item),
        Role::Written { .. } | Role::Group(_) | Role::Token | Role::Leaf(_) => None,
    }
}

fn parts_of_helper(lowered: &Lowered, symbol: Symbol) -> Vec<Symbol> {
    match symbol.rule() {
        Some(rule) if matches!(lowered.roles[rule], Role::Token) && !lowered.is_leaf(rule) => {
            lowered.cfg.bodies(rule).flatten().copied().collect()
        }
        _ => Vec::from_iter(operand(lowered, symbol)),
    }
}

fn family(lowered: &Lowered, symbol: Symbol) -> Family {
    let rule = match symbol {
        Symbol::Terminal(terminal) => return Family::Terminal(lowered.as_seen(terminal)),
        Symbol::Rule(rule) => lowered.original(rule),
    };
    let first = lowered.cfg.rules[rule].productions.first();
    match (&lowered.roles[rule], first.map(|&production| lowered.origins[production])) {
        (&Role::Leaf(leaf), _) | (_, Some(Origin::Leaf(leaf))) => Family::Leaf(leaf),
        (Role::Repetition(repetition), _) => Family::RepetitionsOf(repetition.item),
        (Role::Counted(item), _) => Family::RepetitionsOf(*item),
        _ => Family::CopiesOf(rule),
    }
}
