//! Where a pushdown automaton can be once it has taken a symbol off its stack for good.
//!
//! A *head* is a state with the symbol on top of the stack, and its *summary* lists the states in
//! which that symbol can be gone. With `δ(p, a, X) = (q, YZ)`, the summary of (p, X) has r if that
//! of (q, Y) has some s and that of (s, Z) has r. The summaries are found from the start outwards,
//! as Earley's parser finds its items, so only heads that occur in some run are looked at.

use super::machine::{Automaton, MoveId, StackId};
use crate::regular::automaton::StateId;
use crate::support::budget::{Budget, Exhausted};
use std::collections::{HashMap, HashSet};

/// A state, and the symbol on top of the stack.
pub(crate) type Head = (StateId, StackId);

/// A move, how many of the symbols that it pushed are gone again, and the state by then.
type Item = (MoveId, usize, StateId);

#[derive(Default)]
pub struct Summary {
    pub is_reached: bool,
    pub(crate) moves: Vec<MoveId>,
    /// The states in which the symbol below can come to the top.
    pub(crate) ends: Vec<StateId>,
    waiting: Vec<Item>,
}

pub struct Summaries(HashMap<Head, Summary>);

impl Summaries {
    /// The stack begins with one symbol, and each move pops one.
    pub fn new(automaton: &Automaton, budget: &mut Budget) -> Result<Self, Exhausted> {
        let mut heads: HashMap<Head, Summary> = HashMap::new();
        for (id, step) in automaton.moves.entries() {
            heads.entry((step.from, step.pop[0])).or_default().moves.push(id);
        }
        let enter = |summary: &mut Summary, pending: &mut Vec<Item>| {
            if !std::mem::replace(&mut summary.is_reached, true) {
                for &id in &summary.moves {
                    pending.push((id, 0, automaton.moves[id].to));
                }
            }
        };
        let mut pending = Vec::new();
        let mut seen = HashSet::new();
        enter(heads.entry((automaton.starts[0], automaton.initial[0])).or_default(), &mut pending);
        while let Some(item @ (id, gone, state)) = pending.pop() {
            budget.spend(1)?;
            if !seen.insert(item) {
                continue;
            }
            let step = &automaton.moves[id];
            if let Some(&top) = step.push.get(gone) {
                let summary = heads.entry((state, top)).or_default();
                enter(summary, &mut pending);
                summary.waiting.push(item);
                for &end in &summary.ends {
                    pending.push((id, gone + 1, end));
                }
                continue;
            }
            let summary = heads.entry((step.from, step.pop[0])).or_default();
            if let Err(place) = summary.ends.binary_search(&state) {
                summary.ends.insert(place, state);
                for &(waiter, gone, _) in &summary.waiting {
                    pending.push((waiter, gone + 1, state));
                }
            }
        }
        Ok(Self(heads))
    }

    /// The head is one that a move has, or that is reached.
    pub fn of(&self, head: Head) -> &Summary {
        &self.0[&head]
    }
}
