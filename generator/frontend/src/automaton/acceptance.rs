//! The two ways in which a pushdown automaton accepts, and the simplest form of its moves.

use super::machine::{Automaton, Kind, Move, MoveId, StackId};
use crate::source::Span;
use crate::support::budget::{Budget, Exhausted};
use crate::support::id_set::IdSet;
use crate::support::index::IdVec;

/// Puts a new symbol under the stack, by a move from a new start.
fn with_bottom(automaton: &Automaton, kind: Kind) -> (Automaton, StackId) {
    let mut new = Automaton { kind, finals: IdSet::default(), ..automaton.clone() };
    let start = new.states.fresh("start");
    let bottom = new.symbols.fresh("⊥");
    new.add(
        start,
        None,
        &[bottom],
        automaton.starts[0],
        &[&automaton.initial[..], &[bottom]].concat(),
    );
    new.starts = vec![start];
    new.initial = vec![bottom];
    (new, bottom)
}

/// The same language by empty stack, from a stack of one symbol that is never empty before the end.
pub fn by_empty_stack(automaton: &Automaton) -> Automaton {
    if automaton.kind == Kind::ByEmptyStack
        && automaton.initial.len() == 1
        && automaton.moves.iter().all(|step| step.pop.len() == 1)
    {
        return automaton.clone();
    }
    let (mut new, bottom) = with_bottom(automaton, Kind::ByEmptyStack);
    let drain = new.states.fresh("drain");
    if automaton.kind == Kind::ByEmptyStack {
        for state in automaton.states.ids() {
            new.add(state, None, &[bottom], drain, &[]);
        }
        return new;
    }
    for state in automaton.finals.iter().chain(Some(drain)) {
        for symbol in new.symbols.ids() {
            new.add(state, None, &[symbol], drain, &[]);
        }
    }
    new
}

/// The language that it accepts by empty stack, by final state.
#[cfg(feature = "tools")]
pub fn by_final_state(automaton: &Automaton) -> Automaton {
    let (mut new, bottom) = with_bottom(automaton, Kind::ByFinalState);
    let accept = new.states.fresh("accept");
    for state in automaton.states.ids() {
        new.add(state, None, &[bottom], accept, &[]);
    }
    new.finals.insert(accept);
    new
}

/// The same automaton with moves that pop exactly one symbol, and push few enough for the triples of
/// their states to be listed. The stack must not be empty before the end.
///
/// A move may be cut into several. For each new move that begins an old one, the result also says
/// which that is.
pub(crate) fn with_simple_moves(
    mut automaton: Automaton,
    budget: &mut Budget,
) -> Result<(Automaton, IdVec<MoveId, Option<MoveId>>), Exhausted> {
    let max_pushed = match automaton.states.len() {
        1 => usize::MAX,
        2..=8 => 3,
        _ => 2,
    };
    let old_moves = std::mem::take(&mut automaton.moves);
    let mut pending: Vec<_> =
        old_moves.entries().rev().map(|(id, step)| (step.clone(), Some(id))).collect();
    let mut origins = IdVec::default();
    while let Some((mut step, origin)) = pending.pop() {
        budget.spend(1 + (step.pop.len() + step.push.len()) / 8)?;
        if step.pop.is_empty() {
            for top in automaton.symbols.ids().rev() {
                let push = [&step.push[..], &[top]].concat();
                pending.push((Move { pop: vec![top], push, ..step.clone() }, origin));
            }
            continue;
        }
        if step.pop.len() > 1 || step.push.len() > max_pushed {
            let between = automaton.states.fresh(&automaton.states[step.from].clone());
            let mut rest = Move { from: between, read: None, span: Span::TOP, ..step.clone() };
            if step.pop.len() > 1 {
                rest.pop = step.pop.split_off(1);
                step.push = Vec::new();
            } else {
                step.push = rest.push.split_off(rest.push.len() - 2);
                rest.push.push(step.push[0]);
                rest.pop = vec![step.push[0]];
            }
            step.to = between;
            pending.push((rest, None));
        }
        automaton.moves.push(step);
        origins.push(origin);
    }
    Ok((automaton, origins))
}
