//! The action table: what each state does on each token, after precedence has been applied.

use super::automaton::{Automaton, State, StateId};
use super::lalr::{self, Lookaheads};
use super::ranking::Ranking;
use crate::cfg::sets::TerminalSet;
use crate::cfg::{Binding, ProductionId, Symbol, TerminalId};
use crate::define_id;
use crate::machine::lookahead::Decision;
use crate::support::index::IdVec;
use crate::support::sorted::sort_by_key;

define_id!(ConflictId);

#[derive(Clone, Copy, Debug, Eq, Hash, Ord, PartialEq, PartialOrd)]
pub enum Action {
    Shift(StateId),
    Accept,
    Reduce(ProductionId),
}

#[derive(Clone, Copy, Debug, Eq, Hash, Ord, PartialEq, PartialOrd)]
pub enum Cell {
    Only(Action),
    Conflict(ConflictId),
    /// Precedence forbids the token.
    Forbidden,
}

#[derive(Clone, Debug)]
pub struct Row {
    /// Sorted by terminal.
    pub cells: Vec<(TerminalId, Cell)>,
    /// The reduction to make on every other token.
    pub default: Option<ProductionId>,
}

impl Row {
    /// `None` if the default applies.
    pub fn cell(&self, terminal: TerminalId) -> Option<Cell> {
        let place = self.cells.binary_search_by_key(&terminal, |&(terminal, _)| terminal);
        Some(self.cells[place.ok()?].1)
    }
}

/// A cell of the table that has several actions.
#[derive(Clone, Debug)]
pub struct ContestedCell {
    pub state: StateId,
    pub terminal: TerminalId,
    /// Two or more. If there is a shift, it comes first.
    pub actions: Vec<Action>,
    /// How the tokens after `terminal` settle it, if they do.
    pub decision: Option<Decision<Action>>,
    /// The preferred tree always shifts here, so only a forest needs the other actions.
    pub is_greedy: bool,
    pub(crate) closing: Option<Closing>,
}

/// The reduction of a conflict that ends a form which could go on. `dangling` explains it.
#[derive(Clone, Copy, Debug, Eq, Hash, PartialEq)]
pub(crate) struct Closing {
    pub(crate) production: ProductionId,
    /// Whether `resolve = "longest"` lets an inner form go on rather than an outer one.
    pub(crate) keeps_longest_tree: bool,
}

/// Whether a state reduces on tokens that it has no cell for.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum Defaults {
    Reduce,
    Fail,
}

#[derive(Clone, Debug)]
pub struct Table {
    pub automaton: Automaton,
    pub(crate) defaults: Defaults,
    pub rows: IdVec<StateId, Row>,
    pub conflicts: IdVec<ConflictId, ContestedCell>,
    /// The shift/reduce conflicts that precedence settled.
    pub by_precedence: Vec<Ruling>,
    /// How many cells were left with one action by yacc's defaults.
    pub(crate) settled_by_default: usize,
    /// How many states have lost actions to precedence by the order of alternatives.
    pub by_order: usize,
}

/// A shift and a reduction between which precedence has decided.
#[derive(Clone, Copy, Debug)]
pub struct Ruling {
    pub(crate) state: StateId,
    pub(crate) terminal: TerminalId,
    pub(crate) production: ProductionId,
}

impl Table {
    pub fn new(automaton: Automaton, defaults: Defaults) -> Self {
        Self::with_lookaheads(&lalr::lookaheads(&automaton), automaton, defaults)
    }

    pub fn with_lookaheads(
        lookaheads: &Lookaheads,
        automaton: Automaton,
        defaults: Defaults,
    ) -> Self {
        Self::build(lookaheads, automaton, defaults, |_| &[])
    }

    /// Whether the table rules out some derivations of its grammar.
    pub fn has_lost_actions(&self) -> bool {
        !self.by_precedence.is_empty() || self.settled_by_default > 0 || self.by_order > 0
    }

    /// The table of an automaton whose states are copies of this one's. What precedence ruled out
    /// in a state stays ruled out in each copy, or splitting would change the language.
    pub(super) fn split(&self, automaton: Automaton, cores: &IdVec<StateId, StateId>) -> Self {
        let mut rulings = IdVec::filled(Vec::new(), self.rows.len());
        for &ruling in &self.by_precedence {
            rulings[ruling.state].push(ruling);
        }
        let lookaheads = lalr::lookaheads(&automaton);
        Self::build(&lookaheads, automaton, self.defaults, |state| &rulings[cores[state]])
    }

