//! Builds the automata that an exact grammar allows, within a budget.

use super::graph::Graph;
use super::minimize::Minimal;
use super::program::ProgramTables;
use super::prune::prune;
use super::routines::{Routines, routines};
use super::tables::PushdownTables;
use crate::cfg::{Cfg, Lowered};
use crate::support::budget::{Budget, Exhausted};
use naur_runtime::v2;

/// The steps that one subset construction may take.
const MAX_STEPS: usize = 3_000_000;
/// The same for only the rules that embed themselves.
const MAX_NESTED_STEPS: usize = 300_000;

#[derive(Clone, Debug)]
pub enum Automaton {
    Built(Box<PushdownTables>),
    /// Each parse builds what it needs.
    Lazy(ProgramTables),
}

#[derive(Clone, Debug, Default)]
pub struct Automata {
    /// The one that validates.
    pub checker: Option<Automaton>,
    /// The one that builds trees and values.
    pub parser: Option<Automaton>,
    /// The subtrees of the items that `parser` reports as runs.
    pub(crate) chains: Vec<u32>,
}

/// Which automata are of use.
#[derive(Clone, Copy)]
pub(crate) struct Wanted {
    pub(crate) checker: bool,
    /// It finds the tree that `resolve = "longest"` picks.
    pub(crate) parser: bool,
    /// A lazy automaton is faster than the general engine, but than no other.
    pub(crate) may_be_lazy: bool,
    pub(crate) may_be_built: bool,
}

impl Automata {
    /// There are none unless the parses agree on what nests. Otherwise even a short text would have
    /// no end of new states.
    pub(crate) fn new(lowered: &Lowered, useful: &Cfg, wanted: Wanted) -> Self {
        let program = |routines: &Routines| ProgramTables::new(&routines.list, useful.starts.len());
        let budget = |steps| Budget::new(steps * lowered.limit_scale);
        let silent = program(&routines(lowered, useful, false));
        let cuts = silent.start_count..silent.entry_count;
        if Graph::new(&silent, cuts, false, &mut budget(MAX_NESTED_STEPS)).is_err() {
            return Self::default();
        }
        let automaton = |program: ProgramTables, has_events, steps| match build(
            &program,
            has_events,
            &mut budget(steps),
        ) {
            Ok(tables) => Some(Automaton::Built(Box::new(tables))),
            Err(Exhausted) => wanted.may_be_lazy.then_some(Automaton::Lazy(program)),
        };
        let steps = if wanted.may_be_built { MAX_STEPS } else { 0 };
        let checker = if wanted.checker { automaton(silent, false, steps) } else { None };
        // Events never make an automaton smaller.
        let steps = if matches!(checker, Some(Automaton::Lazy(_))) { 0 } else { steps };
        let loud = wanted.parser.then(|| routines(lowered, useful, true));
        let parser = loud.as_ref().and_then(|loud| automaton(program(loud), true, steps));
        Self { checker, parser, chains: loud.map(|loud| loud.chains).unwrap_or_default() }
    }
}

impl Automaton {
    pub fn borrow(&self) -> v2::Automaton<'_> {
        match self {
            Self::Built(tables) => v2::Automaton::Built(tables.borrow()),
            Self::Lazy(program) => v2::Automaton::Lazy(program.borrow()),
        }
    }
}

fn build(
    program: &ProgramTables,
    has_events: bool,
    budget: &mut Budget,
) -> Result<PushdownTables, Exhausted> {
    let mut graph = Graph::new(program, 0..program.start_count, has_events, budget)?;
    if has_events {
        prune(&mut graph);
    }
    PushdownTables::new(&Minimal::new(&graph, program.letter_count, has_events), program)
}
