//! The states that can occur before and after each rule: FIRST and FOLLOW, in states.
//!
//! The sets may be too large, but are never too small. Copies are made only for these states, so
//! a test that could fail only on text that cannot come leaves the grammar as it is.

use super::states::{StateId, StateSet, States};
use crate::cfg::analysis::RuleSet;
use crate::cfg::guards::{Condition, Guard, Guards, TestId};
use crate::cfg::{Cfg, ProductionId, RuleId, Symbol};
use crate::support::budget::{Budget, Exhausted};
use crate::support::graph;
use crate::support::index::IdVec;
use indexmap::IndexSet;

pub(super) struct Flow<'a> {
    pub(super) cfg: &'a Cfg,
    pub(super) guards: &'a Guards,
    pub(super) states: &'a States,
    pub(super) after: IdVec<RuleId, StateSet>,
    /// The states before a rule where it is not empty.
    opening: IdVec<RuleId, StateSet>,
    nullable: RuleSet,
}

/// What a walk through a production finds, from its end to its start.
pub(super) struct Walk<'a> {
    /// The states before the production where it is not empty.
    opening: StateSet,
    /// The states after each of its rules.
    after: Vec<(RuleId, StateSet)>,
    /// The states that each of its tests meets.
    pub(super) tested: Vec<(&'a Guard, TestId, StateSet)>,
}

impl<'a> Flow<'a> {
    pub(super) fn new(
        cfg: &'a Cfg,
        guards: &'a Guards,
        states: &'a States,
        budget: &mut Budget,
    ) -> Result<Self, Exhausted> {
        let none = IdVec::filled(StateSet::default(), cfg.rules.len());
        let nullable = cfg.nullable();
        let mut flow = Self { cfg, guards, states, after: none.clone(), opening: none, nullable };
        for &start in &cfg.starts {
            flow.after[start].insert(StateId::END);
        }
        flow.solve(budget)?;
        Ok(flow)
    }

    fn solve(&mut self, budget: &mut Budget) -> Result<(), Exhausted> {
        let cfg = self.cfg;
        let users = graph::reversed(&cfg.graph(&|body| body));
        let mut round: IndexSet<RuleId> = cfg.starts.iter().copied().collect();
        while !round.is_empty() {
            for rule in std::mem::take(&mut round) {
                for &production in &cfg.rules[rule].productions {
                    budget.spend(1 + cfg.productions[production].symbols.len())?;
                    let Walk { opening, after, .. } = self.walk(production);
                    if self.opening[rule].add_all(&opening) {
                        round.extend(&users[rule]);
                    }
                    for (used, states) in after {
                        if self.after[used].add_all(&states) {
                            round.insert(used);
                        }
                    }
                }
            }
        }
        Ok(())
    }

    /// The states before a rule.
    pub(super) fn before(&self, rule: RuleId) -> StateSet {
        let mut before = self.opening[rule].clone();
        if self.nullable.contains(rule) {
            before.add_all(&self.after[rule]);
        }
        before
    }

    pub(super) fn walk(&self, id: ProductionId) -> Walk<'a> {
        let production = &self.cfg.productions[id];
        let mut walk = Walk { opening: StateSet::default(), after: Vec::new(), tested: Vec::new() };
        // Beside those of `opening`, these include the states where the symbols so far are empty.
        let mut here = self.after[production.rule].clone();
        for position in (0..=production.symbols.len()).rev() {
            if let Some(&symbol) = production.symbols.get(position) {
                self.pass_symbol(symbol, &mut here, &mut walk);
            }
            for guard in self.guards.at(id, position).rev() {
                let Condition::Test(test) = guard.condition else { continue };
                let passing = self.states.passing(test);
                walk.opening = walk.opening.intersection(passing);
                let passed = here.intersection(passing);
                walk.tested.push((guard, test, std::mem::replace(&mut here, passed)));
            }
        }
        walk
    }

    fn pass_symbol(&self, symbol: Symbol, here: &mut StateSet, walk: &mut Walk) {
        let opening = match symbol {
            Symbol::Terminal(terminal) => self.states.before(terminal, here),
            Symbol::Rule(_) if here.is_empty() => return,
            Symbol::Rule(rule) => {
                walk.after.push((rule, here.clone()));
                self.opening[rule].clone()
            }
        };
        if symbol.rule().is_some_and(|rule| self.nullable.contains(rule)) {
            here.add_all(&opening);
            walk.opening.add_all(&opening);
        } else {
            here.clone_from(&opening);
            walk.opening = opening;
        }
    }
}
