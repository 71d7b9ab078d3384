//! The report on a machine that is run.

use naur_generator::{Machine, MachineKind, MachineSummary};
use serde_json::json;
use std::io::{Result, Write};

pub(super) fn write_json(machine: &Machine, out: &mut impl Write) -> Result<()> {
    let summary = machine.summary();
    let is_turing = machine.kind() == MachineKind::Turing;
    let report = json!({
        "machine": format!("{:?}", machine.kind()).to_lowercase(),
        "states": summary.states,
        "rules": summary.rules,
        "tapes": summary.tapes,
        "deterministic": machine.kind() != MachineKind::Rewriting && summary.nondeterminism.is_none(),
        "nondeterminism": summary.nondeterminism,
        "linear_bounded": is_turing.then_some(summary.unboundedness.is_none()),
        "minimal_states": summary.minimal_states,
    });
    writeln!(out, "{report:#}")
}

pub(crate) fn write_text(machine: &Machine, out: &mut impl Write) -> Result<()> {
    let summary = machine.summary();
    let count =
        |count: usize, noun: &str| format!("{count} {noun}{}", if count == 1 { "" } else { "s" });
    let MachineSummary { states, rules, tapes, minimal_states, stopping_rules, .. } = summary;
    let sizes = [
        states.map(|states| count(states, "state")),
        Some(count(rules, if states.is_some() { "move" } else { "rule" })),
        tapes.map(|tapes| count(tapes, "tape")),
    ];
    let sizes: Vec<_> = sizes.into_iter().flatten().collect();
    let mut rows = vec![
        ("machine", format!("{}; {}", machine.kind(), sizes.join(", "))),
        ("alphabet", summary.alphabet.join(", ")),
    ];
    let unless =
        |why: Option<String>, yes: &str| why.map_or(yes.to_owned(), |why| format!("no: {why}"));
    match machine.kind() {
        MachineKind::Turing => rows.extend([
            ("deterministic", unless(summary.nondeterminism, "yes")),
            (
                "linear bounded",
                unless(summary.unboundedness, "yes, so its word problem is decided"),
            ),
        ]),
        MachineKind::Rewriting => {
            rows.push((
                "monotone",
                unless(summary.shortening_rule, "yes, so its word problem is decided"),
            ));
        }
        _ => {}
    }
    rows.extend(minimal_states.map(|states| ("minimal", count(states, "state"))));
    rows.extend(stopping_rules.map(|rules| ("stopping", count(rules, "rule"))));
    super::text::write_rows(&rows, out)
}
