//! Turns an LALR(1) table with conflicts into an LR(k) table, by lane tracing.
//!
//! States are split, and more tokens are looked at, only where a conflict calls for it. This file
//! says what the places and sources of an LR automaton are, and how its states are copied;
//! `machine::lookahead` has the method and examples.

use super::automaton::{Automaton, Item, State, StateId};
use super::table::{Action, ContestedCell, Defaults, Ruling, Table};
use crate::cfg::sets::{First, TerminalSet};
use crate::cfg::{Cfg, RuleId, Symbol};
use crate::machine::lookahead::{self, Contexts, Decision, Fork, LaneId, Traceable, WordSet};
use crate::support::budget::{Budget, Exhausted};
use crate::support::index::IdVec;
use crate::syntax::LrType;
use std::cell::OnceCell;
use std::collections::HashMap;

/// A deterministic table, and the lookahead it takes.
pub struct Refined {
    pub table: Table,
    pub(crate) k: usize,
}

/// Settles the conflicts of an LALR(1) table. Returns `None` if the grammar is not LR(`max_k`).
pub fn refine(
    table: &Table,
    max_k: usize,
    budget: &mut Budget,
) -> Result<Option<Refined>, Exhausted> {
    let traced = for_one_token(table, budget)?;
    if traced.table.conflicts.is_empty() {
        return Ok(Some(Refined { table: traced.table, k: 1 }));
    }
    let Some(settled) = lookahead::settle(&traced, max_k, budget)? else { return Ok(None) };
    let mut table = settled.split.unwrap_or(traced).table;
    for (conflict, decision) in table.conflicts.iter_mut().zip(settled.decisions) {
        decide(conflict, &decision);
    }
    Ok(Some(Refined { table, k: settled.k }))
}

/// Spares a general parser the forks that a second token settles.
pub(crate) fn decide_by_two_tokens(table: &mut Table, budget: &mut Budget) {
    // A fork has room for one way past it.
    let is_open = |conflict: &ContestedCell| !conflict.is_greedy && conflict.closing.is_none();
    if !table.conflicts.iter().any(is_open) {
        return;
    }
    let decisions = lookahead::settle_some(&TracedTable::new(table.clone()), budget);
    for (conflict, decision) in table.conflicts.iter_mut().zip(decisions.unwrap_or_default()) {
        if let Some(decision) = decision
            && is_open(conflict)
        {
            decide(conflict, &decision);
        }
    }
}

fn decide(conflict: &mut ContestedCell, decision: &Decision<usize>) {
    conflict.decision =
        Some(decision.after(conflict.terminal).map(&|option| conflict.actions[option]));
}

/// The table in which precedence has been applied as the grammar's `LrType` asks.
///
/// LALR(1) merges states, so a reduction may seem to compete with a shift in a context where the
/// token cannot follow it. Precedence then removes a shift that nothing was wrong with:
///
/// ```text
/// %left "x";   s ::= "(" t "x" | "[" t "]";   t ::= "x" | "x" "x";
/// ```
///
/// After `"[" "x"`, the parser reduces before `"x"` only because it must after `"(" "x"`. Splitting
/// the states by whether the token can follow gives the actions of canonical LR(1), like IELR(1).
pub(crate) fn ruled_table(
    automaton: Automaton,
    defaults: Defaults,
    budget: &mut Budget,
) -> Result<Table, Exhausted> {
    let mut table = Table::new(automaton, defaults);
    if table.automaton.cfg.lr_type == LrType::Lalr || table.by_precedence.is_empty() {
        return Ok(table);
    }
    // Without its rulings, the table leaves each copy of a state to make its own.
    let rulings = std::mem::take(&mut table.by_precedence);
    let traced = TracedTable::new(table);
    let automaton = &traced.table.automaton;
    let first = First::new(&automaton.cfg);
    let fork = |&Ruling { state, terminal, production }: &Ruling| {
        let source = |item| (traced.place(state, item), automaton.rest(item));
        let reducing = vec![source(automaton.final_item(production))];
        let shifting = automaton.awaiting(state, terminal, &first).map(source).collect();
        Fork { terminals: [terminal].into_iter().collect(), options: vec![reducing, shifting] }
    };
    let forks: Vec<_> = rulings.iter().map(fork).collect();
    Ok(lookahead::split_for_one_token(&traced, &forks, budget)?.table)
}

