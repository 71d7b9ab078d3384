//! Finds the author's rule that a reduction is part of.
//!
//! Equal repetitions and classes share one helper rule, whose place is that of their first use. The
//! conflict may be at any other use, so this follows the automaton back to the item that waits for it.

use crate::cfg::sets::{First, TerminalSet};
use crate::cfg::{Lowered, ProductionId, RuleId, Symbol, TerminalId};
use crate::machine::lr::{Automaton, Item, StateId};
use crate::source::Span;
use crate::support::index::IdVec;
use crate::support::sorted::distinct;
use indexmap::IndexSet;

/// Each step takes the closure of a state.
const MAX_STEPS: usize = 24;

pub(super) struct Owners<'a> {
    lowered: &'a Lowered,
    pub(super) automaton: &'a Automaton,
    pub(super) first: First,
    predecessors: IdVec<StateId, Vec<StateId>>,
}

impl<'a> Owners<'a> {
    pub(super) fn new(lowered: &'a Lowered, automaton: &'a Automaton) -> Self {
        let (first, predecessors) = (First::new(&automaton.cfg), automaton.predecessors());
        Self { lowered, automaton, first, predecessors }
    }

    /// The nearest rule around an item that has a name.
    pub(super) fn named_rule(&self, state: StateId, item: Item, next: TerminalId) -> RuleId {
        let production = self.find(state, item, next, &|rule| self.is_named(rule));
        self.lowered.original(self.automaton.cfg.productions[production].rule)
    }

    /// Where the author wrote the item, or what uses it.
    pub(super) fn place(&self, state: StateId, item: Item, next: TerminalId) -> Span {
        let cfg = &self.automaton.cfg;
        let is_own = |rule| {
            self.is_named(rule) && !self.lowered.core_rules.contains(self.lowered.original(rule))
        };
        let around = cfg.productions[self.find(state, item, next, &is_own)].span;
        let own = cfg.productions[item.production].span;
        let is_within =
            own.file == around.file && around.start <= own.start && own.end <= around.end;
        if is_within { own } else { around }
    }

    /// Whether a rule is more than the one that the automaton adds around a start rule.
    pub(super) fn is_in_grammar(&self, rule: RuleId) -> bool {
        self.lowered.roles.get(rule.0 as usize).is_some()
    }

    fn is_named(&self, rule: RuleId) -> bool {
        self.is_in_grammar(rule) && self.lowered.roles[rule].is_written()
    }

    /// The nearest production of a wanted rule that holds the item and lets `next` follow it, or
    /// else the item's own.
    fn find(
        &self,
        state: StateId,
        item: Item,
        next: TerminalId,
        is_wanted: &dyn Fn(RuleId) -> bool,
    ) -> ProductionId {
        let productions = &self.automaton.cfg.productions;
        // Each item comes with whether `next` has been found after it.
        let mut queue = IndexSet::from([(state, item, false)]);
        let mut steps = 0;
        let mut done = 0;
        while let Some(&(state, inner, is_followed)) = queue.get_index(done) {
            done += 1;
            let rule = productions[inner.production].rule;
            if is_wanted(rule) {
                return inner.production;
            }
            for origin in self.origins(state, inner).into_iter().take(MAX_STEPS - steps) {
                steps += 1;
                for outer in self.automaton.closure(&self.automaton.states[origin].kernel) {
                    let [Symbol::Rule(awaited), rest @ ..] = self.automaton.rest(outer) else {
                        continue;
                    };
                    if *awaited != rule {
                        continue;
                    }
                    let mut following = TerminalSet::default();
                    let can_end = self.first.add(rest, &mut following);
                    let is_followed = is_followed || following.contains(next);
                    if is_followed || can_end {
                        queue.insert((origin, outer, is_followed));
                    }
                }
            }
        }
        item.production
    }

    /// Some of the states in which an item of this state began.
    fn origins(&self, state: StateId, item: Item) -> Vec<StateId> {
        let mut states = vec![state];
        for _ in 0..item.dot {
            states =
                distinct(states.iter().flat_map(|&it| &self.predecessors[it]).copied().collect());
            states.truncate(MAX_STEPS / 4);
        }
        states
    }
}
