//! Joins the groups of conflicts that are one mistake.
//!
//! With `word ::= letter+`, there is a group for each alternative of `letter` that could be shifted.
//! All of them go on with the same item, `letter+ ::= letter+ • letter`. Likewise, `letter` and `hex`
//! have a group for each character that both could reduce.

use super::group::{Group, as_written};
use super::owner::Owners;
use crate::cfg::sets::TerminalSet;
use crate::cfg::{RuleId, Symbol};
use crate::machine::lr::Item;
use indexmap::IndexMap;
use indexmap::map::Entry;

/// What an action does, in the author's terms.
#[derive(Eq, Hash, PartialEq)]
enum Purpose {
    Item(Item),
    /// Reducing one terminal within this rule.
    Terminal(RuleId),
}

pub(super) fn merge(groups: Vec<Group>, owners: &Owners) -> Vec<Group> {
    let mut merged: IndexMap<_, (Group, bool)> = IndexMap::new();
    for group in groups {
        match merged.entry([group.rival, group.reduction].map(|it| purpose(it, &group, owners))) {
            Entry::Vacant(entry) => drop(entry.insert((group, false))),
            Entry::Occupied(entry) => {
                let (first, has_several) = entry.into_mut();
                *has_several = true;
                for terminal in group.terminals {
                    if !first.terminals.contains(&terminal) {
                        first.terminals.push(terminal);
                    }
                }
            }
        }
    }
    let finish = |(mut group, has_several): (Group, bool)| {
        if has_several && !owners.automaton.rest(group.rival).is_empty() {
            group.common_shift = common_shift(&group, owners);
        }
        group
    };
    merged.into_values().map(finish).collect()
}

fn purpose(item: Item, group: &Group, owners: &Owners) -> Purpose {
    let Owners { automaton, first, .. } = owners;
    let (state, next) = (group.states[0], group.terminals[0]);
    match (item.dot, &automaton.cfg.productions[item.production].symbols[..]) {
        (0, [_, ..]) => {
            let continued = automaton.awaiting(state, next, first).next();
            Purpose::Item(as_written(continued.unwrap_or(item), &automaton.cfg))
        }
        (1, [Symbol::Terminal(_)]) => Purpose::Terminal(owners.named_rule(state, item, next)),
        _ => Purpose::Item(as_written(item, &automaton.cfg)),
    }
}

/// The outermost item of the group's first state that can go on with each of its terminals.
fn common_shift(group: &Group, owners: &Owners) -> Option<Item> {
    let Owners { automaton, first, .. } = owners;
    let items = automaton.closure(&automaton.states[group.states[0]].kernel);
    items.into_iter().find(|&item| {
        let mut beginnings = TerminalSet::default();
        first.add(automaton.rest(item), &mut beginnings);
        owners.is_in_grammar(automaton.cfg.productions[item.production].rule)
            && group.terminals.iter().all(|&terminal| beginnings.contains(terminal))
    })
}
