//! Applies the option `resolve` to a machine, and says where it has no effect.

use crate::cfg::origin::Role;
use crate::cfg::{Cfg, Lowered, RuleId};
use crate::diagnostic::Diagnostic;
use crate::grammar::Grammar;
use crate::machine::Machine;
use crate::machine::lr;
use crate::machine::lr::yacc_defaults::{self, EndlessReduction};
use crate::options::{Engine, Resolve};
use crate::source::Span;
use crate::support::budget::{Budget, Exhausted};
use crate::support::graph;
use crate::syntax::LrType;
use naur_runtime::v1::Loops;
use naur_runtime::v2::Order;

/// Makes the table of a general machine deterministic, as yacc does.
pub(super) fn settle_as_yacc(machine: &mut Machine, steps: usize) -> Result<(), Diagnostic> {
    let mut budget = Budget::new(steps);
    let past_limit = |Exhausted| {
        let message =
            format!("settling the conflicts as yacc does is past the limit of {steps} steps");
        Diagnostic::error(Span::TOP, message)
    };
    if machine.lr.automaton.cfg.lr_type == LrType::Canonical && !machine.lr.conflicts.is_empty() {
        machine.lr = lr::split_at_conflicts(&machine.lr, &mut budget).map_err(past_limit)?;
    }
    yacc_defaults::settle(&mut machine.lr);
    if machine.loops == Loops::None {
        return Ok(());
    }
    let endless = yacc_defaults::find_endless_reduction(&machine.lr, &mut budget);
    if let Some(EndlessReduction { production, terminal }) = endless.map_err(past_limit)? {
        let cfg = &machine.lr.automaton.cfg;
        let message = "with `resolve = \"yacc\"`, the parser could reduce forever";
        return Err(Diagnostic::error(cfg.productions[production].span, message)
            .note(format!(
                "before {} it would reduce by `{}` again and again",
                cfg.terminals[terminal].name,
                cfg.show(production, None)
            ))
            .help("of two reductions the earlier wins, so reorder the rules or drop the option"));
    }
    machine.loops = Loops::None;
    Ok(())
}

/// Readies a general machine for choosing the tree that a backtracking parser finds first.
pub(super) fn prepare_ordered(
    machine: &mut Machine,
    lowered: &Lowered,
    useful: &Cfg,
) -> Result<(), Diagnostic> {
    let nullable = useful.nullable();
    if let Some(rule) = first_recursive_rule(useful.cycles(&nullable), lowered) {
        let rule = &useful.rules[rule];
        let message = format!("`{}` derives itself, so some input has no first tree", rule.name);
        return Err(Diagnostic::error(rule.span, message)
            .note("`resolve = \"ordered\"` picks the tree that a backtracking parser finds first")
            .help("remove the cycle, or set `resolve` to `longest`"));
    }
    // In `s ::= t "a"*; t ::= t "a" | "x";`, where `t` ends depends on the alternatives deep inside
    // it. An LR parser would have reported and forgotten those, so the GLR parser reads everything.
    // Operators that are ranked by their order are compared like a repetition, and need no more.
    let mut unranked = useful.clone();
    for rule in unranked.rules.iter_mut() {
        rule.productions.retain(|&id| useful.order(id).level().is_none());
    }
    let left_cycles = graph::cycles(&unranked.left_corners(&nullable));
    if machine.loops == Loops::None
        && !machine.lr.conflicts.is_empty()
        && first_recursive_rule(left_cycles, lowered).is_some()
    {
        machine.loops = Loops::Hidden;
    }
    Ok(())
}

/// The first rule on any of the cycles, but for those by which repetitions are lowered.
fn first_recursive_rule(cycles: Vec<Vec<RuleId>>, lowered: &Lowered) -> Option<RuleId> {
    let is_repetition = |rule: RuleId| matches!(lowered.roles[rule], Role::Repetition(_));
    cycles.into_iter().flatten().filter(|&rule| !is_repetition(rule)).min()
}

/// Warnings for a `resolve` that chooses nothing, and for a `%dprec` that it overrides.
pub(crate) fn idle_choices(
    grammar: &Grammar,
    machine: &Machine,
    resolve: Resolve,
) -> Vec<Diagnostic> {
    let idleness = match resolve {
        Resolve::Ordered => (machine.engine != Engine::Glr || machine.lr.conflicts.is_empty())
            .then_some("no text has several trees"),
        Resolve::Yacc => {
            (machine.lr.settled_by_default == 0).then_some("the table has no conflict")
        }
        _ => return Vec::new(),
    };
    let option = format!("`resolve = \"{resolve}\"`");
    let mut warnings = Vec::new();
    if let Some(reason) = idleness {
        warnings.push(Diagnostic::warning(Span::TOP, format!("{option} has no effect: {reason}")));
    }
    let mut alternatives = grammar.rules.iter().flat_map(|rule| &rule.alternatives);
    if let Some(weighted) = alternatives.find(|it| it.preference.weight.is_some()) {
        let message = format!("`%dprec` has no effect with {option}");
        warnings.push(Diagnostic::warning(weighted.span, message));
    }
    warnings
}

/// The warning for a lazy operator in a rule, where the way to resolve does not ask it.
pub(crate) fn idle_laziness(useful: &Cfg, resolve: Resolve) -> Option<Diagnostic> {
    let (_, lazy) = useful.listed().find(|&(id, _)| useful.order(id) == Order::Lazy)?;
    let message = format!("that this is lazy has no effect with `resolve = \"{resolve}\"`");
    let warning = Diagnostic::warning(lazy.span, message).help("set `resolve` to `ordered`");
    (resolve != Resolve::Ordered).then_some(warning)
}

/// The error for an engine without an LR stack, which cannot take just the texts that a settled
/// table takes.
pub(super) fn needs_lr(engine: Engine) -> Diagnostic {
    let message =
        format!("the engine `{engine}` cannot settle conflicts as `resolve = \"yacc\"` asks");
    Diagnostic::error(Span::TOP, message).help("set the engine to `lr`, or leave it to naur")
}
