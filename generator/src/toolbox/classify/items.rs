//! LR items with their lookaheads, as a course works them out.
//!
//! The compiler finds lookaheads without ever listing items. Here they are found by the rules in the
//! book. An item `A → α • B β` with the lookahead `a` gives each item `B → • γ` of its state the
//! lookaheads FIRST(`β a`), and an item keeps its lookaheads when the dot moves on. Merging what
//! reaches one state gives LALR(1). Making a state for each different result gives canonical LR(1).

use indexmap::IndexSet;
use naur_compiler::cfg::sets::{First, TerminalSet};
use naur_compiler::cfg::{RuleId, Symbol, TerminalId};
use naur_compiler::machine::lr::automaton::State;
use naur_compiler::machine::lr::{Automaton, Item, StateId};
use naur_compiler::support::budget::{Budget, Exhausted};
use naur_compiler::support::index::{Id, IdVec};
use std::collections::{HashMap, VecDeque};

/// The items of a state, kernel first, each with its lookaheads.
pub(super) type ItemSet = Vec<(Item, TerminalSet)>;

pub(super) struct Items<'a> {
    automaton: &'a Automaton,
    first: First,
    budget: &'a mut Budget,
}

impl<'a> Items<'a> {
    pub(super) fn new(automaton: &'a Automaton, budget: &'a mut Budget) -> Self {
        Self { automaton, first: First::new(&automaton.cfg), budget }
    }

    fn closure(&mut self, state: StateId, kernel: &[TerminalSet]) -> Result<ItemSet, Exhausted> {
        let automaton = self.automaton;
        let items = automaton.closure(&automaton.states[state].kernel);
        let rule_of = |item: Item| automaton.cfg.productions[item.production].rule;
        // All the predicted items of one rule have the same lookaheads.
        let mut predicted: HashMap<RuleId, TerminalSet> = HashMap::new();
        let own = |at: usize, predicted: &HashMap<RuleId, TerminalSet>| {
            kernel
                .get(at)
                .or_else(|| predicted.get(&rule_of(items[at])))
                .cloned()
                .unwrap_or_default()
        };
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            self.budget.spend(items.len())?;
            for (at, &item) in items.iter().enumerate() {
                let [Symbol::Rule(rule), ref rest @ ..] = *automaton.rest(item) else { continue };
                let mut next = TerminalSet::default();
                if self.first.add(rest, &mut next) {
                    next.add_all(&own(at, &predicted));
                }
                has_grown |= predicted.entry(rule).or_default().add_all(&next);
            }
        }
        Ok(items.iter().enumerate().map(|(at, &item)| (item, own(at, &predicted))).collect())
    }

    /// The lookaheads that a state hands to the kernel of each of its successors.
    fn successors(&self, state: StateId, items: &ItemSet) -> Vec<(StateId, Vec<TerminalSet>)> {
        let sets: HashMap<_, _> = items.iter().map(|(item, set)| (*item, set)).collect();
        let before = |item: &Item| sets[&Item { dot: item.dot - 1, ..*item }].clone();
        let targets = self.automaton.states[state].transitions.iter().map(|&(_, target)| target);
        targets
            .map(|it| (it, self.automaton.states[it].kernel.iter().map(before).collect()))
            .collect()
    }

    fn empty_kernel(&self, state: StateId) -> Vec<TerminalSet> {
        vec![TerminalSet::default(); self.automaton.states[state].kernel.len()]
    }

    /// The items of each state, with all the lookaheads that reach it.
    pub(super) fn merged(mut self) -> Result<IdVec<StateId, ItemSet>, Exhausted> {
        let states = self.automaton.states.ids();
        let mut kernels: IdVec<StateId, _> =
            states.clone().map(|it| self.empty_kernel(it)).collect();
        let mut sets = IdVec::filled(ItemSet::new(), kernels.len());
        let mut is_open = IdVec::filled(true, kernels.len());
        let mut open: VecDeque<_> = states.collect();
        while let Some(state) = open.pop_front() {
            is_open[state] = false;
            sets[state] = self.closure(state, &kernels[state])?;
            for (target, handed) in self.successors(state, &sets[state]) {
                for (own, more) in kernels[target].iter_mut().zip(&handed) {
                    if own.add_all(more) && !std::mem::replace(&mut is_open[target], true) {
                        open.push_back(target);
                    }
                }
            }
        }
        Ok(sets)
    }

    /// Knuth's automaton, which has a copy of a state for each set of lookaheads that reaches it.
    pub(super) fn canonical(mut self) -> Result<Automaton, Exhausted> {
        let key = |core: StateId, kernel: &[TerminalSet]| -> (StateId, Vec<Vec<TerminalId>>) {
            (core, kernel.iter().map(|set| set.iter().collect()).collect())
        };
        let starts = self.automaton.states.ids().take(self.automaton.cfg.starts.len());
        let mut found: IndexSet<_> = starts.map(|it| key(it, &self.empty_kernel(it))).collect();
        let mut states = IdVec::default();
        while let Some((core, kernel)) = found.get_index(states.len()) {
            let core = *core;
            let kernel: Vec<TerminalSet> =
                kernel.iter().map(|it| it.iter().copied().collect()).collect();
            let items = self.closure(core, &kernel)?;
            let mut state: State = self.automaton.states[core].clone();
            for ((_, target), (core, handed)) in
                state.transitions.iter_mut().zip(self.successors(core, &items))
            {
                self.budget.spend(1 + handed.iter().map(TerminalSet::len).sum::<usize>())?;
                *target = StateId::new(found.insert_full(key(core, &handed)).0);
            }
            states.push(state);
        }
        Ok(Automaton { cfg: self.automaton.cfg.clone(), states })
    }
}
