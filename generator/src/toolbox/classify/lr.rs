//! The LR tables of a course, with their item sets.

use super::grid::{Grid, Table, terminal_name, with_dollar_as_end};
use super::items::{ItemSet, Items};
use super::report::Classification;
use super::tables::{STEPS, in_order, show_decision};
use crate::error::Error;
use naur_compiler::cfg::sets::{First, TerminalSet};
use naur_compiler::cfg::{Cfg, ProductionId, Symbol, TerminalId};
use naur_compiler::class::lookahead::Lookahead;
use naur_compiler::machine::lr::{self, Action, Automaton, Cell, Defaults, StateId};
use naur_compiler::options::InvalidOption;
use naur_compiler::support::budget::{Budget, Exhausted};
use naur_compiler::support::index::IdVec;
use std::fmt;
use std::str::FromStr;

/// The steps for the lookaheads of all items, before `limit_scale`.
const MAX_STEPS: usize = 20_000_000;

/// A way to decide on which tokens an LR parser reduces.
#[derive(Clone, Copy, Debug, Eq, Hash, PartialEq)]
#[non_exhaustive]
pub enum LrMethod {
    /// On every token.
    Lr0,
    /// On those that can follow the rule anywhere.
    Slr,
    /// On those that can follow it in that state of the LR(0) automaton.
    Lalr,
    /// Canonical LR(1), whose states differ by their lookaheads too.
    Lr1,
}

naur_compiler::spellings!(LrMethod, "kind of LR table":
    Lr0 = "lr(0)" | "lr0",
    Slr = "slr(1)" | "slr" | "slr1",
    Lalr = "lalr(1)" | "lalr" | "lalr1",
    Lr1 = "lr(1)" | "lr1" | "canonical" | "clr" | "clr(1)"
);

/// An LR automaton and its actions. Its table, its picture and its traces number the states alike.
///
/// ```
/// use naur_generator::{Grammar, LrMethod, Options};
///
/// let grammar = Grammar::from_text("g", "S -> CC\nC -> cC | d", &Options::default())?;
/// let classes = grammar.classify()?;
/// assert_eq!(classes.lr_automaton(Some(LrMethod::Lalr))?.table().rows.len(), 7);
/// assert_eq!(classes.lr_automaton(Some(LrMethod::Lr1))?.table().rows.len(), 10);
/// # Ok::<(), naur_generator::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct LrAutomaton {
    title: String,
    pub(crate) actions: lr::Table,
    /// The grammar, with names that tell all its symbols apart.
    pub(crate) cfg: Cfg,
    /// The states that have a number, which is their place here.
    pub(crate) entered: Vec<StateId>,
    /// Whether its items have lookaheads.
    has_lookaheads: bool,
    /// Its method was asked for, and so its picture shows those lookaheads.
    pub(crate) is_chosen: bool,
    limit_scale: usize,
}

impl Classification {
    /// The smallest LR table without conflicts, or else the LALR(1) table with its conflicts.
    /// `None` for the empty language.
    pub fn lr_table(&self) -> Option<Table> {
        Some(self.lr_automaton(None).ok()?.table())
    }

    /// The LR automaton of a method, with any conflicts that it has. Without a method it is that of
    /// [`Classification::lr_table`].
    pub fn lr_automaton(&self, method: Option<LrMethod>) -> Result<LrAutomaton, Error> {
        let lalr = self.table.as_ref().ok_or_else(|| {
            let cause =
                if self.is_empty() { "the language is empty" } else { "it is past its limit" };
            Error::plain(format!("there is no LR automaton: {cause}"))
        })?;
        let title = |method: LrMethod| method.to_string().to_uppercase();
        let (title, actions) = match (method, self.lr()) {
            (Some(method), _) => {
                let table = by_method(&self.subject.useful, method, self.limit_scale);
                (title(method), table.map_err(past_limit(self.limit_scale))?)
            }
            _ if self.is_slr() => (title(LrMethod::Slr), slr(lalr.automaton.clone())),
            (_, Lookahead::Tokens(k)) if !self.is_lalr() => {
                let refined = lr::refine(lalr, k, &mut Budget::new(STEPS)).ok().flatten();
                (format!("LR({k})"), refined.map_or_else(|| lalr.clone(), |it| it.table))
            }
            _ => (title(LrMethod::Lalr), lalr.clone()),
        };
        Ok(LrAutomaton {
            has_lookaheads: !matches!(title.as_str(), "LR(0)" | "SLR(1)"),
            is_chosen: method.is_some(),
            title,
            cfg: self.told_apart(&actions.automaton.cfg),
            entered: actions.automaton.entered_states(),
            actions,
            limit_scale: self.limit_scale,
        })
    }
}

fn past_limit(limit_scale: usize) -> impl Fn(Exhausted) -> Error {
    let steps = MAX_STEPS * limit_scale;
    move |_| {
        Error::plain(format!(
            "the item sets are past the limit of {steps} steps; the option `limit_scale` raises it"
        ))
    }
}

fn reducing_on(
    automaton: Automaton,
    on: impl Fn(StateId, ProductionId) -> TerminalSet,
) -> lr::Table {
    let of_state = |(id, state): (_, &lr::automaton::State)| {
        state.reductions.iter().map(|&production| on(id, production)).collect()
    };
    let lookaheads = automaton.states.entries().map(of_state).collect();
    lr::Table::with_lookaheads(&lookaheads, automaton, Defaults::Fail)
}

pub(super) fn slr(automaton: Automaton) -> lr::Table {
    let cfg = automaton.cfg.clone();
    let follow = First::new(&cfg).follow(&cfg);
    reducing_on(automaton, |_, production| follow[cfg.productions[production].rule].clone())
}

