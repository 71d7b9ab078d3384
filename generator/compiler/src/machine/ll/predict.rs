//! Predicts which body of a goal to parse from the tokens ahead.
//!
//! A body is selected by its FIRST set, and also by the goal's FOLLOW set if it can be empty. A
//! goal is contested if one token selects two of its bodies, as `x` does in `A ::= x y | x z`. Lane
//! tracing then looks further ahead.

use crate::cfg::sets::{First, TerminalSet};
use crate::cfg::{Cfg, ProductionId, RuleId, Symbol, TerminalId};
use crate::machine::lookahead::{Contexts, Decision, Fork, Traceable, WordSet};
use crate::machine::scheme::{Goal, GoalId, Kind, Scheme, Step};
use crate::support::budget::{Budget, Exhausted};
use crate::support::index::IdVec;
use crate::support::sorted::sort_by_key;
use std::collections::HashMap;

/// How one goal picks a body.
#[derive(Clone, Debug)]
pub struct Prediction {
    /// Sorted by terminal. A decision gives the index of a body.
    pub cases: Vec<(TerminalId, Decision<usize>)>,
    /// The body for every other token: the only one, or one that can be empty.
    pub default: Option<usize>,
}

/// A goal for which one token does not pick the body.
#[derive(Clone, Debug)]
pub struct ContestedGoal {
    pub(crate) goal: GoalId,
    pub(crate) terminals: TerminalSet,
    /// The indices of the bodies that those terminals select.
    pub(crate) bodies: Vec<usize>,
}

/// A scheme, and what one token of lookahead says about it.
#[derive(Clone, Debug)]
pub struct Predictor {
    pub scheme: Scheme,
    /// `Scheme::cfg`, augmented.
    pub(crate) cfg: Cfg,
    pub(crate) first: First,
    /// For each goal, the tokens that select each body.
    pub selectors: IdVec<GoalId, Vec<TerminalSet>>,
    pub(crate) conflicts: Vec<ContestedGoal>,
    /// For each rule, the productions that use it and the positions in them, sorted.
    uses: IdVec<RuleId, Vec<(ProductionId, usize)>>,
}

impl Predictor {
    pub fn new(scheme: Scheme, written: &Cfg) -> Self {
        Self::with_cfg(scheme.cfg(written).augmented(), scheme)
    }

    fn with_cfg(cfg: Cfg, scheme: Scheme) -> Self {
        let first = First::new(&cfg);
        let follow = first.follow(&cfg);
        let mut selectors = IdVec::default();
        let mut conflicts = Vec::new();
        for (id, goal) in scheme.goals.entries() {
            let sets = selectors_of(id, goal, &cfg, &first, &follow[id.as_rule()]);
            let mut seen = TerminalSet::default();
            let mut terminals = TerminalSet::default();
            for set in &sets {
                terminals.add_all(&seen.intersection(set));
                seen.add_all(set);
            }
            if !terminals.is_empty() {
                let bodies: Vec<_> = (0..sets.len())
                    .filter(|&body| !sets[body].intersection(&terminals).is_empty())
                    .collect();
                conflicts.push(ContestedGoal { goal: id, terminals, bodies });
            }
            selectors.push(sets);
        }
        let mut uses = IdVec::filled(Vec::new(), cfg.rules.len());
        for (id, production) in cfg.listed() {
            for (at, symbol) in production.symbols.iter().enumerate() {
                if let Some(rule) = symbol.rule() {
                    uses[rule].push((id, at));
                }
            }
        }
        Self { scheme, cfg, first, selectors, conflicts, uses }
    }

    /// `decisions` settle the conflicts, in order.
    pub(super) fn predictions(&self, decisions: &[Decision<usize>]) -> IdVec<GoalId, Prediction> {
        let mut settled = IdVec::filled(None, self.scheme.goals.len());
        for (conflict, decision) in self.conflicts.iter().zip(decisions) {
            settled[conflict.goal] = Some((conflict, decision));
        }
        self.scheme.goals.ids().map(|id| self.prediction(id, settled[id])).collect()
    }

    fn prediction(
        &self,
        id: GoalId,
        settled: Option<(&ContestedGoal, &Decision<usize>)>,
    ) -> Prediction {
        let goal = &self.scheme.goals[id];
        let can_be_empty = |body| self.first.add(body, &mut TerminalSet::default());
        let default = if goal.bodies.len() == 1 {
            Some(0)
        } else {
            self.cfg.bodies(id.as_rule()).position(can_be_empty)
        };
        let is_contested =
            |terminal| settled.is_some_and(|(conflict, _)| conflict.terminals.contains(terminal));

        let mut cases = Vec::new();
        for (body, selector) in self.selectors[id].iter().enumerate() {
            if Some(body) == default {
                continue;
            }
            for terminal in selector.iter() {
                if !is_contested(terminal) {
                    cases.push((terminal, Decision::Take(body)));
                }
            }
        }
        if let Some((conflict, decision)) = settled {
            for terminal in conflict.terminals.iter() {
                let rest = decision.after(terminal).map(&|option| conflict.bodies[option]);
                cases.push((terminal, rest));
            }
        }
        if let Kind::Greedy(forbidden) = &goal.kind {
            cases.extend(forbidden.iter().map(|&terminal| (terminal, Decision::FAIL)));
        }
        sort_by_key(&mut cases, |&(terminal, _)| terminal);
        Prediction { cases, default }
    }

