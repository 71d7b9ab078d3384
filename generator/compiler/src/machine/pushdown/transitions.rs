//! Reads the moves of an automaton back from its tables, so that they can be written as code.

use super::automata::Automaton;
use super::graph::ContextId;
use super::tables::{Column, PushdownTables};
use crate::define_id;
use crate::options::Options;
use crate::regular::automaton::StateId;
use crate::support::index::Id;
use naur_runtime::__generator::{Action, Cell, Event};

define_id!(ActionId);
define_id!(
    /// A list of events.
    ListId
);

#[derive(Clone, Copy, Debug, Eq, Hash, PartialEq)]
pub struct Transition {
    pub target: StateId,
    pub push: Option<ContextId>,
    /// Its action, if it reports something or changes the threads.
    pub report: Option<ActionId>,
    /// Whether one report serves for a whole run of its characters.
    pub repeats: bool,
}

/// An automaton with more states than this would take seconds to compile as code.
const MAX_CODED_STATES: usize = 256;

impl Automaton {
    /// Its tables if it can be written as code, and otherwise why not.
    pub fn for_code(&self, options: &Options) -> Result<&PushdownTables, &'static str> {
        let tables = match self {
            Self::Built(tables) if tables.state_count < MAX_CODED_STATES => tables,
            _ => return Err("is too large for code"),
        };
        if tables.column_beyond_ascii().is_none() {
            Err("tells non-ASCII characters apart, which code cannot")
        } else if options.max_depth.is_some() {
            Err("needs tables to count depth")
        } else {
            Ok(tables)
        }
    }
}

impl PushdownTables {
    /// With the state 0, which rejects.
    pub fn states(&self) -> impl Iterator<Item = StateId> {
        (0..=self.state_count).map(StateId::new)
    }

    /// The column of all non-ASCII characters, if they have the same.
    pub fn column_beyond_ascii(&self) -> Option<Column> {
        let [_, column] = self.ranges[..] else { return None };
        Some(Column(column))
    }

    pub fn transition(&self, state: StateId, Column(column): Column) -> Option<Transition> {
        let cell = Some(Cell(self.cells[column as usize + state.index()]))
            .filter(|&it| it != Cell::REJECT)?;
        let id = ActionId(cell.action());
        let action = self.action(id);
        let context = || self.contexts.iter().position(|&it| it == Column(action.context));
        Some(Transition {
            target: StateId(cell.state()),
            push: action.has(Action::PUSH).then(context).flatten().map(ContextId::new),
            report: action.has(Action::ORIGINS).then_some(id),
            repeats: action.has(Action::REPEATS),
        })
    }

    pub fn action_ids(&self) -> impl Iterator<Item = ActionId> {
        (0..self.actions.len() / Action::FIELDS).map(ActionId::new)
    }

    /// What an action reports at once, provided that all earlier moves have been reported.
    pub fn sure_list(&self, id: ActionId) -> Option<ListId> {
        let action = self.action(id);
        let is_sure = action.width == 1 && !action.has(Action::ENTERS_HOLES | Action::LEAVES_HOLES);
        (action.has(Action::ORIGINS) && is_sure)
            .then(|| ListId(self.origins[2 * action.origins as usize + 1]))
    }

    pub fn list(&self, list: ListId) -> impl Iterator<Item = Event> {
        let (length, rest) = (self.events[list.index()], &self.events[list.index() + 1..]);
        rest[..length as usize].iter().copied().map(Event::decode)
    }

    fn action(&self, id: ActionId) -> Action {
        Action::decode(self.actions.as_chunks().0[id.index()])
    }
}
