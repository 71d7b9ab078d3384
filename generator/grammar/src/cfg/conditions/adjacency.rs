//! Gives each token that an `adjacent<x>` can begin with its three terminals.

use crate::cfg::guards::{Condition, Guard, Guards};
use crate::cfg::origin::Adjacency;
use crate::cfg::sets::{First, TerminalSet};
use crate::cfg::{Cfg, Lowered, TerminalId};
use crate::diagnostic::Diagnostic;
use crate::regular::Outcome;
use crate::source::Span;
use crate::support::sorted::distinct;

pub(super) fn add_twins(
    guards: &mut Guards,
    useful: &Cfg,
    lowered: &mut Lowered,
) -> Result<(), Diagnostic> {
    let first = First::new(useful);
    let mut beginnings = TerminalSet::default();
    let mut uses = Vec::new();
    for (id, production) in useful.listed() {
        for &Guard { position, condition, span } in guards.of(id) {
            let Condition::Adjacent { length } = condition else { continue };
            if first.add(&production.symbols[position..][..length], &mut beginnings) {
                return Err(can_be_empty(span));
            }
            uses.push(span);
        }
    }
    if lowered.definitions.iter().any(|definition| definition.outcome == Outcome::Skip) {
        for spaced in beginnings.iter() {
            let (touching, probe) = (add_twin(spaced, lowered), add_twin(spaced, lowered));
            lowered.adjacent.push(Adjacency { spaced, touching, probe });
        }
        return Ok(());
    }
    lowered.warnings.extend(distinct(uses).first().copied().map(nothing_is_skipped));
    for (id, _) in useful.listed() {
        let is_test = |guard: &Guard| matches!(guard.condition, Condition::Test(_));
        guards.set(id, guards.of(id).iter().copied().filter(is_test).collect());
    }
    Ok(())
}

fn add_twin(terminal: TerminalId, lowered: &mut Lowered) -> TerminalId {
    lowered
        .add_terminal(lowered.cfg.terminals[terminal].clone(), lowered.spellings[terminal].clone())
}

fn can_be_empty(span: Span) -> Diagnostic {
    Diagnostic::error(span, "the item of `adjacent` can be empty")
        .note("`adjacent<x>` speaks of the first token of `x`, so there must be one")
        .help("leave out the whole instead: write `adjacent<a+>?` for `adjacent<a*>`")
}

fn nothing_is_skipped(span: Span) -> Diagnostic {
    Diagnostic::warning(span, "`adjacent` has no effect, because the grammar skips nothing")
}
