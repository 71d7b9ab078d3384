//! The automata of an exception, and the way back from one to an expression.

use crate::automaton::Paths;
use crate::diagnostic::Diagnostic;
use crate::grammar::{Expr, ExprKind};
use crate::regular::automaton::{Dfa, StateId};
use crate::regular::char_set::CharSet;
use crate::regular::{
    Definition, DefinitionId, Greed, Outcome, Pattern, alphabet::Alphabet, match_all,
};
use crate::source::Span;
use crate::support::budget::Budget;
use crate::support::index::IdVec;
use crate::support::sorted::grouped;

/// A DFA whose edges are sets of characters.
pub(super) type Automaton = IdVec<StateId, State>;

pub(super) struct State {
    pub(super) edges: Vec<(CharSet, StateId)>,
    pub(super) accepts: bool,
}

/// The words of `kept` that `excepted` lacks.
fn automaton(kept: &Pattern, excepted: &Pattern, span: Span) -> Result<Automaton, Diagnostic> {
    let definition = |pattern: &Pattern| Definition {
        lookaheads: Vec::new(),
        nested: None,
        name: "this exception".to_owned(),
        pattern: pattern.clone(),
        outcome: Outcome::Skip,
        span,
    };
    let (alphabet, mut dfa) = match_all(&[definition(kept), definition(excepted)], 1)?;
    // No token is empty, so the start is a state of its own that never accepts.
    if kept.can_be_empty() && !excepted.can_be_empty() {
        let mut start = dfa.states[StateId::START].clone();
        let again = dfa.states.push(start.clone());
        let targets = dfa
            .states
            .iter_mut()
            .chain(Some(&mut start))
            .flat_map(|state| &mut state.edges)
            .map(|edge| &mut edge.1);
        for target in targets.filter(|target| **target == StateId::START) {
            *target = again;
        }
        start.outcome = Some(vec![DefinitionId(0)]);
        dfa.states[StateId::START] = start;
    }
    for state in dfa.states.iter_mut() {
        state.outcome.take_if(|matched| *matched != [DefinitionId(0)]);
    }
    Ok(by_sets(&dfa.map(drop).minimize(), &alphabet))
}

fn by_sets(dfa: &Dfa<()>, alphabet: &Alphabet) -> Automaton {
    let states = dfa.states.iter().map(|state| {
        let mut ranges = Vec::new();
        for &(letter, target) in &state.edges {
            let sets = alphabet.code_points[letter].iter().cloned().map(CharSet::of_code_points);
            for set in sets {
                ranges.extend(set.ranges().iter().map(|&range| (target, range)));
            }
        }
        State {
            edges: grouped(ranges)
                .into_iter()
                .map(|(target, ranges)| (CharSet::new(ranges), target))
                .collect(),
            accepts: state.outcome.is_some(),
        }
    });
    states.collect()
}

pub(super) fn complement(excepted: &Pattern, span: Span) -> Result<Automaton, Diagnostic> {
    let anything = Pattern::Repeat {
        item: Box::new(Pattern::Set(CharSet::all())),
        min: 0,
        max: None,
        greed: Greed::Greedy,
    };
    automaton(&anything, excepted, span)
}

/// The difference as an expression. The paths of a DFA differ, so it is not ambiguous. `None` if
/// it would be too large or too deep.
pub(super) fn difference(
    kept: &Pattern,
    excepted: &Pattern,
    span: Span,
    budget: &mut Budget,
) -> Result<Option<Expr>, Diagnostic> {
    let automaton = automaton(kept, excepted, span)?;
    let mut paths = Paths::new(automaton.len(), span);
    paths.add(paths.entry, None, StateId::START);
    for (id, state) in automaton.entries() {
        for (set, target) in &state.edges {
            paths.add(id, Some(Expr::new(ExprKind::Class(set.clone()), span)), *target);
        }
        if state.accepts {
            paths.add(id, None, paths.exit);
        }
    }
    for state in automaton.ids().rev() {
        if paths.eliminate(state, budget).is_err() {
            return Ok(None);
        }
    }
    Ok(Some(paths.finish()))
}
