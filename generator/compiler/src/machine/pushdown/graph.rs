//! Runs the subset construction to its end.

use super::program::ProgramTables;
use crate::define_id;
use crate::regular::automaton::{Letter, StateId};
use crate::support::budget::{Budget, Exhausted};
use crate::support::index::{Id, IdVec};
use crate::support::sorted::distinct;
use naur_runtime::__generator::{Cell, Move, Origin, Subsets};
use std::collections::{BTreeMap, HashMap};

/// If nesting that cannot be pushed goes this deep, it very likely goes on without end.
const MAX_NESTING: usize = 5;

define_id!(
/// What a move pushes.
ContextId);

/// The end of the input.
pub(super) const END: Letter = Letter(0);

pub(super) struct Graph {
    pub(super) states: IdVec<StateId, State>,
    pub(super) starts: Vec<StateId>,
    /// How many holes each context has.
    pub(super) holes: IdVec<ContextId, usize>,
    /// The encoded events that the labels of origins stand for.
    pub(super) lists: HashMap<u32, Vec<u32>>,
}

#[derive(Default)]
pub(super) struct State {
    pub(super) threads: usize,
    pub(super) must_pop: bool,
    pub(super) edges: Vec<Edge>,
}

pub(super) struct Edge {
    pub(super) on: Input,
    pub(super) target: StateId,
    pub(super) push: Option<ContextId>,
    pub(super) origins: Vec<Origin>,
}

pub(super) enum Input {
    Letters(Vec<Letter>),
    Pop(ContextId),
}

impl Graph {
    /// The states that these entries of a program lead to.
    pub(super) fn new(
        program: &ProgramTables,
        entries: std::ops::Range<u32>,
        has_events: bool,
        budget: &mut Budget,
    ) -> Result<Self, Exhausted> {
        let mut subsets = Subsets::new(program.borrow(), has_events);
        let starts = entries.map(|entry| StateId(subsets.start(entry))).collect();
        let mut states: IdVec<StateId, State> = IdVec::default();
        // The states that pop, each with how many contexts it has been tried with.
        let mut popping: Vec<(StateId, usize)> = Vec::new();
        let mut letters = LetterClasses { program, known: HashMap::new() };
        while states.len() < subsets.state_count() {
            while states.len() < subsets.state_count() {
                let id = states.len() as u32;
                if subsets.state_count() >= Cell::MAX_STATES || subsets.nesting(id) > MAX_NESTING {
                    return Err(Exhausted);
                }
                let must_pop = subsets.must_pop(id);
                let edges = if must_pop {
                    Vec::new()
                } else {
                    reads(id, &mut subsets, &mut letters, budget)?
                };
                let id = states.push(State { threads: subsets.thread_count(id), must_pop, edges });
                popping.extend(must_pop.then_some((id, 0)));
            }
            for (state, tried) in &mut popping {
                for context in (*tried..subsets.context_count()).map(ContextId::new) {
                    budget.spend(8 * (1 + states[*state].threads))?;
                    let found = subsets.pop(state.0, context.0);
                    states[*state]
                        .edges
                        .extend(found.map(|found| Edge::new(Input::Pop(context), found)));
                }
                *tried = subsets.context_count();
            }
        }

        let holes = (0..subsets.context_count() as u32).map(|id| subsets.hole_count(id)).collect();
        let mut lists = HashMap::new();
        for state in states.iter().filter(|state| !state.must_pop) {
            for origin in state.edges.iter().flat_map(|edge| &edge.origins) {
                lists.entry(origin.label).or_insert_with(|| subsets.events(origin.label).to_vec());
            }
        }
        Ok(Self { states, starts, holes, lists })
    }
}

impl Edge {
    fn new(on: Input, Move { target, push, origins }: Move) -> Self {
        Self { on, target: StateId(target), push: push.map(ContextId), origins }
    }

    pub(super) fn reads_end(&self) -> bool {
        matches!(&self.on, Input::Letters(letters) if letters.contains(&END))
    }
}

fn reads(
    state: u32,
    subsets: &mut Subsets,
    letters: &mut LetterClasses,
    budget: &mut Budget,
) -> Result<Vec<Edge>, Exhausted> {
    let mut closure = subsets.closure(state).map_err(|_| Exhausted)?;
    let classes = letters.of(distinct(closure.sets().collect()));
    budget.spend(closure.size() * (4 + classes.len()) / 4)?;
    let edge = |class: &Vec<Letter>| {
        let found = subsets.read(state, &mut closure, class[0].0)?;
        Some(Edge::new(Input::Letters(class.clone()), found))
    };
    Ok(classes.iter().filter_map(edge).collect())
}

/// Groups the letters that some sets do not tell apart, so that a state tries only one of each.
struct LetterClasses<'a> {
    program: &'a ProgramTables,
    known: HashMap<Vec<u32>, Vec<Vec<Letter>>>,
}

impl LetterClasses<'_> {
    fn of(&mut self, sets: Vec<u32>) -> &[Vec<Letter>] {
        let program = self.program.borrow();
        self.known.entry(sets).or_insert_with_key(|sets| {
            let mut classes: BTreeMap<Vec<u32>, Vec<Letter>> = BTreeMap::new();
            for letter in 0..self.program.letter_count as u32 {
                let having = sets.iter().copied().filter(|&set| program.has(set, letter));
                classes.entry(having.collect()).or_default().push(Letter(letter));
            }
            classes.remove(&Vec::new());
            classes.into_values().collect()
        })
    }
}
