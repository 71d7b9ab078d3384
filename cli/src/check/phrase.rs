//! The report on a grammar with longer left sides.

use naur_generator::{Form, PhraseGrammar};
use serde_json::json;
use std::io::{Result, Write};

/// The name of the grammar's kind, and the reason why it is of that kind.
fn kind_of(grammar: &PhraseGrammar) -> (&'static str, String) {
    if let Some(production) = grammar.shrinking_production() {
        ("unrestricted", format!("{production} shortens a form"))
    } else if let Some(production) = grammar.production_without_context() {
        let fault = format!("{production} does not rewrite one symbol in a context");
        ("monotone", format!("no production shortens a form, though {fault}"))
    } else {
        let why = "each production rewrites one symbol in a context, and none shortens a form";
        ("context-sensitive", why.to_owned())
    }
}

fn forms_of(grammar: &PhraseGrammar) -> Vec<Form> {
    [Form::Kuroda, Form::Revesz].into_iter().filter(|&form| grammar.fault(form).is_none()).collect()
}

pub(super) fn write_json(grammar: &PhraseGrammar, out: &mut impl Write) -> Result<()> {
    let (kind, why) = kind_of(grammar);
    let report = json!({
        "notation": "textbook",
        "start": grammar.start(),
        "chomsky_type": grammar.chomsky_type(),
        "kind": kind,
        "normal_forms": forms_of(grammar).iter().map(Form::to_string).collect::<Vec<_>>(),
        "reason": why,
        "ll": null,
        "lr": null,
        "engine": null,
    });
    writeln!(out, "{report:#}")
}

pub(crate) fn write_text(grammar: &PhraseGrammar, out: &mut impl Write) -> Result<()> {
    let (kind, why) = kind_of(grammar);
    let level = grammar.chomsky_type();
    let search = if level == 1 {
        "decides membership by a search"
    } else {
        "searches for a derivation, and may answer unknown"
    };
    let rows = [
        ("notation", "textbook".to_owned()),
        ("start", grammar.start()),
        ("type", format!("{level}: {kind}")),
        ("why", why),
        ("normal forms", super::text::forms(&forms_of(grammar))),
        ("engine", format!("none can be compiled; `naur parse` {search}")),
    ];
    super::text::write_rows(&rows, out)
}
