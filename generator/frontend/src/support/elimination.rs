//! State elimination (Brzozowski and McCluskey, 1963), which turns a graph whose edges are labelled
//! with expressions into one expression.
//!
//! To eliminate a state q, each pair of an edge into it and an edge out of it is replaced by one
//! edge that bypasses it. With `p -a-> q`, `q -b-> q` and `q -c-> r`, the new edge is
//! `p -a b* c-> r`. Once only the entry and the exit are left, the edge between them is the answer.

use super::budget::{Budget, Exhausted};
use std::collections::{BTreeMap, BTreeSet};

/// What an edge is labelled with.
pub trait Label: Sized {
    /// The label of an edge that takes `inward`, then `again` any number of times, then `outward`.
    /// It may charge the budget for its size.
    fn bypass(
        inward: &Self,
        again: Option<&Self>,
        outward: &Self,
        budget: &mut Budget,
    ) -> Result<Self, Exhausted>;

    /// The label of one edge in the place of two between the same states.
    fn either(self, other: Self) -> Self;

    /// What keeping an edge with this label costs, beyond what `bypass` has charged.
    fn cost(&self) -> usize {
        0
    }

    /// The label for a loop, or `None` if such a loop would add nothing.
    fn into_loop(self) -> Option<Self> {
        Some(self)
    }
}

/// A graph with at most one edge from any state to any other.
pub struct LabelledGraph<S, L> {
    outgoing: BTreeMap<S, BTreeMap<S, L>>,
    incoming: BTreeMap<S, BTreeSet<S>>,
}

impl<S: Copy + Ord, L: Label> LabelledGraph<S, L> {
    pub fn add(&mut self, from: S, label: L, to: S) {
        let label = if from == to { label.into_loop() } else { Some(label) };
        let Some(label) = label else { return };
        let label = match self.take(from, to) {
            Some(earlier) => earlier.either(label),
            None => label,
        };
        self.outgoing.entry(from).or_default().insert(to, label);
        self.incoming.entry(to).or_default().insert(from);
    }

    pub fn get(&self, from: S, to: S) -> Option<&L> {
        self.outgoing.get(&from)?.get(&to)
    }

    /// Removes an edge, and gives its label.
    pub fn take(&mut self, from: S, to: S) -> Option<L> {
        self.incoming.get_mut(&to)?.remove(&from);
        self.outgoing.get_mut(&from)?.remove(&to)
    }

    /// The states that have an edge to this one, in ascending order.
    pub fn sources(&self, state: S) -> Vec<S> {
        self.incoming.get(&state).into_iter().flatten().copied().collect()
    }

    /// The states that this one has an edge to, in ascending order.
    pub fn targets(&self, state: S) -> Vec<S> {
        self.outgoing.get(&state).into_iter().flat_map(BTreeMap::keys).copied().collect()
    }

    /// In ascending order of their sources, and then of their targets.
    pub fn edges(&self) -> impl Iterator<Item = (S, &L, S)> {
        let outgoing = self.outgoing.iter();
        outgoing.flat_map(|(&from, edges)| edges.iter().map(move |(&to, label)| (from, label, to)))
    }

    pub fn eliminate(&mut self, state: S, budget: &mut Budget) -> Result<(), Exhausted> {
        let again = self.take(state, state);
        let targets = self.targets(state).into_iter();
        let outgoing: Vec<_> = targets.filter_map(|to| Some((to, self.take(state, to)?))).collect();
        for from in self.sources(state) {
            let Some(inward) = self.take(from, state) else { continue };
            for (to, outward) in &outgoing {
                self.add(from, L::bypass(&inward, again.as_ref(), outward, budget)?, *to);
                budget.spend(self.get(from, *to).map_or(0, L::cost))?;
            }
        }
        Ok(())
    }
}

impl<S, L> Default for LabelledGraph<S, L> {
    fn default() -> Self {
        Self { outgoing: BTreeMap::new(), incoming: BTreeMap::new() }
    }
}
