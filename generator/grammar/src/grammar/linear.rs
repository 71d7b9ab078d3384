//! Turns rules that recurse on one side only into a pattern, so that they can be a token.
//!
//! Such rules are the equations of a finite automaton. In `name ::= letter | name letter`, an edge
//! `letter` leads from the entry to the state `name`, and another from that state to itself.
//! Eliminating the states leaves `letter letter*`. Rules that recurse at their end have edges that
//! lead away from their states instead, towards the exit.

use super::resolved::{Expr, ExprKind, Symbol};
use crate::regular::Pattern;
use crate::support::budget::{Budget, Exhausted};
use crate::support::elimination::{Label, LabelledGraph};

/// Where a production may have a rule of the cycle.
#[derive(Clone, Copy, Eq, PartialEq)]
pub(super) enum Side {
    Left,
    Right,
}

/// A way through a rule's body: the rule of the cycle at one side, if any, and all the rest.
pub(super) struct Term<T> {
    /// The position of that rule in the cycle.
    pub(super) member: Option<usize>,
    pub(super) rest: T,
}

/// The terms of a sequence, unless it has a rule of the cycle anywhere but at that side.
pub(super) fn terms<'a>(
    items: &'a [Expr],
    cycle: &[Symbol],
    side: Side,
) -> Option<Vec<Term<Vec<&'a Expr>>>> {
    let position = |expr: &Expr| cycle.iter().position(|&member| Some(member) == expr.symbol());
    let recurses = |expr: &Expr| expr.find(&|part| position(part).is_some()).is_some();
    if !items.iter().any(recurses) {
        return Some(vec![Term { member: None, rest: items.iter().collect() }]);
    }
    let (outer, others) =
        if side == Side::Left { items.split_first()? } else { items.split_last()? };
    if others.iter().any(recurses) {
        return None;
    }
    let of_one = |expr| terms(std::slice::from_ref(expr), cycle, side);
    let mut found = match &outer.kind {
        ExprKind::Ref(_) => vec![Term { member: position(outer), rest: Vec::new() }],
        ExprKind::Sequence(parts) => terms(parts, cycle, side)?,
        ExprKind::Choice(parts) => {
            parts.iter().map(of_one).collect::<Option<Vec<_>>>()?.into_iter().flatten().collect()
        }
        ExprKind::Optional(item) => {
            of_one(item)?.into_iter().chain([Term { member: None, rest: Vec::new() }]).collect()
        }
        _ => return None,
    };
    for Term { rest, .. } in &mut found {
        let at = if side == Side::Left { rest.len() } else { 0 };
        rest.splice(at..at, others);
    }
    Some(found)
}

#[derive(Clone, Copy, Eq, Hash, Ord, PartialEq, PartialOrd)]
enum State {
    Entry,
    Member(usize),
    Exit,
}

/// The pattern of the first rule of a cycle, given the terms of each.
pub(super) fn solve(
    equations: Vec<Vec<Term<Pattern>>>,
    side: Side,
    budget: &mut Budget,
) -> Result<Pattern, Exhausted> {
    let mut graph = LabelledGraph::default();
    let count = equations.len();
    for (rule, terms) in equations.into_iter().enumerate() {
        for Term { member, rest } in terms {
            match (side, member.map(State::Member)) {
                (Side::Left, from) => {
                    graph.add(from.unwrap_or(State::Entry), rest, State::Member(rule))
                }
                (Side::Right, to) => {
                    graph.add(State::Member(rule), rest, to.unwrap_or(State::Exit))
                }
            }
        }
    }
    let empty = Pattern::Sequence(Vec::new());
    match side {
        Side::Left => graph.add(State::Member(0), empty, State::Exit),
        Side::Right => graph.add(State::Entry, empty, State::Member(0)),
    }
    for member in (0..count).rev() {
        graph.eliminate(State::Member(member), budget)?;
    }
    Ok(graph.take(State::Entry, State::Exit).unwrap_or(Pattern::Choice(Vec::new())))
}

impl Label for Pattern {
    fn bypass(
        inward: &Self,
        again: Option<&Self>,
        outward: &Self,
        _: &mut Budget,
    ) -> Result<Self, Exhausted> {
        let again = again.map(|again| again.clone().repeat(0, None));
        let parts = [Some(inward.clone()), again, Some(outward.clone())].into_iter().flatten();
        let flat = parts
            .flat_map(|part| if let Self::Sequence(parts) = part { parts } else { vec![part] });
        Ok(Self::Sequence(flat.collect()))
    }

    fn either(self, other: Self) -> Self {
        let mut parts = if let Self::Choice(parts) = self { parts } else { vec![self] };
        parts.push(other);
        Self::Choice(parts)
    }

    fn cost(&self) -> usize {
        1 + self.parts().iter().map(Self::cost).sum::<usize>()
    }
}
