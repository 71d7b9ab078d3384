//! Runs an LR table on a few tokens, to learn what it can take.

use crate::cfg::{Lowered, Symbol, TerminalId};
use crate::machine::lr::{Action, Cell, StateId, Table};
use crate::support::budget::{Budget, Exhausted};
use crate::support::index::IdVec;
use std::collections::{HashSet, VecDeque};

/// The stacks of all parses of some tokens.
#[derive(Clone)]
pub(super) struct Probe<'a> {
    table: &'a Table,
    lowered: &'a Lowered,
    stacks: Vec<Vec<StateId>>,
}

impl<'a> Probe<'a> {
    pub(super) fn new(table: &'a Table, lowered: &'a Lowered) -> Self {
        Self { table, lowered, stacks: vec![vec![StateId(0)]] }
    }

    /// The parser after one more token, if it can take that.
    pub(super) fn after(
        &self,
        terminal: TerminalId,
        budget: &mut Budget,
    ) -> Result<Option<Self>, Exhausted> {
        // Every use of a token takes its touching twin.
        let twins = self.lowered.adjacent.iter().find(|twins| twins.spaced == terminal);
        let terminal = twins.map_or(terminal, |twins| twins.touching);
        let automaton = &self.table.automaton;
        let mut stacks = Vec::new();
        let mut pending = self.stacks.clone();
        let mut seen = HashSet::new();
        while let Some(stack) = pending.pop() {
            budget.spend(1 + stack.len() / 8)?;
            for action in self.actions(stack[stack.len() - 1], terminal) {
                let mut stack = stack.clone();
                match action {
                    Action::Shift(state) => {
                        stack.push(state);
                        stacks.push(stack);
                    }
                    Action::Reduce(production) => {
                        let production = &automaton.cfg.productions[production];
                        stack.truncate(stack.len() - production.symbols.len());
                        let below = &automaton.states[stack[stack.len() - 1]];
                        stack.extend(below.after(Symbol::Rule(production.rule)));
                        pending.extend(seen.insert(stack.clone()).then_some(stack));
                    }
                    Action::Accept => {}
                }
            }
        }
        Ok((!stacks.is_empty()).then_some(Self { stacks, ..*self }))
    }

    fn actions(&self, state: StateId, terminal: TerminalId) -> Vec<Action> {
        let row = &self.table.rows[state];
        match row.cell(terminal) {
            None => row.default.map(Action::Reduce).into_iter().collect(),
            Some(Cell::Only(action)) => vec![action],
            Some(Cell::Conflict(conflict)) => self.table.conflicts[conflict].actions.clone(),
            Some(Cell::Forbidden) => Vec::new(),
        }
    }
}

/// Each state that the first start rule leads to, with the fewest symbols that reach it. The nearest
/// come first.
pub(super) fn paths(table: &Table) -> Vec<(StateId, Vec<Symbol>)> {
    let states = &table.automaton.states;
    let mut is_seen = IdVec::filled(false, states.len());
    let mut paths = Vec::new();
    let mut open = VecDeque::from([(StateId(0), Vec::new())]);
    while let Some((state, path)) = open.pop_front() {
        for &(symbol, target) in &states[state].transitions {
            if path.len() < MAX_PATH && !std::mem::replace(&mut is_seen[target], true) {
                open.push_back((target, [&path[..], &[symbol]].concat()));
            }
        }
        paths.push((state, path));
    }
    paths
}

/// Nobody would read a longer example.
const MAX_PATH: usize = 30;
