//! The data of an automaton.

use super::names::Names;
use crate::define_id;
use crate::expr::{Expr, ExprKind};
use crate::regular::automaton::StateId;
use crate::regular::char_set::CharSet;
use crate::source::Span;
use crate::support::graph::Graph;
use crate::support::id_set::IdSet;
use crate::support::index::IdVec;

define_id!(StackId);
define_id!(MoveId);

#[derive(Clone, Debug, Default)]
pub struct Automaton {
    pub states: Names<StateId>,
    /// A pushdown automaton has exactly one.
    pub starts: Vec<StateId>,
    pub finals: IdSet<StateId>,
    pub moves: IdVec<MoveId, Move>,
    /// The letters that were declared, which its moves need not use.
    pub alphabet: Vec<Label>,
    pub kind: Kind,
    pub symbols: Names<StackId>,
    /// The stack at the start, from the top down.
    pub initial: Vec<StackId>,
}

#[derive(Clone, Copy, Debug, Default, Eq, PartialEq)]
pub enum Kind {
    #[default]
    Finite,
    ByFinalState,
    ByEmptyStack,
}

/// What a move reads.
#[derive(Clone, Debug, Eq, Hash, Ord, PartialEq, PartialOrd)]
pub enum Label {
    /// One character, from the first to the last.
    Range(char, char),
    /// Two or more characters.
    Word(String),
}

#[derive(Clone, Debug)]
pub struct Move {
    pub from: StateId,
    pub read: Option<Label>,
    /// From the top down, like `push`.
    pub pop: Vec<StackId>,
    pub to: StateId,
    pub push: Vec<StackId>,
    /// Where it is written. A move that naur added has `Span::TOP`.
    pub span: Span,
}

impl Label {
    /// `None` for the empty word.
    pub fn of(text: &str) -> Option<Self> {
        let first = text.chars().next()?;
        Some(if first.len_utf8() == text.len() {
            Self::Range(first, first)
        } else {
            Self::Word(text.to_owned())
        })
    }

    pub fn to_expr<R>(&self, span: Span) -> Expr<R> {
        match *self {
            Self::Range(low, high) if low == high => Expr::literal(low, span),
            Self::Range(low, high) => Expr::new(ExprKind::Class(CharSet::new([(low, high)])), span),
            Self::Word(ref word) => Expr::literal(word, span),
        }
    }

    pub fn spells_whitespace(&self) -> bool {
        match self {
            Self::Range(low, high) => {
                [' ', '\t', '\r', '\n'].iter().any(|space| (low..=high).contains(&space))
            }
            Self::Word(word) => word.contains(char::is_whitespace),
        }
    }
}

impl Automaton {
    /// Adds a move that the author did not write.
    pub fn add(
        &mut self,
        from: StateId,
        read: Option<Label>,
        pop: &[StackId],
        to: StateId,
        push: &[StackId],
    ) {
        let pop = pop.to_vec();
        let push = push.to_vec();
        self.moves.push(Move { from, read, pop, to, push, span: Span::TOP });
    }

    /// For each state, those that its moves lead to.
    pub fn successors(&self) -> Graph<StateId> {
        let mut onward = Graph::filled(Vec::new(), self.states.len());
        for step in self.moves.iter() {
            onward[step.from].push(step.to);
        }
        onward
    }

    pub fn is_finite(&self) -> bool {
        self.kind == Kind::Finite
    }
}
