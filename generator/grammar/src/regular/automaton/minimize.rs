//! Minimises a DFA by partition refinement (Hopcroft, "An n log n algorithm for minimizing states
//! in a finite automaton", 1971).
//!
//! The states start in one block for each outcome. Each block then serves as a *splitter*: for each
//! letter, the states that lead into it on that letter are separated from the rest of their blocks.
//! The blocks that remain are the states of the result.
//!
//! The DFA for `ab|cb` has the blocks {start, `a`, `c`} and {`ab`, `cb`}. The letter `b` leads into
//! the second from `a` and `c` only, so the start is split off. Nothing else splits: three states
//! remain.
//!
//! As in Béal and Crochemore's "Minimizing incomplete automata", every initial block is a splitter,
//! so missing edges need no dead state.

use super::dfa::{Dfa, Letter, State, StateId};
use crate::define_id;
use crate::support::index::{Id, IdVec};
use crate::support::sorted::grouped;

define_id!(BlockId);

impl<O: Clone + Ord> Dfa<O> {
    /// The smallest automaton with the same outcomes, numbered breadth first. Each of its states
    /// except the start can reach an outcome.
    pub fn minimize(&self) -> Self {
        let mut incoming: IdVec<StateId, Vec<_>> = IdVec::filled(Vec::new(), self.states.len());
        let mut letter_count = 0;
        for (source, state) in self.states.entries() {
            for &(letter, target) in &state.edges {
                incoming[target].push((letter, source));
            }
            if let Some(&(Letter(last), _)) = state.edges.last() {
                letter_count = letter_count.max(last + 1);
            }
        }
        let live = self.live_states(&incoming);
        let outcomes =
            self.states.ids().filter(|&id| live[id]).map(|id| (&self.states[id].outcome, id));
        let by_outcome = grouped(outcomes.collect()).into_iter().map(|(_, states)| states);
        let mut partition = Partition::new(self.states.len(), by_outcome);

        // A split appends its smaller half, so walking the blocks in order is the work list.
        let mut sources: IdVec<Letter, Vec<_>> = IdVec::filled(Vec::new(), letter_count as usize);
        let mut splitter = 0;
        let mut letters = Vec::new();
        while splitter < partition.blocks.len() {
            for &state in partition.members(BlockId::new(splitter)) {
                for &(letter, source) in &incoming[state] {
                    let sources = &mut sources[letter];
                    if sources.is_empty() {
                        letters.push(letter);
                    }
                    sources.push(source);
                }
            }
            for letter in letters.drain(..) {
                partition.split(&sources[letter]);
                sources[letter].clear();
            }
            splitter += 1;
        }
        self.quotient(&partition, &live)
    }

    /// The states from which an outcome can be reached.
    fn live_states(
        &self,
        incoming: &IdVec<StateId, Vec<(Letter, StateId)>>,
    ) -> IdVec<StateId, bool> {
        let mut live: IdVec<_, _> =
            self.states.iter().map(|state| state.outcome.is_some()).collect();
        let mut pending: Vec<_> = self.states.ids().filter(|&state| live[state]).collect();
        while let Some(state) = pending.pop() {
            for &(_, source) in &incoming[state] {
                if !live[source] {
                    live[source] = true;
                    pending.push(source);
                }
            }
        }
        live
    }

    /// The automaton with one state for each block.
    fn quotient(&self, partition: &Partition, live: &IdVec<StateId, bool>) -> Self {
        let mut numbers = IdVec::filled(None, partition.blocks.len());
        if live[StateId::START] {
            numbers[partition.block_of[StateId::START]] = Some(StateId::START);
        }
        let mut representatives = IdVec::from(vec![StateId::START]);
        let mut states = IdVec::default();
        while let Some(&representative) = representatives.get(states.len()) {
            let State { edges, outcome } = &self.states[representative];
            let edges =
                edges.iter().filter(|&&(_, target)| live[target]).map(|&(letter, target)| {
                    let number = &mut numbers[partition.block_of[target]];
                    (letter, *number.get_or_insert_with(|| representatives.push(target)))
                });
            states.push(State { edges: edges.collect(), outcome: outcome.clone() });
        }
        Self { states }
    }
}

struct Partition {
    /// Each block's states lie side by side.
    order: Vec<StateId>,
    position: IdVec<StateId, usize>,
    block_of: IdVec<StateId, BlockId>,
    blocks: IdVec<BlockId, Block>,
}

#[derive(Clone, Copy)]
struct Block {
    start: usize,
    end: usize,
    /// How many states at its start are about to be split off.
    marked: usize,
}

impl Partition {
    fn new(state_count: usize, groups: impl Iterator<Item = Vec<StateId>>) -> Self {
        let mut partition = Self {
            order: Vec::new(),
            position: IdVec::filled(0, state_count),
            block_of: IdVec::filled(BlockId(0), state_count),
            blocks: IdVec::default(),
        };
        for group in groups {
            let start = partition.order.len();
            let block = partition.blocks.push(Block { start, end: start + group.len(), marked: 0 });
            for state in group {
                partition.position[state] = partition.order.len();
                partition.block_of[state] = block;
                partition.order.push(state);
            }
        }
        partition
    }

    fn members(&self, block: BlockId) -> &[StateId] {
        &self.order[self.blocks[block].start..self.blocks[block].end]
    }

    /// Separates `states`, which must be distinct, from the other states of their blocks.
    fn split(&mut self, states: &[StateId]) {
        let mut touched = Vec::new();
        for &state in states {
            let block = &mut self.blocks[self.block_of[state]];
            if block.marked == 0 {
                touched.push(self.block_of[state]);
            }
            let from = self.position[state];
            let to = block.start + block.marked;
            block.marked += 1;
            if from != to {
                self.position[self.order[to]] = from;
                self.position[state] = to;
                self.order.swap(from, to);
            }
        }
        for id in touched {
            let block = &mut self.blocks[id];
            let middle = block.start + std::mem::take(&mut block.marked);
            if middle == block.end {
                continue;
            }
            let mut smaller = *block;
            if middle - block.start <= block.end - middle {
                smaller.end = middle;
                block.start = middle;
            } else {
                smaller.start = middle;
                block.end = middle;
            }
            let new = self.blocks.push(smaller);
            for &state in &self.order[smaller.start..smaller.end] {
                self.block_of[state] = new;
            }
        }
    }
}
