//! Arranges the states of an automaton as nested blocks and loops, since Rust has no `goto`.
//!
//! The method is from Norman Ramsey, "Beyond Relooper: Recursive Translation of Unstructured
//! Control Flow to Structured Control Flow" (ICFP 2022). The states are put in reverse postorder,
//! which makes each edge either a forward edge or a back edge. Then:
//!
//! - A state with one forward edge into it is written inline, where that edge is taken.
//! - A state with several is a *merge node*. It is written after a labelled block that encloses the
//!   code of its immediate dominator, and an edge to it is a `break`.
//! - A state with a back edge into it is a *loop header*. It is wrapped in a labelled loop, and the
//!   back edge is a `continue`.
//!
//! For `(a|bc)(de)*f`, call the state after `a` or `bc` state 3. It is both a merge node and a loop
//! header, and all the other states are written inline:
//!
//! ```text
//! 'to_3: {
//!     match byte { a => break 'to_3, b => match byte { c => break 'to_3 } }
//! }
//! 'in_3: loop {
//!     match byte { d => match byte { e => continue 'in_3 }, f => accept }
//! }
//! ```
//!
//! An automaton can be irreducible. A back edge then leads to a loop that does not enclose it, and
//! needs another way.

use naur_compiler::regular::automaton::StateId;
use naur_compiler::support::id_set::IdSet;
use naur_compiler::support::index::IdVec;
use std::collections::HashMap;

/// A node of the control-flow graph.
#[derive(Clone, Copy, Debug, Eq, Hash, PartialEq)]
pub(crate) enum Point {
    /// Before the first state.
    Entry,
    State(StateId),
}

pub(crate) struct ControlFlow {
    /// The position of each state in reverse postorder. The entry has position 0.
    ranks: IdVec<StateId, usize>,
    /// For each state, the sources of the forward edges into it.
    forward_sources: IdVec<StateId, Vec<Point>>,
    immediate_dominators: IdVec<StateId, Point>,
    loop_headers: IdSet<StateId>,
    /// The merge nodes that each point immediately dominates, in reverse postorder.
    dominated_merge_nodes: HashMap<Point, Vec<StateId>>,
}

impl ControlFlow {
    /// Analyses the states that can be reached from the `first` ones. `targets` gives the target of
    /// each edge of a state.
    pub(crate) fn new(
        count: usize,
        first: &[StateId],
        targets: impl Fn(StateId) -> Vec<StateId>,
    ) -> Self {
        let mut flow = Self {
            ranks: IdVec::filled(0, count),
            forward_sources: IdVec::filled(Vec::new(), count),
            immediate_dominators: IdVec::filled(Point::Entry, count),
            loop_headers: IdSet::default(),
            dominated_merge_nodes: HashMap::new(),
        };
        let order = reverse_postorder(first, &targets);
        for (&state, rank) in order.iter().zip(1..) {
            flow.ranks[state] = rank;
        }
        flow.classify_edges(Point::Entry, first);
        for state in order {
            // All forward edges into the state come from earlier ones, so they are known by now.
            let sources = flow.forward_sources[state].iter().copied();
            let dominator =
                sources.reduce(|a, b| flow.common_dominator(a, b)).unwrap_or(Point::Entry);
            flow.immediate_dominators[state] = dominator;
            if flow.is_merge_node(state) {
                flow.dominated_merge_nodes.entry(dominator).or_default().push(state);
            }
            flow.classify_edges(Point::State(state), &targets(state));
        }
        flow
    }

    fn classify_edges(&mut self, source: Point, targets: &[StateId]) {
        for &target in targets {
            if self.is_back_edge(source, target) {
                self.loop_headers.insert(target);
            } else {
                self.forward_sources[target].push(source);
            }
        }
    }

    pub(crate) fn is_back_edge(&self, source: Point, target: StateId) -> bool {
        self.ranks[target] <= self.rank(source)
    }

    pub(crate) fn is_loop_header(&self, state: StateId) -> bool {
        self.loop_headers.contains(state)
    }

    pub(crate) fn is_merge_node(&self, state: StateId) -> bool {
        self.forward_sources[state].len() > 1
    }

    /// The state from which every edge into this one comes, if there is just one.
    pub(crate) fn only_source(&self, state: StateId) -> Option<StateId> {
        match self.forward_sources[state][..] {
            [Point::State(source)] if !self.is_loop_header(state) => Some(source),
            _ => None,
        }
    }

    pub(crate) fn merge_nodes_under(&self, dominator: Point) -> &[StateId] {
        self.dominated_merge_nodes.get(&dominator).map_or(&[], Vec::as_slice)
    }

    fn rank(&self, point: Point) -> usize {
        match point {
            Point::Entry => 0,
            Point::State(state) => self.ranks[state],
        }
    }

    /// Climbs the dominator tree from the later of two points, until they meet.
    fn common_dominator(&self, mut a: Point, mut b: Point) -> Point {
        while a != b {
            let (Point::State(first), Point::State(second)) = (a, b) else { return Point::Entry };
            if self.ranks[first] > self.ranks[second] {
                a = self.immediate_dominators[first];
            } else {
                b = self.immediate_dominators[second];
            }
        }
        a
    }
}

fn reverse_postorder(first: &[StateId], targets: impl Fn(StateId) -> Vec<StateId>) -> Vec<StateId> {
    let mut order = Vec::new();
    let mut seen = IdSet::default();
    let mut path = vec![(Point::Entry, Vec::from(first).into_iter())];
    while let Some((point, rest)) = path.last_mut() {
        if let Some(target) = rest.next() {
            if seen.insert(target) {
                path.push((Point::State(target), targets(target).into_iter()));
            }
        } else {
            if let Point::State(state) = *point {
                order.push(state);
            }
            path.pop();
        }
    }
    order.reverse();
    order
}
