//! Between Mealy and Moore machines, and to the smallest of each.
//!
//! Each result is made of pairs: a state, and for a Moore machine the letter that was printed on the
//! way into it. To minimise, each state is replaced by the first of those that print the same as it
//! does on every input.

use super::model::{Move, OutputId, Transducer};
use crate::toolbox::printed::Step;
use indexmap::{IndexMap, IndexSet};
use naur_compiler::options::InvalidOption;
use naur_compiler::support::index::{Id, IdVec};
use naur_compiler::support::sorted::grouped;
use naur_frontend::automaton::{Names, StateId};
use std::fmt;
use std::hash::Hash;
use std::str::FromStr;

/// The most states for which the rounds of minimisation are shown.
const MAX_EXPLAINED: usize = 40;

/// Another machine that prints the same.
#[derive(Clone, Copy, Debug, Eq, Hash, PartialEq)]
#[non_exhaustive]
pub enum Transduction {
    /// A Mealy machine.
    Mealy,
    /// A Moore machine.
    Moore,
    /// The machine of the same kind that has the fewest states.
    Minimal,
}

naur_compiler::spellings!(Transduction, "machine":
    Mealy = "mealy",
    Moore = "moore",
    Minimal = "minimal" | "minimal-dfa"
);

/// For each state, the first state with the same key.
fn leaders<K: Eq + Hash>(
    states: &[StateId],
    count: usize,
    key: impl Fn(StateId) -> K,
) -> IdVec<StateId, StateId> {
    let mut firsts = IndexMap::new();
    let mut leaders = IdVec::filled(StateId::START, count);
    for &state in states {
        leaders[state] = *firsts.entry(key(state)).or_insert(state);
    }
    leaders
}

impl Transducer {
    pub(crate) fn convert(&self, target: Transduction, steps: &mut Vec<Step>) -> Self {
        let mut note = |explanation: &str, rules| {
            steps.push(Step { explanation: explanation.to_owned(), rules });
        };
        match (target, &self.prints) {
            (Transduction::Mealy, None) | (Transduction::Moore, Some(_)) => self.clone(),
            (Transduction::Mealy, Some(_)) => {
                note("Each move prints what the state that it enters printed.", Vec::new());
                Self { prints: None, ..self.clone() }
            }
            (Transduction::Moore, None) => {
                note(
                    "Split each state by the letters that the moves into it print: (q,x) prints x.\n\
                     The start state prints nothing at first, so any of its copies can be the start.",
                    Vec::new(),
                );
                let name =
                    |state, output| format!("({},{})", self.states[state], self.outputs[output]);
                self.paired(&self.states.ids().collect(), true, &name)
            }
            (Transduction::Minimal, prints) => {
                let (leaders, rounds) = self.equivalent_states();
                note(
                    "Keep the states that the start reaches, and group them by what their moves print.\n\
                     Then part those that some letter leads to different groups.",
                    rounds,
                );
                if prints.is_some() {
                    note("Within a group, keep one state for each output.", Vec::new());
                }
                let reachable = self.reachable();
                let name = |leader, output| {
                    let is_named = |&state: &StateId| {
                        leaders[state] == leader
                            && prints.as_ref().is_none_or(|prints| prints[state] == Some(output))
                    };
                    self.states[reachable.iter().copied().find(is_named).unwrap_or(leader)].clone()
                };
                self.paired(&leaders, prints.is_some(), &name)
            }
        }
    }

    fn reachable(&self) -> Vec<StateId> {
        let mut found = IndexSet::from([self.start]);
        let mut at = 0;
        while let Some(&state) = found.get_index(at) {
            found.extend(self.moves[state].iter().map(|step| step.to));
            at += 1;
        }
        found.into_iter().collect()
    }

    /// Moore's refinement. Returns the leader of each reachable state's group, and the rounds.
    fn equivalent_states(&self) -> (IdVec<StateId, StateId>, Vec<String>) {
        let states = self.reachable();
        let count = self.states.len();
        let outputs =
            |state| Vec::from_iter(self.moves[state].iter().map(|step: &Move| step.output));
        let mut groups = leaders(&states, count, outputs);
        let mut rounds = Vec::new();
        loop {
            if states.len() <= MAX_EXPLAINED {
                let members = states.iter().map(|&it| (groups[it], self.states[it].as_str()));
                let sets = grouped(members.collect()).into_iter();
                let sets: Vec<_> = sets.map(|(_, it)| format!("{{{}}}", it.join(", "))).collect();
                rounds.push(format!("round {}: {}", rounds.len(), sets.join(" ")));
            }
            let finer = leaders(&states, count, |state| {
                (groups[state], Vec::from_iter(self.moves[state].iter().map(|it| groups[it.to])))
            });
            if finer == groups {
                return (groups, rounds);
            }
            groups = finer;
        }
    }

    /// The machine of the leaders that the start reaches. With `is_moore`, each has a copy for
    /// every letter that is printed on the way into it.
    fn paired(
        &self,
        leaders: &IdVec<StateId, StateId>,
        is_moore: bool,
        name: &dyn Fn(StateId, OutputId) -> String,
    ) -> Self {
        let pair = |step: &Move| (leaders[step.to], is_moore.then_some(step.output));
        let start = leaders[self.start];
        let entered = self.reachable().into_iter().flat_map(|it| self.moves[it].iter().map(pair));
        let own = self.prints.as_ref().and_then(|prints| prints[self.start]);
        let any = own.or(self.outputs.ids().next()).filter(|_| is_moore);
        let copies = entered.filter(|&(state, _)| state == start);
        let first = copies.min_by_key(|&(_, output)| output != own).unwrap_or((start, any));
        let mut pairs = IndexSet::from([first]);
        let mut moves = IdVec::default();
        while let Some(&(state, _)) = pairs.get_index(moves.len()) {
            let step =
                |step: &Move| Move { to: StateId::new(pairs.insert_full(pair(step)).0), ..*step };
            moves.push(self.moves[state].iter().map(step).collect());
        }
        let mut states = Names::default();
        for &(state, output) in &pairs {
            states.fresh(&output.map_or_else(|| self.states[state].clone(), |it| name(state, it)));
        }
        let prints = is_moore.then(|| pairs.iter().map(|&(_, output)| output).collect());
        Self { states, start: StateId::START, moves, prints, ..self.clone() }
    }
}
