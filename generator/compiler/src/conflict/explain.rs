//! Runs the searches for examples, and shares a budget among them.

use super::advice::advice;
use super::explanation::{Ambiguity, Explanation};
use super::group::{Group, groups};
use super::merge::merge;
use super::owner::Owners;
use super::reach::shortest_stack;
use super::sample::Sample;
use super::search::Search;
use super::unify::unify;
use super::witness::Witness;
use crate::cfg::Lowered;
use crate::diagnostic::Diagnostic;
use crate::machine::lr::Table;
use crate::support::budget::Budget;
use indexmap::IndexSet;
use std::cell::OnceCell;

/// The steps that the example in a build's warning or error may take.
const BUILD_STEPS: usize = 40_000;
/// How many conflicts the short search for an ambiguity tries.
const PROBED_GROUPS: usize = 40;

/// Explains the first `most` conflicts of a table. Their examples share `steps`.
pub fn explain(lowered: &Lowered, table: &Table, most: usize, steps: usize) -> Vec<Explanation> {
    let Some(explainer) = Explainer::new(lowered, table) else { return Vec::new() };
    let owners = Owners::new(lowered, &table.automaton);
    let mut groups = groups(table);
    if most > 1 {
        groups = merge(groups, &owners);
    }
    groups.truncate(most);
    let mut steps_left = steps;
    let mut explanations = Vec::new();
    for (index, group) in groups.iter().enumerate() {
        // Each search gets a share of what the earlier ones left: at least a fortieth, and at most
        // a quarter if there are four conflicts or more.
        let shares = (groups.len() - index).clamp(1, 40).max(groups.len().min(4));
        let share = steps_left / shares;
        let mut budget = Budget::new(share);
        explanations.push(explainer.explain(group, &owners, &mut budget));
        steps_left -= share - budget.left();
    }
    explanations
}

/// Whether a short search proves the grammar ambiguous. That saves the much longer searches for a
/// deterministic parser.
pub(crate) fn shows_ambiguity(lowered: &Lowered, table: &Table) -> bool {
    let Some(explainer) = Explainer::new(lowered, table) else { return false };
    let mut groups = groups(table).into_iter().take(PROBED_GROUPS);
    groups.any(|group| explainer.ambiguity(&group, &mut Budget::new(BUILD_STEPS / 8)).is_some())
}

/// Adds the examples and the advice for the table's first conflict to a diagnostic.
pub(crate) fn illustrate(
    mut diagnostic: Diagnostic,
    lowered: &Lowered,
    table: &Table,
) -> Diagnostic {
    let Some(explanation) = explain(lowered, table, 1, BUILD_STEPS).pop() else {
        return diagnostic;
    };
    diagnostic.span = explanation.span;
    diagnostic.notes.extend(explanation.example_notes());
    explanation.advise(diagnostic)
}

struct Explainer<'a> {
    lowered: &'a Lowered,
    table: &'a Table,
    search: Search<'a>,
    /// Built when the first candidate needs checking.
    witness: OnceCell<Option<Witness>>,
}

impl<'a> Explainer<'a> {
    /// Returns `None` if the table has no conflicts.
    fn new(lowered: &'a Lowered, table: &'a Table) -> Option<Self> {
        if table.conflicts.is_empty() {
            return None;
        }
        let search = Search::new(&table.automaton);
        Some(Self { lowered, table, search, witness: OnceCell::new() })
    }

    fn explain(&self, group: &Group, owners: &Owners, budget: &mut Budget) -> Explanation {
        let cfg = self.search.cfg;
        let prefix = self.prefix(group, budget);
        let ambiguity = self.ambiguity(group, budget);
        // The known cures are all cures for an ambiguity.
        let advice = if ambiguity.is_some() {
            advice(self.lowered, self.search.automaton, group)
        } else {
            None
        };
        let tokens: IndexSet<_> =
            group.terminals.iter().map(|&id| self.lowered.as_seen(id)).collect();
        Explanation {
            kind: group.kind(self.search.automaton),
            span: owners.place(group.states[0], group.reduction, group.terminals[0]),
            tokens: tokens.into_iter().map(|id| cfg.terminals[id].name.clone()).collect(),
            actions: group.actions(cfg),
            prefix,
            ambiguity,
            advice,
        }
    }

    fn prefix(&self, group: &Group, budget: &mut Budget) -> Option<String> {
        let stack = shortest_stack(&self.search, group, budget)?;
        let word = self.search.shortest.word(&stack)?;
        Some(Sample::new(self.lowered, &word).text)
    }

    fn ambiguity(&self, group: &Group, budget: &mut Budget) -> Option<Ambiguity> {
        let shortest = &self.search.shortest;
        unify(&self.search, group, budget, |rule, form| {
            let context = shortest.context(rule)?;
            let word = shortest.word(&[&context.before, form, &context.after].concat())?;
            let witness = self.witness.get_or_init(|| Witness::new(self.lowered, self.table));
            witness.as_ref()?.confirm(context.start, Sample::new(self.lowered, &word))
        })
    }
}
