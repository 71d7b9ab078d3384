//! The report for programs.

use super::findings::{Findings, chomsky_type, has_rules};
use crate::load::Loaded;
use naur_generator::{
    AmbiguitySearch, Conflict, Form, Grammar, Linearity, Lookahead, Report, RuleSets, Table,
};
use serde_json::{Map, Value, json};

pub(super) fn report(findings: &Findings) -> Value {
    let Findings {
        loaded: Loaded { grammar, parser, warnings },
        classes,
        conflicts,
        sets,
        table,
        minimal_dfa_states,
        ambiguity,
        ..
    } = findings;
    let linear = classes.linearity().map(|linearity| match linearity {
        Linearity::Right => "right",
        Linearity::Left => "left",
        _ => "plain",
    });
    let mut report = json!({
        "notation": grammar.notation().to_string(),
        "start": grammar.starts().next(),
        "starts": grammar.starts().collect::<Vec<_>>(),
        "chomsky_type": chomsky_type(grammar, classes),
        "chomsky_type_as_written": if has_rules(grammar) { classes.chomsky_type_as_written() } else { chomsky_type(grammar, classes) },
        "normal_forms": grammar.normal_forms().iter().map(Form::to_string).collect::<Vec<_>>(),
        "linear": linear,
        "regular": classes.is_regular(),
        "minimal_dfa_states": minimal_dfa_states,
        "ll": lookahead(classes.ll()),
        "strong_ll": classes.is_strong_ll(),
        "lr": lookahead(classes.lr()),
        "slr": classes.is_slr(),
        "lalr": classes.is_lalr(),
        "uses_precedence": classes.uses_precedence(),
        "lr_states": classes.lr_states(),
        "empty": classes.is_empty(),
        "finite": classes.is_finite(),
        "undefined": grammar.missing_names(),
        "nullable": classes.nullable_rules(),
        "useless": classes.useless_rules(),
        "cyclic": classes.cyclic_rules(),
        "left_recursive": classes.left_recursive_rules(),
        "engine": parser.engine().to_string(),
        "tree_engine": parser.tree_engine().to_string(),
        "lookahead": parser.lookahead(),
        "rewrites": parser.rewrites(),
        "reason": parser.reason(),
        "conflicts": conflicts.iter().map(|entry| conflict(entry, grammar)).collect::<Vec<_>>(),
        "warnings": warnings.iter().map(warning).collect::<Vec<_>>(),
    });
    if let Some(automaton) = grammar.automaton() {
        report["states"] = json!(automaton.states);
        report["deterministic"] = json!(automaton.nondeterminism.is_none());
        report["nondeterminism"] = json!(automaton.nondeterminism);
        if automaton.is_pushdown {
            report["one_turn"] = json!(automaton.second_turn.is_none());
        }
        report["acceptance"] =
            json!(if automaton.accepts_by_empty_stack { "empty stack" } else { "final state" });
    }
    match ambiguity {
        Some((AmbiguitySearch::Found { word, trees }, _)) => {
            report["ambiguity"] = json!({ "word": word, "trees": trees })
        }
        Some((AmbiguitySearch::NoneUpTo(length), _)) => {
            report["ambiguity"] = json!({ "word": null, "up_to": length })
        }
        _ => {}
    }
    if let Some(sets) = sets {
        let of_rule = |sets: &RuleSets| {
            let RuleSets { rule, first, follow, .. } = sets;
            json!({ "rule": rule, "first": first, "follow": follow })
        };
        report["sets"] = sets.iter().map(of_rule).collect();
    }
    if let Some(Table { title, legend, columns, rows, .. }) = table {
        let cells = |cells: &[(usize, String)]| {
            cells
                .iter()
                .map(|(column, text)| (columns[*column].clone(), json!(text)))
                .collect::<Map<_, _>>()
        };
        let rows: Vec<_> = rows
            .iter()
            .map(|(heading, row)| json!({ "row": heading, "cells": cells(row) }))
            .collect();
        report["table"] = json!({ "kind": title, "legend": legend, "rows": rows });
    }
    report
}

fn lookahead(lookahead: Lookahead) -> Value {
    match lookahead {
        Lookahead::Tokens(k) => json!(k),
        Lookahead::None => Value::Null,
        Lookahead::Unknown => json!("unknown"),
    }
}

fn conflict(conflict: &Conflict, grammar: &Grammar) -> Value {
    let Conflict { tokens, actions, prefix, ambiguous_input, trees, advice, .. } = conflict;
    let report = conflict.report(grammar);
    json!({
        "tokens": tokens,
        "actions": actions,
        "prefix": prefix,
        "ambiguous_input": ambiguous_input,
        "trees": trees,
        "advice": advice,
        "line": report.location().map(|place| place.line),
    })
}

fn warning(warning: &Report) -> Value {
    let place = warning.location();
    json!({
        "message": warning.message(),
        "file": place.map(|place| place.file),
        "line": place.map(|place| place.line),
        "column": place.map(|place| place.column),
    })
}
