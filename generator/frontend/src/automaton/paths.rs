//! From a finite automaton to a regular expression, by eliminating its states.

use crate::expr::MAX_NESTING;
use crate::grammar::{Expr, ExprKind};
use crate::regular::automaton::StateId;
use crate::source::Span;
use crate::support::budget::{Budget, Exhausted};
use crate::support::elimination::{Label, LabelledGraph};
use crate::support::index::Id;
#[cfg(feature = "tools")]
use crate::support::sorted::sort_by_key;

/// The deepest that an expression may nest. Later steps wrap it in more.
pub const MAX_DEPTH: usize = MAX_NESTING / 2;

/// An automaton whose edges are expressions, with one way in and one way out.
pub struct Paths {
    graph: LabelledGraph<StateId, Path>,
    pub entry: StateId,
    pub exit: StateId,
    span: Span,
}

/// An expression, with its measures kept beside it so that they need no walk.
#[derive(Clone)]
struct Path {
    expr: Expr,
    size: usize,
    depth: usize,
}

impl Paths {
    /// The entry and the exit come after the given number of states.
    pub fn new(states: usize, span: Span) -> Self {
        let (entry, exit) = (StateId::new(states), StateId::new(states + 1));
        Self { graph: LabelledGraph::default(), entry, exit, span }
    }

    /// Adds an edge that reads one terminal, or nothing.
    pub fn add(&mut self, from: StateId, read: Option<Expr>, to: StateId) {
        let expr = read.unwrap_or(Expr::empty(self.span));
        self.graph.add(from, Path { expr, size: 1, depth: 1 }, to);
    }

    /// Fails if an expression gets too large or too deep.
    pub fn eliminate(&mut self, state: StateId, budget: &mut Budget) -> Result<(), Exhausted> {
        self.graph.eliminate(state, budget)
    }

    /// The expression, once all states are eliminated.
    pub fn finish(mut self) -> Expr {
        let nothing = Expr::choice(Vec::new(), self.span);
        self.graph.take(self.entry, self.exit).map_or(nothing, |path| path.expr)
    }
}

#[cfg(feature = "tools")]
impl Paths {
    /// How much the expressions grow if the state is eliminated (Delgado and Morais, 2004).
    pub fn weight(&self, state: StateId) -> usize {
        let size = |from, to| self.graph.get(from, to).map_or(0, |path| path.size);
        let others = |states: Vec<StateId>| states.into_iter().filter(|&other| other != state);
        let inward: Vec<_> =
            others(self.graph.sources(state)).map(|from| size(from, state)).collect();
        let outward: Vec<_> = others(self.graph.targets(state)).map(|to| size(state, to)).collect();
        let growth = |size: usize, copies: usize| size * copies.saturating_sub(1);
        growth(inward.iter().sum(), outward.len())
            + growth(outward.iter().sum(), inward.len())
            + growth(size(state, state), inward.len() * outward.len())
    }

    /// Those from the entry come first.
    pub fn edges(&self) -> Vec<(StateId, &Expr, StateId)> {
        let mut edges: Vec<_> =
            self.graph.edges().into_iter().map(|(from, path, to)| (from, &path.expr, to)).collect();
        sort_by_key(&mut edges, |&(from, ..)| from != self.entry);
        edges
    }
}

impl Label for Path {
    fn bypass(
        inward: &Self,
        again: Option<&Self>,
        outward: &Self,
        _: &mut Budget,
    ) -> Result<Self, Exhausted> {
        let mut parts = vec![inward.clone()];
        if let Some(Self { expr, size, depth }) = again {
            let expr = Expr::star(expr.clone(), expr.span);
            parts.push(Self { expr, size: size + 1, depth: depth + 1 });
        }
        parts.push(outward.clone());
        Ok(joined(parts, Joint::Sequence))
    }

    fn either(self, other: Self) -> Self {
        joined(vec![self, other], Joint::Choice)
    }

    fn cost(&self) -> usize {
        if self.depth > MAX_DEPTH { usize::MAX } else { self.size }
    }
}

#[derive(Clone, Copy)]
enum Joint {
    Sequence,
    Choice,
}

/// A sequence within a sequence is flattened, and so is a choice within a choice.
fn joined(paths: Vec<Path>, joint: Joint) -> Path {
    let span = paths[0].expr.span;
    let size = paths.iter().map(|path| path.size).sum();
    let mut parts = Vec::new();
    let mut depth = 1;
    for path in paths {
        match (joint, path.expr.kind) {
            (Joint::Sequence, ExprKind::Sequence(inner))
            | (Joint::Choice, ExprKind::Choice(inner)) => {
                depth = depth.max(path.depth);
                parts.extend(inner);
            }
            (_, kind) => {
                depth = depth.max(path.depth + 1);
                parts.push(Expr::new(kind, span));
            }
        }
    }
    if parts.len() == 1 {
        depth -= 1;
    }
    let expr = match joint {
        Joint::Sequence => Expr::sequence(parts, span),
        Joint::Choice => Expr::choice(parts, span),
    };
    Path { expr, size, depth: depth.max(1) }
}
