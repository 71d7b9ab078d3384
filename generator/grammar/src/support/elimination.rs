//! State elimination (Brzozowski and McCluskey, 1963), which turns a graph whose edges are labelled
//! with expressions into one expression.
//!
//! To eliminate a state q, each pair of an edge into it and an edge out of it is replaced by one
//! edge that bypasses it. With `p -a-> q`, `q -b-> q` and `q -c-> r`, the new edge is
//! `p -a b* c-> r`. Once only the entry and the exit are left, the edge between them is the answer.

use super::budget::{Budget, Exhausted};
use super::sorted::sort_by_key;
use std::collections::HashMap;
use std::hash::Hash;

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
    nodes: HashMap<S, Node<S, L>>,
}

/// The edges of one state, in ascending order of their other ends.
struct Node<S, L> {
    outgoing: Vec<(S, L)>,
    incoming: Vec<S>,
}

impl<S: Ord, L> Node<S, L> {
    fn edge_to(&self, to: S) -> Result<usize, usize> {
        self.outgoing.binary_search_by(|(target, _)| target.cmp(&to))
    }
}

impl<S: Copy + Hash + Ord, L: Label> LabelledGraph<S, L> {
    pub fn add(&mut self, from: S, label: L, to: S) {
        let label = if from == to { label.into_loop() } else { Some(label) };
        let Some(label) = label else { return };
        let label = match self.take(from, to) {
            Some(earlier) => earlier.either(label),
            None => label,
        };
        let source = self.node(from);
        let (Ok(place) | Err(place)) = source.edge_to(to);
        source.outgoing.insert(place, (to, label));
        let incoming = &mut self.node(to).incoming;
        let (Ok(place) | Err(place)) = incoming.binary_search(&from);
        incoming.insert(place, from);
    }

    fn node(&mut self, state: S) -> &mut Node<S, L> {
        self.nodes.entry(state).or_insert(Node { outgoing: Vec::new(), incoming: Vec::new() })
    }

    pub fn get(&self, from: S, to: S) -> Option<&L> {
        let source = self.nodes.get(&from)?;
        Some(&source.outgoing[source.edge_to(to).ok()?].1)
    }

    /// Removes an edge, and gives its label.
    pub fn take(&mut self, from: S, to: S) -> Option<L> {
        let incoming = &mut self.node(to).incoming;
        incoming.remove(incoming.binary_search(&from).ok()?);
        let source = self.node(from);
        Some(source.outgoing.remove(source.edge_to(to).ok()?).1)
    }

    /// The states that have an edge to this one, in ascending order.
    pub fn sources(&self, state: S) -> Vec<S> {
        self.nodes.get(&state).map_or(Vec::new(), |node| node.incoming.clone())
    }

    /// The states that this one has an edge to, in ascending order.
    pub fn targets(&self, state: S) -> Vec<S> {
        let Some(node) = self.nodes.get(&state) else { return Vec::new() };
        node.outgoing.iter().map(|&(to, _)| to).collect()
    }

    /// In ascending order of their sources, and then of their targets.
    pub fn edges(&self) -> Vec<(S, &L, S)> {
        let mut edges = Vec::new();
        for (&from, node) in &self.nodes {
            edges.extend(node.outgoing.iter().map(|(to, label)| (from, label, *to)));
        }
        sort_by_key(&mut edges, |&(from, ..)| from);
        edges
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
        Self { nodes: HashMap::new() }
    }
}