    fn build<'a>(
        lookaheads: &Lookaheads,
        automaton: Automaton,
        defaults: Defaults,
        rulings: impl Fn(StateId) -> &'a [Ruling],
    ) -> Self {
        let mut table = Self {
            automaton,
            defaults,
            rows: IdVec::default(),
            conflicts: IdVec::default(),
            by_precedence: Vec::new(),
            settled_by_default: 0,
            by_order: 0,
        };
        let ranking = Ranking::new(&table.automaton.cfg);
        let states = std::mem::take(&mut table.automaton.states);
        for (id, state) in states.entries() {
            let narrowed =
                ranking.as_ref().and_then(|it| it.narrow(state, &lookaheads[id], &table.automaton));
            table.by_order += usize::from(narrowed.is_some());
            let row = match narrowed {
                Some((state, lookaheads)) => table.row(id, &state, &lookaheads, rulings(id)),
                None => table.row(id, state, &lookaheads[id], rulings(id)),
            };
            table.rows.push(row);
        }
        table.automaton.states = states;
        table
    }

    fn row(
        &mut self,
        id: StateId,
        state: &State,
        lookaheads: &[TerminalSet],
        rulings: &[Ruling],
    ) -> Row {
        let (shifts, _) = state.shifts_and_gotos();
        let mut cells = Vec::with_capacity(shifts.len());
        for &(symbol, target) in shifts {
            if let Symbol::Terminal(terminal) = symbol {
                cells.push((terminal, Cell::Only(shift_to(target, terminal))));
            }
        }
        if state.reductions.is_empty() {
            return Row { cells, default: None };
        }

        let mut taken: TerminalSet = cells.iter().map(|&(terminal, _)| terminal).collect();
        let mut contested: TerminalSet = rulings.iter().map(|ruling| ruling.terminal).collect();
        for lookahead in lookaheads {
            contested.add_all(&taken.intersection(lookahead));
            taken.add_all(lookahead);
        }
        cells.retain(|&(terminal, _)| !contested.contains(terminal));

        let reductions = || state.reductions.iter().copied().zip(lookaheads);
        // The default is the reduction with the most tokens, or the earliest of those.
        let default = match self.defaults {
            Defaults::Reduce => reductions()
                .rev()
                .max_by_key(|(_, lookahead)| lookahead.len())
                .map(|(production, _)| production),
            Defaults::Fail => None,
        };
        for (production, lookahead) in reductions() {
            if Some(production) == default {
                continue;
            }
            for terminal in lookahead.iter() {
                if !contested.contains(terminal) {
                    cells.push((terminal, Cell::Only(Action::Reduce(production))));
                }
            }
        }

        for terminal in contested.iter() {
            let shift =
                state.after(Symbol::Terminal(terminal)).map(|target| shift_to(target, terminal));
            let mut rivals = Vec::new();
            for (production, lookahead) in reductions() {
                let is_possible = lookahead.contains(terminal);
                let is_same = |ruling: &Ruling| {
                    ruling.terminal == terminal && ruling.production == production
                };
                if is_possible || rulings.iter().any(is_same) {
                    rivals.push(Rival { production, is_possible });
                }
            }
            let cell = self.contest(id, terminal, shift, &rivals);
            if default.is_none_or(|default| cell != Cell::Only(Action::Reduce(default))) {
                cells.push((terminal, cell));
            }
        }
        sort_by_key(&mut cells, |&(terminal, _)| terminal);
        Row { cells, default }
    }

    /// Applies precedence to the actions that compete for a cell, as yacc does. An omission leads
    /// to a shift of the token, so it shares the fate of one.
    fn contest(
        &mut self,
        state: StateId,
        terminal: TerminalId,
        shift: Option<Action>,
        rivals: &[Rival],
    ) -> Cell {
        let cfg = &self.automaton.cfg;
        let is_omission = |production| cfg.omissions.contains(production);
        let can_go_on = shift.is_some() || rivals.iter().any(|rival| is_omission(rival.production));
        let mut actions = Vec::from_iter(shift);
        let mut goes_on = true;
        let mut is_forbidden = false;
        for &Rival { production, is_possible } in rivals {
            let mut keeps_reduction = is_possible;
            if can_go_on
                && let Some(own) = cfg.productions[production].precedence
                && let Some(token) = cfg.terminals[terminal].precedence
                && let Some(binding) = own.against(token)
                && (binding == Binding::Shift || !cfg.operator_parts.contains(production))
            {
                self.by_precedence.push(Ruling { state, terminal, production });
                match binding {
                    Binding::Shift => keeps_reduction = false,
                    Binding::Reduce => goes_on = false,
                    Binding::Neither => is_forbidden = true,
                }
            }
            if keeps_reduction {
                actions.push(Action::Reduce(production));
            }
        }
        if !goes_on {
            actions.retain(|&action| matches!(action, Action::Reduce(id) if !is_omission(id)));
        }

        if is_forbidden || actions.is_empty() {
            return Cell::Forbidden;
        }
        if let [action] = actions[..] {
            return Cell::Only(action);
        }
        let cell = ContestedCell {
            state,
            terminal,
            actions,
            decision: None,
            is_greedy: false,
            closing: None,
        };
        Cell::Conflict(self.conflicts.push(cell))
    }
}

/// A reduction that competes for a cell.
struct Rival {
    production: ProductionId,
    /// The token can follow the reduction in this state. If not, it could before the state was
    /// split, and the reduction takes part only so that precedence rules as it did then.
    is_possible: bool,
}

/// Shifting the end marker is accepting.
fn shift_to(target: StateId, terminal: TerminalId) -> Action {
    if terminal == TerminalId::END { Action::Accept } else { Action::Shift(target) }
}
