//! Leaping down a chain of reductions in one step, as Leo does for Earley's parser ("A general
//! context-free parsing algorithm running in linear time on every LR(k) grammar without using
//! lookahead", 1991).
//!
//! With `S -> iS | iSeS | x`, take the text `ixe ixe ixe ix` before another `e`. One parse shifts
//! it. Another reduces `ix`, and then `ixeS` three times, only to find no `i` at the bottom that
//! could take the `e`. It does so at every `e`, which makes the work quadratic:
//!
//! ```text
//! (0) <--i S e-- (a) <--i S e-- (b) <--i S e-- (c) <--i S-- top
//! ```
//!
//! A *stop* is a rule that has been reduced onto a vertex, such as `S` onto `c`. It is a link of a
//! *chain* if the parser's only action there is to reduce again, along the only path down. Vertices
//! below the top never change, so where a chain ends can be remembered: the next `e` comes down to
//! `c`, and *leaps* to `a` from there.
//!
//! A leap gives the SPPF only the node at which it lands, and that node is *folded*: it has no
//! content. Most such parses soon end. If one survives, its chain is walked again to unfold it.

use alloc::vec::Vec;

use super::graph::{Graph, VertexId};
use super::round::{Goal, Opening, Round};
use crate::forest::{Choice, NodeId, Sppf};
use crate::map::Map;
use crate::tables::{Action, LrTables, Production, State, TokenKind};

/// A walk remembers its result at every so many stops, so the next one takes no more steps.
const STRIDE: usize = 8;

/// A reduction that has popped all its symbols, and is about to take its goto.
#[derive(Clone, Copy, Debug, Eq, Hash, PartialEq)]
pub(super) struct Stop {
    pub(super) below: VertexId,
    pub(super) production: Production,
    pub(super) opening: Opening,
}

/// A way past all the stops between two.
#[derive(Clone, Copy, Debug)]
pub(super) struct Leap {
    pub(super) from: Stop,
    /// The rule node of `from`.
    pub(super) child: NodeId,
    pub(super) to: Stop,
}

/// The reduction that leads from one stop to the next.
#[derive(Clone, Copy)]
struct Link {
    production: Production,
    /// An empty production for its last symbol, if the rule of the stop is the last but one.
    omission: Option<Production>,
}

#[derive(Clone, Copy, Debug)]
struct Fold {
    node: NodeId,
    leap: Leap,
    lookahead: TokenKind,
    goal: Goal,
}

/// What is known of the chains in one graph.
#[derive(Clone, Debug, Default)]
pub(super) struct Chains {
    landings: Map<(Stop, TokenKind), Stop>,
    /// Sorted by node.
    folds: Vec<Fold>,
    /// The stops that the current walk has passed.
    passed: Vec<Stop>,
}

impl Chains {
    #[inline]
    pub(super) fn clear(&mut self) {
        if !self.landings.is_empty() {
            self.landings.clear();
        }
        self.folds.clear();
    }

    #[inline]
    pub(super) fn fold_count(&self) -> usize {
        self.folds.len()
    }

    /// Forgets the newer folds, to which nothing may lead any more.
    pub(super) fn truncate_folds(&mut self, count: usize) {
        self.folds.truncate(count);
    }

    #[inline]
    pub(super) fn size_in_bytes(&self) -> usize {
        // The nodes of a B-tree are at least half full.
        2 * self.landings.len() * size_of::<(Stop, TokenKind, Stop)>()
            + size_of_val(&self.folds[..])
    }

