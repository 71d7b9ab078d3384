//! The tokens that an LR parser can take in each state.
//!
//! A token that a state shifts is sure. One on which it reduces is taken if the state after the
//! reduction takes it, and which state that is depends on the stack. So the token is possible if it
//! is possible in any of those states, and sure if it is sure in all.
//!
//! ```text
//! s ::= "a" m "<" | "b" m "<<";    m ::= "m";
//! ```
//!
//! The state after `"m"` reduces, and then goes to a state that shifts `"<"` or to one that shifts
//! `"<<"`. Both are possible there, and neither is sure.
//!
//! This reads the table and not the grammar, so it also holds where precedence forbids a token.

use super::bounds::Bounds;
use crate::cfg::sets::TerminalSet;
use crate::cfg::{ProductionId, Symbol, TerminalId};
use crate::machine::lr::{Action, Cell, StateId, Table};
use crate::support::graph::Graph;
use crate::support::index::{Id, IdVec};
use crate::support::sorted::distinct;
use naur_runtime::v1::Loops;
use std::collections::BTreeMap;

pub(super) struct LrBounds<'a> {
    table: &'a Table,
    pub(super) of_state: IdVec<StateId, Bounds>,
}

/// A reduction of one state.
struct Reduction {
    /// The tokens on which it is made.
    tokens: TerminalSet,
    /// The states that it can lead to.
    targets: Vec<StateId>,
}

impl<'a> LrBounds<'a> {
    pub(super) fn new(table: &'a Table, loops: Loops) -> Self {
        let predecessors = table.automaton.predecessors();
        let all: TerminalSet = table.automaton.cfg.terminals.ids().collect();
        let moves: IdVec<StateId, _> =
            table.rows.ids().map(|state| moves(table, state, &predecessors)).collect();

        // The sure tokens shrink from all, because right recursion leads a state back to itself, and
        // every stack ends. That would be wrong for a parser that can reduce forever, so there they
        // grow from none.
        let sure = if loops == Loops::None { all } else { TerminalSet::default() };
        let initial = Bounds { sure, possible: TerminalSet::default() };
        let mut of_state = IdVec::filled(initial, moves.len());
        let mut dependents = Graph::filled(Vec::new(), moves.len());
        for (state, (_, reductions)) in moves.entries() {
            for &target in reductions.iter().flat_map(|reduction| &reduction.targets) {
                dependents[target].push(state);
            }
        }
        let mut is_stale = IdVec::filled(true, moves.len());
        while is_stale.contains(&true) {
            for (state, (shifted, reductions)) in moves.entries() {
                if !std::mem::take(&mut is_stale[state]) {
                    continue;
                }
                let mut bounds = Bounds { sure: shifted.clone(), possible: shifted.clone() };
                for Reduction { tokens, targets } in reductions {
                    let after = Bounds::of_any(targets.iter().map(|&target| &of_state[target]));
                    bounds.sure.add_all(&after.sure.intersection(tokens));
                    bounds.possible.add_all(&after.possible.intersection(tokens));
                }
                if bounds != of_state[state] {
                    of_state[state] = bounds;
                    for &dependent in &dependents[state] {
                        is_stale[dependent] = true;
                    }
                }
            }
        }
        Self { table, of_state }
    }

    /// The states in which the parser scans a token: its first states, and those after a shift.
    pub(super) fn scanning_states(&self) -> impl Iterator<Item = StateId> {
        self.table.rows.ids().filter(|&state| self.last_token(state).is_some())
    }

    /// For each token, the bounds after it. The end of the input stands for the start.
    pub(super) fn after_tokens(&self) -> IdVec<TerminalId, Bounds> {
        let mut states = IdVec::filled(Vec::new(), self.table.automaton.cfg.terminals.len());
        for (state, bounds) in self.of_state.entries() {
            if let Some(terminal) = self.last_token(state) {
                states[terminal].push(bounds);
            }
        }
        states.iter().map(|states| Bounds::of_any(states.iter().copied())).collect()
    }

    fn last_token(&self, state: StateId) -> Option<TerminalId> {
        match self.table.automaton.symbol_before(state) {
            None => Some(TerminalId::END),
            Some(symbol) => symbol.terminal().filter(|&terminal| terminal != TerminalId::END),
        }
    }

    /// Whether the parser can take `then` wherever it can take `given`. It can if each state that
    /// is not sure of that treats the two alike.
    pub(super) fn implies(&self, given: TerminalId, then: TerminalId) -> bool {
        self.of_state.entries().all(|(state, bounds)| {
            let row = &self.table.rows[state];
            !bounds.possible.contains(given)
                || bounds.sure.contains(then)
                || row.cell(given) == row.cell(then)
        })
    }
}

/// The tokens that a state shifts, and its reductions.
fn moves(
    table: &Table,
    state: StateId,
    predecessors: &Graph<StateId>,
) -> (TerminalSet, Vec<Reduction>) {
    let row = &table.rows[state];
    let mut shifted = TerminalSet::default();
    let mut reduced: BTreeMap<ProductionId, TerminalSet> = BTreeMap::new();
    for (terminal, cell) in &row.cells {
        let actions = match cell {
            Cell::Only(action) => std::slice::from_ref(action),
            Cell::Conflict(conflict) => &table.conflicts[*conflict].actions,
            Cell::Forbidden => &[],
        };
        for &action in actions {
            match action {
                Action::Shift(_) | Action::Accept => shifted.insert(*terminal),
                Action::Reduce(production) => {
                    reduced.entry(production).or_default().insert(*terminal)
                }
            };
        }
    }
    if let Some(default) = row.default {
        let listed: TerminalSet = row.cells.iter().map(|&(terminal, _)| terminal).collect();
        let all = (0..table.automaton.cfg.terminals.len()).map(TerminalId::new);
        reduced.entry(default).or_default().extend(all.filter(|&other| !listed.contains(other)));
    }
    let reduction = |(production, tokens)| Reduction {
        tokens,
        targets: targets(table, state, production, predecessors),
    };
    (shifted, reduced.into_iter().map(reduction).collect())
}

fn targets(
    table: &Table,
    state: StateId,
    production: ProductionId,
    predecessors: &Graph<StateId>,
) -> Vec<StateId> {
    let production = &table.automaton.cfg.productions[production];
    let mut uncovered = vec![state];
    for _ in &production.symbols {
        uncovered =
            distinct(uncovered.iter().flat_map(|&state| &predecessors[state]).copied().collect());
    }
    let goto =
        |&state: &StateId| table.automaton.states[state].after(Symbol::Rule(production.rule));
    distinct(uncovered.iter().filter_map(goto).collect())
}
