//! Gathers the conflicts of a table by the pair of items that compete, so that a mistake which
//! shows in many states and on many tokens is reported once.

use crate::cfg::{Cfg, Symbol, TerminalId};
use crate::machine::lr::{Action, Automaton, ContestedCell, Item, StateId, Table};
use crate::syntax::ConflictKind;
use indexmap::IndexMap;
use std::cmp::Reverse;

/// The conflicts between the same two items, in whatever state.
pub(super) struct Group {
    /// The item of the shift, or of the earlier reduction.
    pub(super) rival: Item,
    pub(super) reduction: Item,
    pub(super) terminals: Vec<TerminalId>,
    /// The states that have the conflict on the first of the terminals.
    pub(super) states: Vec<StateId>,
    /// For groups that were merged, an item that all their shifts begin.
    pub(super) common_shift: Option<Item>,
}

impl Group {
    pub(super) fn kind(&self, automaton: &Automaton) -> ConflictKind {
        if automaton.rest(self.rival).is_empty() {
            ConflictKind::ReduceReduce
        } else {
            ConflictKind::ShiftReduce
        }
    }

    /// The two actions, in words.
    pub(super) fn actions(&self, cfg: &Cfg) -> [String; 2] {
        let [first, second] = [self.common_shift.unwrap_or(self.rival), self.reduction].map(
            |Item { production, dot }| {
                let dot = dot as usize;
                match cfg.productions[production].symbols.get(dot) {
                    Some(Symbol::Terminal(TerminalId::END)) => "accept".to_owned(),
                    Some(_) => format!("shift in `{}`", cfg.show(production, Some(dot))),
                    None => format!("reduce by `{}`", cfg.show(production, None)),
                }
            },
        );
        if as_written(self.rival, cfg) == as_written(self.reduction, cfg) {
            return [first + " for one outcome of a later test", second + " for another"];
        }
        [first, second]
    }
}

/// The item of the author's production, of which conditions may have made several.
pub(super) fn as_written(item: Item, cfg: &Cfg) -> Item {
    Item { production: cfg.source(item.production), ..item }
}

/// The groups, in the order in which the table first shows them.
pub(super) fn groups(table: &Table) -> Vec<Group> {
    let cfg = &table.automaton.cfg;
    let mut groups = IndexMap::new();
    for cell in table.conflicts.iter() {
        let items: Vec<_> = cell
            .actions
            .iter()
            .filter_map(|&action| item_of(action, cell, &table.automaton))
            .collect();
        let rival = items[0];
        for &reduction in &items[1..] {
            let group = groups
                .entry([rival, reduction].map(|item| as_written(item, cfg)))
                .or_insert_with(|| Group {
                    rival,
                    reduction,
                    terminals: Vec::new(),
                    states: Vec::new(),
                    common_shift: None,
                });
            if !group.terminals.contains(&cell.terminal) {
                group.terminals.push(cell.terminal);
            }
            if group.terminals[0] == cell.terminal
                && (group.rival, group.reduction) == (rival, reduction)
            {
                group.states.push(cell.state);
            }
        }
    }
    groups.into_values().collect()
}

/// The item that calls for an action. Of several that shift, it is the one that has read the most.
fn item_of(action: Action, cell: &ContestedCell, automaton: &Automaton) -> Option<Item> {
    if let Action::Reduce(production) = action {
        return Some(automaton.final_item(production));
    }
    let target = automaton.states[cell.state].after(Symbol::Terminal(cell.terminal))?;
    let kernel = &automaton.states[target].kernel;
    let furthest = kernel.iter().max_by_key(|item| (item.dot, Reverse(item.production)))?;
    Some(furthest.previous())
}