    /// The stop to leap to. It is the last one above the level at which the chain ends, because
    /// other parses may well reduce onto that level.
    pub(super) fn landing(
        &mut self,
        graph: &mut Graph,
        from: Stop,
        round: &Round<'_>,
    ) -> Option<Stop> {
        let mut stop = next_stop(graph, from, round)?;
        if graph[stop.below].level == graph[from.below].level {
            // This is most often a run of unit productions, which is quicker to reduce.
            return None;
        }
        self.passed.clear();
        let landing = loop {
            if let Some(&landing) = self.landings.get(&(stop, round.lookahead)) {
                break landing;
            }
            self.passed.push(stop);
            let Some(next) = next_stop(graph, stop, round) else {
                let end = graph[stop.below].level;
                self.passed.retain(|stop| graph[stop.below].level > end);
                break *self.passed.last()?;
            };
            stop = next;
        };
        for &stop in self.passed.iter().rev().skip(STRIDE - 1).step_by(STRIDE) {
            self.landings.add((stop, round.lookahead), landing);
        }
        Some(landing)
    }

    /// Records that a new node stands for a leap.
    pub(super) fn fold(&mut self, node: NodeId, leap: Leap, round: &Round<'_>) {
        self.folds.push(Fold { node, leap, lookahead: round.lookahead, goal: round.goal });
    }

    /// Gives a folded node the nodes that its leap passed over.
    pub(super) fn unfold(
        &self,
        node: NodeId,
        graph: &mut Graph,
        sppf: &mut Sppf,
        tables: &LrTables<'_>,
    ) {
        let fold = self.folds[self.folds.partition_point(|fold| fold.node < node)];
        // The first walk has given a vertex to each frame of the base that is needed.
        let round = Round { tables, base: &[], lookahead: fold.lookahead, goal: fold.goal };
        retrace(fold, graph, sppf, &round);
    }
}

/// The only reduction that can follow a stop, if it pops the stop's rule.
fn link(graph: &Graph, stop: Stop, round: &Round<'_>) -> Option<Link> {
    let tables = round.tables;
    let only_reduction = |state: State| match round.action(state) {
        Action::Reduce(production) => Some(production),
        _ => round.forced_closing(state, stop.opening),
    };
    let state = tables.goto(graph[stop.below].state, stop.production);
    let first = only_reduction(state)?;
    if tables.len(first) > 0 {
        return Some(Link { production: first, omission: None });
    }
    let second = only_reduction(tables.goto(state, first))?;
    (tables.len(second) > 1).then_some(Link { production: second, omission: Some(first) })
}

impl Link {
    /// How many of its symbols come before the rule of the stop.
    fn edge_count(self, round: &Round<'_>) -> usize {
        round.tables.len(self.production) - 1 - usize::from(self.omission.is_some())
    }
}

/// `None` at the end of a chain.
fn next_stop(graph: &mut Graph, stop: Stop, round: &Round<'_>) -> Option<Stop> {
    let link = link(graph, stop, round)?;
    let mut below = stop.below;
    for _ in 0..link.edge_count(round) {
        below = graph.only_edge(below, round.base)?.below;
    }
    Some(Stop { below, production: link.production, ..stop })
}

/// Walks the chain of a fold again, and builds the nodes that its reductions would have built.
fn retrace(fold: Fold, graph: &mut Graph, sppf: &mut Sppf, round: &Round<'_>) {
    const WALKED: &str = "the chain has been walked before";
    let (_, end) = sppf.stretch(fold.node);
    let Leap { from: mut stop, mut child, to } = fold.leap;
    loop {
        let link = link(graph, stop, round).expect(WALKED);
        let mut tail = NodeId::EMPTY;
        if let Some(omission) = link.omission {
            let empty = sppf.add_node(end, end, Choice::of_rule(omission, NodeId::EMPTY));
            tail = sppf.add_node(end, end, Choice::of_tail(empty, tail));
        }
        tail = sppf.add_node(graph[stop.below].level, end, Choice::of_tail(child, tail));
        for _ in 0..link.edge_count(round) {
            let edge = graph.only_edge(stop.below, round.base).expect(WALKED);
            stop.below = edge.below;
            tail = sppf.add_node(graph[stop.below].level, end, Choice::of_tail(edge.child, tail));
        }
        stop.production = link.production;
        let choice = Choice::of_rule(link.production, tail);
        if stop == to {
            return sppf.unfold(fold.node, choice);
        }
        child = sppf.add_node(graph[stop.below].level, end, choice);
    }
}
