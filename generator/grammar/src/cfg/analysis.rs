//! What each rule derives and reaches. Every analysis here takes linear time.

use super::productions::{Cfg, RuleId, Symbol};
use crate::support::graph::{self, Graph};
use crate::support::id_set::IdSet;
use crate::support::index::IdVec;

pub type RuleSet = IdSet<RuleId>;

impl Cfg {
    /// The rules that derive the empty word.
    pub fn nullable(&self) -> RuleSet {
        self.deriving(|body| body.iter().all(|symbol| symbol.rule().is_some()))
    }

    /// The rules that derive any word at all.
    pub fn productive(&self) -> RuleSet {
        self.deriving(|_| true)
    }

    /// The rules that derive a word by allowed productions alone. Each production counts the rules
    /// in it that are not yet known to, and its own rule is ready when that count reaches zero.
    fn deriving(&self, is_allowed: fn(&[Symbol]) -> bool) -> RuleSet {
        let mut missing = IdVec::filled(0, self.productions.len());
        let mut users = IdVec::filled(Vec::new(), self.rules.len());
        let mut ready = Vec::new();
        for (id, production) in self.listed() {
            if !is_allowed(&production.symbols) {
                continue;
            }
            for rule in production.symbols.iter().filter_map(|symbol| symbol.rule()) {
                missing[id] += 1;
                users[rule].push(id);
            }
            if missing[id] == 0 {
                ready.push(production.rule);
            }
        }
        let mut deriving = RuleSet::default();
        while let Some(rule) = ready.pop() {
            if deriving.insert(rule) {
                for &id in &users[rule] {
                    missing[id] -= 1;
                    if missing[id] == 0 {
                        ready.push(self.productions[id].rule);
                    }
                }
            }
        }
        deriving
    }

    /// The graph with an edge from each rule to the rules that it uses. Only the part of each
    /// production that `part` returns is looked at.
    pub fn graph(&self, part: &dyn Fn(&[Symbol]) -> &[Symbol]) -> Graph<RuleId> {
        let targets = |rule| self.bodies(rule).flat_map(part).filter_map(|symbol| symbol.rule());
        self.rules.ids().map(|rule| targets(rule).collect()).collect()
    }

    pub fn reachable(&self) -> RuleSet {
        graph::reachable(&self.graph(&|body| body), self.starts.iter().copied())
    }

    /// The same grammar, listing only the productions that some parse uses.
    pub fn without_useless(mut self) -> Self {
        let productive = self.productive();
        let is_productive =
            |symbol: &Symbol| symbol.rule().is_none_or(|rule| productive.contains(rule));
        for rule in self.rules.iter_mut() {
            rule.productions.retain(|&id| self.productions[id].symbols.iter().all(is_productive));
        }
        let reachable = self.reachable();
        for rule in self.rules.ids().filter(|&rule| !reachable.contains(rule)) {
            self.rules[rule].productions.clear();
        }
        self
    }

    /// For each rule, the rules that its productions can begin with, after any nullable symbols.
    pub fn left_corners(&self, nullable: &RuleSet) -> Graph<RuleId> {
        self.graph(&|body| corner(body, nullable))
    }

    /// The groups of rules that derive exactly themselves, as `A` does in `A ::= B` and `B ::= A`.
    pub fn cycles(&self, nullable: &RuleSet) -> Vec<Vec<RuleId>> {
        graph::cycles(&self.graph(&|body| {
            let mut required = (0..body.len()).filter(|&at| !is_nullable(body[at], nullable));
            match (required.next(), required.next()) {
                (None, _) => body,
                (Some(at), None) => &body[at..=at],
                _ => &[],
            }
        }))
    }

    /// Whether a rule is left recursive behind symbols that can be empty.
    pub fn has_hidden_left_recursion(&self, nullable: &RuleSet) -> bool {
        let mut cycle_of = IdVec::filled(None, self.rules.len());
        for cycle in graph::cycles(&self.left_corners(nullable)) {
            for &rule in cycle.iter() {
                cycle_of[rule] = Some(cycle[0]);
            }
        }
        self.listed().any(|(_, production)| {
            let cycle = cycle_of[production.rule];
            let hidden = corner(&production.symbols, nullable).iter().skip(1);
            cycle.is_some()
                && hidden.filter_map(|symbol| symbol.rule()).any(|rule| cycle_of[rule] == cycle)
        })
    }
}

pub fn is_nullable(symbol: Symbol, nullable: &RuleSet) -> bool {
    matches!(symbol, Symbol::Rule(rule) if nullable.contains(rule))
}

/// The symbols up to and including the first that cannot be empty.
pub(crate) fn corner<'a>(symbols: &'a [Symbol], nullable: &RuleSet) -> &'a [Symbol] {
    match symbols.iter().position(|&symbol| !is_nullable(symbol, nullable)) {
        Some(at) => &symbols[..=at],
        None => symbols,
    }
}