/// The table in which an action competes for a cell only where canonical LR(1) has it, so that
/// settling a conflict in one context removes nothing from another.
pub(crate) fn split_at_conflicts(table: &Table, budget: &mut Budget) -> Result<Table, Exhausted> {
    let traced = TracedTable::new(table.clone());
    Ok(lookahead::split_for_one_token(&traced, &traced.forks(), budget)?.table)
}

/// Splits each of these states by which of its tokens can come next.
pub(crate) fn split_by_followers(
    table: &Table,
    states: Vec<(StateId, TerminalSet)>,
    budget: &mut Budget,
) -> Result<Table, Exhausted> {
    let traced = TracedTable::new(table.clone());
    let automaton = &traced.table.automaton;
    let fork = |(state, terminals): (StateId, _)| {
        let kernel = automaton.states[state].kernel.iter();
        let sources: Vec<_> =
            kernel.map(|&item| (traced.place(state, item), automaton.rest(item))).collect();
        // Two equal options clash on every token, so each of the tokens tells contexts apart.
        Fork { terminals, options: vec![sources.clone(), sources] }
    };
    let forks: Vec<_> = states.into_iter().map(fork).collect();
    Ok(lookahead::split_for_one_token(&traced, &forks, budget)?.table)
}

/// The table without the conflicts that come only from merging states.
#[cfg(feature = "tools")]
pub fn split_states(table: &Table, budget: &mut Budget) -> Result<Table, Exhausted> {
    for_one_token(table, budget).map(|traced| traced.table)
}

/// Splits the states that LR(1) would keep apart, where that removes a conflict.
fn for_one_token(table: &Table, budget: &mut Budget) -> Result<TracedTable, Exhausted> {
    let mut traced = TracedTable::new(table.clone());
    // Merging states never causes a shift/reduce conflict, so only the reductions are traced.
    let mut forks = traced.forks();
    for (fork, conflict) in forks.iter_mut().zip(table.conflicts.iter()) {
        if !matches!(conflict.actions[0], Action::Reduce(_)) {
            fork.options.remove(0);
        }
    }
    forks.retain(|fork| fork.options.len() > 1);
    if !forks.is_empty() {
        traced = lookahead::split_for_one_token(&traced, &forks, budget)?;
    }
    Ok(traced)
}

#[derive(Clone, Copy, Eq, Hash, PartialEq)]
enum Place {
    /// An item whose dot is past its start.
    Kernel(StateId, Item),
    /// All the items of a rule that a state predicts.
    Predicted(StateId, RuleId),
}

/// A table, with the indices that tracing backwards through it needs.
struct TracedTable {
    table: Table,
    predecessors: IdVec<StateId, Vec<StateId>>,
    /// For each state, its items by the symbol after their dot.
    waiting: IdVec<StateId, OnceCell<HashMap<Symbol, Vec<Item>>>>,
}

impl TracedTable {
    fn new(table: Table) -> Self {
        let predecessors = table.automaton.predecessors();
        Self { waiting: IdVec::filled(OnceCell::new(), predecessors.len()), predecessors, table }
    }

    fn place(&self, state: StateId, item: Item) -> Place {
        match item.dot {
            0 => Place::Predicted(state, self.cfg().productions[item.production].rule),
            _ => Place::Kernel(state, item),
        }
    }

    /// The items of a state that have `symbol` after the dot, each with the symbols from there on.
    fn waiting(&self, state: StateId, symbol: Symbol) -> impl Iterator<Item = (Place, &[Symbol])> {
        let automaton = &self.table.automaton;
        let waiting = self.waiting[state].get_or_init(|| {
            let mut waiting: HashMap<_, Vec<_>> = HashMap::new();
            for item in automaton.closure(&automaton.states[state].kernel) {
                if let Some(&next) = automaton.rest(item).first() {
                    waiting.entry(next).or_default().push(item);
                }
            }
            waiting
        });
        waiting
            .get(&symbol)
            .into_iter()
            .flatten()
            .map(move |&item| (self.place(state, item), automaton.rest(item)))
    }

