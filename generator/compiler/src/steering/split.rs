//! Splits the LR states in which merging has hidden what the scanner must know.
//!
//! LALR(1) merges states that differ only in what may follow them. That changes no parse, but it
//! can change a token:
//!
//! ```text
//! s ::= "a" m "<" "<" | "b" m "<<";    m ::= "m";
//! ```
//!
//! After `"m"` there is one state, in which `"<<"` is possible, and so wins in `am<<`. The state is
//! split by whether `"<<"` can follow it. As in PSLR(1) (Denny, "PSLR(1):
//! pseudo-scannerless minimal LR(1) for the deterministic parsing of composite languages", 2010),
//! states that differ in other tokens alone stay merged.

use super::lr::LrBounds;
use super::rivals::Rivals;
use crate::cfg::Lowered;
use crate::cfg::sets::TerminalSet;
use crate::lexer::token_set::TokenSet;
use crate::machine::Machine;
use crate::machine::lr;
use crate::options::{Engine, Options};
use crate::support::budget::{Budget, Exhausted};

/// Past this many steps the table stays as it is. The scanner is then slower, but no less exact.
const MAX_STEPS: usize = 2_000_000;

pub(crate) fn split_states(
    machine: &mut Machine,
    lowered: &Lowered,
    token_sets: &[TokenSet],
    options: &Options,
) {
    // Splitting would undo what yacc's defaults have settled, and multiply the conflicts of a
    // general machine.
    if machine.engine != Engine::Lr
        || machine.rewritten.is_some()
        || machine.lr.settled_by_default > 0
    {
        return;
    }
    let mut budget = Budget::new(MAX_STEPS * options.limit_scale);
    if let Ok(Some(table)) = split(machine, lowered, token_sets, &mut budget) {
        machine.lr = table;
    }
}

fn split(
    machine: &Machine,
    lowered: &Lowered,
    token_sets: &[TokenSet],
    budget: &mut Budget,
) -> Result<Option<lr::Table>, Exhausted> {
    let parser = LrBounds::new(&machine.lr, machine.loops);
    let rivals = Rivals::new(lowered, token_sets, &parser);

    let mut needed = TerminalSet::default();
    for bounds in parser.scanning_states().map(|state| &parser.of_state[state]) {
        needed.extend(bounds.doubtful().filter(|&terminal| !rivals.is_harmless(terminal, bounds)));
    }
    if needed.is_empty() {
        return Ok(None);
    }
    // The bounds of a state come from those after its reductions, so those states are split too.
    let doubts = parser.of_state.entries().filter_map(|(state, bounds)| {
        let tokens: TerminalSet = bounds.doubtful().filter(|&it| needed.contains(it)).collect();
        (!tokens.is_empty()).then_some((state, tokens))
    });
    let table = lr::split_by_followers(&machine.lr, doubts.collect(), budget)?;
    if table.conflicts.is_empty() {
        return Ok(Some(table));
    }
    Ok(lr::refine(&table, machine.k, budget)?.map(|refined| refined.table))
}