    /// The context of a goal where it is called at `used`, from a goal whose context is `outer`.
    fn context_of_call(
        &self,
        contexts: &Contexts<RuleId>,
        callee: GoalId,
        used: (ProductionId, usize),
        outer: Option<&WordSet>,
    ) -> WordSet {
        let Some(lane) = contexts.lane(callee.as_rule()) else { return WordSet::default() };
        let source = self.uses[callee.as_rule()].partition_point(|&other| other < used);
        contexts.supplies(lane)[source].given(outer)
    }
}

/// For each body of a goal, the tokens that select it.
fn selectors_of(
    id: GoalId,
    goal: &Goal,
    cfg: &Cfg,
    first: &First,
    follow: &TerminalSet,
) -> Vec<TerminalSet> {
    let mut selectors: Vec<TerminalSet> = Vec::new();
    for body in cfg.bodies(id.as_rule()) {
        let mut selector = TerminalSet::default();
        let can_be_empty = first.add(body, &mut selector);
        if can_be_empty {
            if let Kind::Greedy(forbidden) = &goal.kind {
                // A greedy loop ends only on a token that it neither takes nor rejects.
                let ends_loop = |terminal: &TerminalId| {
                    !forbidden.contains(terminal)
                        && !selectors.iter().any(|taken| taken.contains(*terminal))
                };
                selector = follow.iter().filter(ends_loop).collect();
            } else {
                selector.add_all(follow);
            }
        }
        selectors.push(selector);
    }
    selectors
}

impl Traceable for Predictor {
    type Place = RuleId;

    const SPLIT_COPIES_RULES: bool = true;

    fn cfg(&self) -> &Cfg {
        &self.cfg
    }

    fn forks(&self) -> Vec<Fork<'_, RuleId>> {
        let fork = |conflict: &ContestedGoal| {
            let rule = conflict.goal.as_rule();
            let bodies: Vec<_> = self.cfg.bodies(rule).collect();
            Fork {
                terminals: conflict.terminals.clone(),
                options: conflict.bodies.iter().map(|&body| vec![(rule, bodies[body])]).collect(),
            }
        };
        self.conflicts.iter().map(fork).collect()
    }

    fn sources(&self, rule: RuleId) -> Vec<(RuleId, &[Symbol])> {
        let uses = self.uses[rule].iter().map(|&(id, at)| (&self.cfg.productions[id], at));
        uses.map(|(production, at)| (production.rule, &production.symbols[at + 1..])).collect()
    }

    /// Copies a goal for each of its contexts, like the tables of Aho and Ullman's full LL(k)
    /// parser.
    fn split(&self, contexts: &Contexts<RuleId>, budget: &mut Budget) -> Result<Self, Exhausted> {
        // A new goal is an old one in a context.
        let mut keys: IdVec<GoalId, (GoalId, WordSet)> = IdVec::default();
        for (&start, &augmented) in self.scheme.starts.iter().zip(&self.cfg.starts) {
            let used = (self.cfg.rules[augmented].productions[0], 0);
            keys.push((start, self.context_of_call(contexts, start, used, None)));
        }
        let mut ids: HashMap<_, _> = keys.entries().map(|(id, key)| (key.clone(), id)).collect();
        let mut goals: IdVec<GoalId, Goal> = IdVec::default();
        while let Some((old, outer)) = keys.get(goals.len()).cloned() {
            let mut goal = self.scheme.goals[old].clone();
            let productions = &self.cfg.rules[old.as_rule()].productions;
            for (body, &production) in goal.bodies.iter_mut().zip(productions) {
                budget.spend(8 * (1 + body.len()))?;
                for (at, step) in body.iter_mut().filter(|step| !step.is_report()).enumerate() {
                    if let Step::Call(callee) = step {
                        let context =
                            self.context_of_call(contexts, *callee, (production, at), Some(&outer));
                        let entry = ids.entry((*callee, context));
                        *callee = *entry.or_insert_with_key(|key| keys.push(key.clone()));
                    }
                }
            }
            goals.push(goal);
        }
        let scheme = Scheme { goals, starts: self.scheme.starts.clone() };

        // The written grammar is not at hand, so each copy takes its name and span from its
        // original.
        let mut named = scheme.clone();
        for (goal, (old, _)) in named.goals.iter_mut().zip(keys.iter()) {
            goal.rule = old.as_rule();
        }
        Ok(Self::with_cfg(named.cfg(&self.cfg).augmented(), scheme))
    }
}
