//! The action and goto tables of an LR or GLR parser.

use super::decisions::Encoding;
use super::shortcuts::ShortcutTables;
use super::spans::move_spans;
use crate::cfg::Symbol;
use crate::machine::lookahead::Decision;
use crate::machine::lr::rewrite::Rewritten;
use crate::machine::lr::{Action, Cell, ContestedCell, Table};
use crate::machine::pack::{PackedRows, RowId, SparseRow};
use crate::machine::scheme::Step;
use crate::support::index::IdVec;
use naur_runtime::v1::{self, Loops};
use std::collections::HashMap;

#[derive(Clone, Debug)]
pub struct LrTables {
    pub actions: PackedRows,
    pub gotos: PackedRows,
    /// The rule and the length of each production.
    pub productions: Vec<u32>,
    /// For each distinct conflict: the entry that settles it, the number of actions, the actions,
    /// and whether its closing keeps the longest tree, if it has one.
    /// After those come the lists of spans.
    pub forks: Vec<u32>,
    pub token_count: u32,
    pub loops: Loops,
    /// For each state, the scanner's context. It is empty if the scanner needs none.
    pub contexts: Vec<u32>,
    /// Only the table that parses has these.
    pub shortcuts: Option<ShortcutTables>,
}

impl LrTables {
    pub(crate) fn new(table: &Table, loops: Loops) -> Self {
        let cfg = &table.automaton.cfg;
        let fail = v1::Action::Fail.encode();
        let mut rows: IdVec<RowId, SparseRow> =
            IdVec::filled(SparseRow::uniform(fail), table.rows.len());
        let mut forks = Vec::new();
        let mut fork_offsets = HashMap::new();
        for (state, row) in table.rows.entries() {
            let mut cells = Vec::with_capacity(row.cells.len());
            for &(terminal, cell) in &row.cells {
                let value = match cell {
                    Cell::Only(action) => encode(action),
                    Cell::Forbidden => fail,
                    Cell::Conflict(id) => {
                        let conflict = &table.conflicts[id];
                        let ContestedCell { actions, decision, is_greedy, closing, .. } = conflict;
                        let key = (actions, decision, is_greedy, closing);
                        let offset = fork_offsets
                            .entry(key)
                            .or_insert_with(|| add_fork(conflict, &mut forks, &mut rows));
                        v1::Action::Fork(*offset).encode()
                    }
                };
                cells.push((terminal.0, value));
            }
            let default = row.default.map(Action::Reduce).map_or(fail, encode);
            rows[RowId(state.0)] = SparseRow { cells, default };
        }
        move_spans(&mut rows, &mut forks);
        let productions = cfg
            .productions
            .iter()
            .flat_map(|production| [production.rule.0, production.symbols.len() as u32]);
        Self {
            actions: PackedRows::new(&rows),
            gotos: PackedRows::new(&goto_rows(table)),
            productions: productions.collect(),
            forks,
            token_count: cfg.terminals.len() as u32,
            loops,
            contexts: Vec::new(),
            shortcuts: None,
        }
    }

    pub fn borrow(&self) -> v1::LrTables<'_> {
        let Self { actions, gotos, productions, forks, token_count, loops, contexts, shortcuts } =
            self;
        let tables = v1::LrTables::new(
            actions.borrow(),
            gotos.borrow(),
            productions,
            forks,
            *token_count,
            *loops,
        )
        .with_contexts(contexts);
        shortcuts.as_ref().map_or(tables, |it| tables.with_shortcuts(it.borrow()))
    }
}

fn encode(action: Action) -> u32 {
    match action {
        Action::Shift(state) => v1::Action::Shift(v1::State(state.0)).encode(),
        Action::Reduce(production) => v1::Action::Reduce(v1::Production(production.0)).encode(),
        Action::Accept => v1::Action::Accept.encode(),
    }
}

/// Appends a conflict to `forks`, and returns its offset there.
fn add_fork(
    conflict: &ContestedCell,
    forks: &mut Vec<u32>,
    rows: &mut IdVec<RowId, SparseRow>,
) -> u32 {
    let fail = v1::Action::Fail.encode();
    let peek = |RowId(row)| v1::Action::Peek(row).encode();
    let settled = match &conflict.decision {
        // A decision is always encoded as a peek, even if every token gives the same action.
        Some(Decision::Take(action)) => peek(rows.push(SparseRow::uniform(encode(*action)))),
        Some(decision) => Encoding { take: &encode, peek, fail }.entry(decision, rows),
        None if conflict.is_greedy => encode(conflict.actions[0]),
        None => conflict.closing.map_or(fail, |it| encode(Action::Reduce(it.production))),
    };
    let offset = forks.len() as u32;
    forks.extend([settled, conflict.actions.len() as u32]);
    forks.extend(conflict.actions.iter().copied().map(encode));
    forks.extend(conflict.closing.map(|closing| u32::from(closing.keeps_longest_tree)));
    offset
}

/// A row for each rule, which maps a state to its goto. The commonest target is the default.
pub fn goto_rows(table: &Table) -> IdVec<RowId, SparseRow> {
    let rule_count = table.automaton.cfg.rules.len();
    let mut rows: IdVec<RowId, SparseRow> = IdVec::filled(SparseRow::uniform(0), rule_count);
    let mut arrivals = vec![0usize; table.rows.len()];
    for (id, state) in table.automaton.states.entries() {
        let (_, gotos) = state.shifts_and_gotos();
        for &(symbol, target) in gotos {
            if let Symbol::Rule(rule) = symbol {
                rows[RowId(rule.0)].cells.push((id.0, target.0));
                arrivals[target.0 as usize] += 1;
            }
        }
    }
    for SparseRow { cells, default } in rows.iter_mut() {
        let targets = cells.iter().map(|&(_, target)| target);
        *default = targets.max_by_key(|&target| arrivals[target as usize]).unwrap_or(0);
        cells.retain(|&(_, target)| target != *default);
    }
    rows
}

/// The tables for a rewritten grammar, and the steps that turn each of its reductions into those of
/// the grammar as written.
#[derive(Clone, Debug)]
pub struct RewrittenTables {
    pub lr: LrTables,
    pub bounds: Vec<u32>,
    pub steps: Vec<u32>,
}

impl RewrittenTables {
    pub(crate) fn new(rewritten: &Rewritten) -> Self {
        let mut bounds = vec![0];
        let mut steps = Vec::new();
        for recipe in rewritten.recipes.iter() {
            steps.extend(recipe.iter().map(|step| match step {
                Step::Reduce(production) => production.0 + 1,
                Step::Token(_) | Step::Call(_) => v1::Rewritten::CHILD,
            }));
            bounds.push(steps.len() as u32);
        }
        Self { lr: LrTables::new(&rewritten.table, Loops::None), bounds, steps }
    }

    pub fn borrow(&self) -> v1::Rewritten<'_> {
        v1::Rewritten::new(self.lr.borrow(), &self.bounds, &self.steps)
    }
}