fn by_method(cfg: &Cfg, method: LrMethod, limit_scale: usize) -> Result<lr::Table, Exhausted> {
    let mut budget = Budget::new(MAX_STEPS * limit_scale);
    let automaton = Automaton::new(cfg, &mut budget)?;
    Ok(match method {
        LrMethod::Lr0 => {
            let all = automaton.cfg.used_terminals();
            reducing_on(automaton, |_, _| all.clone())
        }
        LrMethod::Slr => slr(automaton),
        LrMethod::Lalr => lr::Table::new(automaton, Defaults::Fail),
        // No two of its states could be merged, so their LALR(1) lookaheads are the canonical ones.
        LrMethod::Lr1 => {
            lr::Table::new(Items::new(&automaton, &mut budget).canonical()?, Defaults::Fail)
        }
    })
}

impl LrAutomaton {
    /// The table that a parser runs, which may be of a rewritten grammar.
    pub(crate) fn of_parser(actions: &lr::Table) -> Self {
        Self {
            title: String::new(),
            actions: actions.clone(),
            cfg: (*actions.automaton.cfg).clone(),
            entered: actions.automaton.entered_states(),
            has_lookaheads: false,
            is_chosen: false,
            limit_scale: 1,
        }
    }

    /// The table, with the kernel of each state in its legend.
    pub fn table(&self) -> Table {
        let cfg = with_dollar_as_end(&self.cfg);
        let states = self.entered.iter().enumerate().map(|(number, &id)| {
            let kernel = self.actions.automaton.states[id].kernel.iter();
            let items = kernel.map(|item| cfg.show(item.production, Some(item.dot as usize)));
            format!("state {number}: {}", items.collect::<Vec<_>>().join(";  "))
        });
        self.grid().finish(&self.cfg, states.collect())
    }

    /// The table, with all the items of each state in its legend: the kernel, then after `+` the
    /// closure. In an LALR(1) or LR(1) automaton, their lookaheads follow a comma.
    pub fn table_with_items(&self) -> Result<Table, Error> {
        let mut legend = Vec::new();
        for (number, (items, &id)) in
            self.item_sets(true)?.into_iter().zip(&self.entered).enumerate()
        {
            let kernel = self.actions.automaton.states[id].kernel.len();
            legend.extend([String::new(), format!("state {number}")]);
            let mark = |at| if at < kernel { ' ' } else { '+' };
            legend.extend(
                items.iter().enumerate().map(|(at, item)| format!("  {} {item}", mark(at))),
            );
        }
        Ok(self.grid().finish(&self.cfg, legend))
    }

    /// The items of each numbered state.
    pub(crate) fn item_sets(&self, with_lookaheads: bool) -> Result<Vec<Vec<String>>, Error> {
        let automaton = &self.actions.automaton;
        let sets: IdVec<StateId, ItemSet> = if self.has_lookaheads && with_lookaheads {
            let mut budget = Budget::new(MAX_STEPS * self.limit_scale);
            Items::new(automaton, &mut budget).merged().map_err(past_limit(self.limit_scale))?
        } else {
            let closures = automaton.states.iter().map(|state| automaton.closure(&state.kernel));
            closures
                .map(|it| it.into_iter().map(|item| (item, TerminalSet::default())).collect())
                .collect()
        };
        let cfg = with_dollar_as_end(&self.cfg);
        let show = |(item, lookaheads): &(lr::Item, TerminalSet)| {
            let item = cfg.show(item.production, Some(item.dot as usize));
            let names: Vec<_> = in_order(lookaheads).map(|it| terminal_name(&cfg, it)).collect();
            if names.is_empty() { item } else { format!("{item},  {}", names.join(" ")) }
        };
        Ok(self.entered.iter().map(|&id| sets[id].iter().map(show).collect()).collect())
    }

    pub(crate) fn number(&self, state: StateId) -> usize {
        self.entered.partition_point(|&other| other < state)
    }

    /// The terminals on which a state has several actions that nothing settles.
    pub(crate) fn contested(&self, state: StateId) -> impl Iterator<Item = TerminalId> {
        let conflicts = self.actions.conflicts.iter();
        conflicts.filter(move |it| it.state == state && it.decision.is_none()).map(|it| it.terminal)
    }

    fn grid(&self) -> Grid {
        let mut grid = Grid::new(&self.cfg, self.title.clone());
        for &id in &self.entered {
            let show = |action: Action| match action {
                Action::Shift(target) => format!("s{}", self.number(target)),
                Action::Reduce(production) => format!("r{}", grid.number(production)),
                Action::Accept => "accept".to_owned(),
            };
            let actions = self.actions.rows[id].cells.iter().filter_map(|&(terminal, cell)| {
                let text = match cell {
                    Cell::Only(action) => show(action),
                    Cell::Conflict(conflict) => match &self.actions.conflicts[conflict] {
                        lr::ContestedCell { decision: Some(decision), .. } => {
                            show_decision(decision, &self.cfg, &show)
                        }
                        conflict => {
                            conflict.actions.iter().copied().map(show).collect::<Vec<_>>().join("/")
                        }
                    },
                    Cell::Forbidden => return None,
                };
                Some((Symbol::Terminal(terminal), text))
            });
            let (_, gotos) = self.actions.automaton.states[id].shifts_and_gotos();
            let gotos = gotos.iter().map(|&(rule, target)| (rule, self.number(target).to_string()));
            let cells: Vec<_> = actions.chain(gotos).collect();
            grid.add_row(self.number(id).to_string(), cells.into_iter());
        }
        grid
    }
}