    fn fork(&self, conflict: &ContestedCell) -> Fork<'_, Place> {
        let option = |action: &Action| match *action {
            Action::Reduce(production) => {
                let item = self.table.automaton.final_item(production);
                vec![(self.place(conflict.state, item), &[][..])]
            }
            Action::Shift(_) | Action::Accept => {
                self.waiting(conflict.state, Symbol::Terminal(conflict.terminal)).collect()
            }
        };
        Fork {
            terminals: [conflict.terminal].into_iter().collect(),
            options: conflict.actions.iter().map(option).collect(),
        }
    }
}

impl Traceable for TracedTable {
    type Place = Place;

    const SPLIT_COPIES_RULES: bool = false;

    fn cfg(&self) -> &Cfg {
        &self.table.automaton.cfg
    }

    fn forks(&self) -> Vec<Fork<'_, Place>> {
        self.table.conflicts.iter().map(|conflict| self.fork(conflict)).collect()
    }

    fn sources(&self, place: Place) -> Vec<(Place, &[Symbol])> {
        match place {
            Place::Kernel(state, item) => {
                let before = item.previous();
                self.predecessors[state]
                    .iter()
                    .map(|&state| (self.place(state, before), &[][..]))
                    .collect()
            }
            Place::Predicted(state, rule) => self
                .waiting(state, Symbol::Rule(rule))
                .map(|(place, rest)| (place, &rest[1..]))
                .collect(),
        }
    }

    fn split(&self, contexts: &Contexts<Place>, budget: &mut Budget) -> Result<Self, Exhausted> {
        let old = &self.table.automaton;
        // For each old state, the lanes through its kernel items and through its predicted rules.
        let mut kernels: IdVec<StateId, Vec<(Item, LaneId)>> =
            IdVec::filled(Vec::new(), old.states.len());
        let mut predicted: IdVec<StateId, Vec<LaneId>> =
            IdVec::filled(Vec::new(), old.states.len());
        for &(place, lane) in &contexts.places {
            match place {
                Place::Kernel(state, item) => kernels[state].push((item, lane)),
                Place::Predicted(state, _) => predicted[state].push(lane),
            }
        }

        // A new state is an old one, its core, with a context for each lane through its kernel.
        let mut keys: IdVec<StateId, (StateId, Vec<WordSet>)> =
            old.states.ids().take(old.cfg.starts.len()).map(|id| (id, Vec::new())).collect();
        let mut ids: HashMap<(StateId, Vec<WordSet>), StateId> = HashMap::new();
        let mut states: IdVec<StateId, State> = IdVec::default();
        while let Some((core, inherited)) = keys.get(states.len()).cloned() {
            let mut known: HashMap<LaneId, WordSet> =
                kernels[core].iter().map(|&(_, lane)| lane).zip(inherited).collect();
            close_contexts(&mut known, &predicted[core], contexts, budget)?;
            let mut state = old.states[core].clone();
            for (_, target) in &mut state.transitions {
                budget.spend(1 + 2 * kernels[*target].len())?;
                // A kernel item inherits unchanged from every predecessor, so any supply will do.
                let context = |&(item, lane): &(Item, LaneId)| {
                    let before = contexts.lane(self.place(core, item.previous()));
                    contexts.supplies(lane)[0].given(before.and_then(|before| known.get(&before)))
                };
                let key = (*target, kernels[*target].iter().map(context).collect());
                *target = *ids.entry(key).or_insert_with_key(|key| keys.push(key.clone()));
            }
            states.push(state);
        }
        let cores = keys.iter().map(|&(core, _)| core).collect();
        Ok(Self::new(self.table.split(Automaton { cfg: old.cfg.clone(), states }, &cores)))
    }
}

/// Extends the contexts of a state's kernel items to the rules that the state predicts.
fn close_contexts(
    known: &mut HashMap<LaneId, WordSet>,
    predicted: &[LaneId],
    contexts: &Contexts<Place>,
    budget: &mut Budget,
) -> Result<(), Exhausted> {
    let mut changed = true;
    while changed {
        changed = false;
        for &lane in predicted.iter().rev() {
            for supply in contexts.supplies(lane) {
                budget.spend(2)?;
                let given = supply.given(supply.lane.and_then(|source| known.get(&source)));
                changed |= known.entry(lane).or_default().add_all(&given);
            }
        }
    }
    Ok(())
}
