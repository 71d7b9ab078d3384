//! FIRST and FOLLOW, for one token of lookahead.
//!
//! Both are computed in two steps: find the terminals that each rule gets directly, then pass them
//! along a graph of rules. For `S ::= A B "z"`, `A ::= "a"` and `B ::= "b" | ε`, FIRST(`S`) gets
//! `"a"` from `A`. FOLLOW(`A`) is `"b"` and, because `B` can be empty, `"z"`.

use super::analysis::{RuleSet, corner};
use super::productions::{Cfg, RuleId, Symbol, TerminalId};
use crate::support::graph::{self, Graph};
use crate::support::id_set::IdSet;
use crate::support::index::IdVec;

pub type TerminalSet = IdSet<TerminalId>;

impl Cfg {
    /// The terminals of the productions that count.
    pub fn used_terminals(&self) -> TerminalSet {
        let symbols = self.listed().flat_map(|(_, production)| &production.symbols);
        symbols.filter_map(|symbol| symbol.terminal()).collect()
    }
}

#[derive(Clone, Debug)]
pub struct First {
    pub nullable: RuleSet,
    pub of_rule: IdVec<RuleId, TerminalSet>,
}

impl First {
    pub fn new(cfg: &Cfg) -> Self {
        let nullable = cfg.nullable();
        let direct = |rule| {
            let corners = cfg.bodies(rule).filter_map(|body| corner(body, &nullable).last());
            corners.filter_map(|symbol| symbol.terminal()).collect()
        };
        let mut of_rule = cfg.rules.ids().map(direct).collect();
        graph::gather(&cfg.left_corners(&nullable), &mut of_rule);
        Self { nullable, of_rule }
    }

    /// Adds the terminals that the symbols can begin with, and returns whether they can be empty.
    pub fn add(&self, symbols: &[Symbol], set: &mut TerminalSet) -> bool {
        for &symbol in symbols {
            match symbol {
                Symbol::Terminal(terminal) => {
                    set.insert(terminal);
                    return false;
                }
                Symbol::Rule(rule) => {
                    set.add_all(&self.of_rule[rule]);
                    if !self.nullable.contains(rule) {
                        return false;
                    }
                }
            }
        }
        true
    }

    /// For each rule, the terminals that can come after it, the end of the input included.
    pub fn follow(&self, cfg: &Cfg) -> IdVec<RuleId, TerminalSet> {
        let mut follow = IdVec::filled(TerminalSet::default(), cfg.rules.len());
        // An edge from each rule to the rules that it can end, whose FOLLOW it shares.
        let mut ends = Graph::filled(Vec::new(), cfg.rules.len());
        for &start in &cfg.starts {
            follow[start].insert(TerminalId::END);
        }
        for (_, production) in cfg.listed() {
            for (at, symbol) in production.symbols.iter().enumerate() {
                if let Symbol::Rule(rule) = *symbol
                    && self.add(&production.symbols[at + 1..], &mut follow[rule])
                {
                    ends[rule].push(production.rule);
                }
            }
        }
        graph::gather(&ends, &mut follow);
        follow
    }
}
