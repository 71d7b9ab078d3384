//! Judges one answer.

use super::row::{Row, Verdict};
use crate::console::Failure;
use crate::equality::Equality;
use crate::load::{GrammarArgs, Read};
use naur_generator::{Form, Report};
use std::str::FromStr;

/// What `--form` asks of an answer.
#[derive(Clone, Copy)]
pub(super) enum Shape {
    Normal(Form),
    Deterministic,
    MinimalDfa,
}

impl FromStr for Shape {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match text {
            "deterministic" => Ok(Self::Deterministic),
            "minimal-dfa" | "minimal" => Ok(Self::MinimalDfa),
            _ => text
                .parse()
                .map(Self::Normal)
                .map_err(|it| format!("{it}, `deterministic` or `minimal-dfa`")),
        }
    }
}

impl Shape {
    /// Why an answer does not have this shape, or `None` if it does.
    fn fault(self, answer: &Read) -> Option<String> {
        let no_automaton = || Some("it is no automaton".to_owned());
        match (self, answer) {
            (Self::Normal(form), Read::ContextFree(grammar, _)) => grammar.fault(form),
            (Self::Normal(form), Read::Phrase(grammar)) => grammar.fault(form),
            (Self::Normal(_), Read::Machine(_)) => Some("it is no grammar".to_owned()),
            (_, Read::Phrase(_)) => no_automaton(),
            (Self::Deterministic, Read::ContextFree(grammar, _)) => {
                grammar.automaton().map_or_else(no_automaton, |it| it.nondeterminism)
            }
            (Self::Deterministic, Read::Machine(machine)) => machine.summary().nondeterminism,
            (Self::MinimalDfa, Read::ContextFree(grammar, _)) => grammar.why_no_minimal_dfa(),
            (Self::MinimalDfa, Read::Machine(machine)) => {
                let summary = machine.summary();
                let Some((has, needs)) = summary.states.zip(summary.minimal_states) else {
                    return Some(format!("it is a {}", machine.kind()));
                };
                (has > needs).then(|| format!("it has {has} states, and {needs} would do"))
            }
        }
    }
}

pub(super) fn judge(
    solution: &Read,
    file: &GrammarArgs,
    shape: Option<Shape>,
    max_length: usize,
) -> Row {
    let answer = match file.read_any() {
        Ok(answer) => answer,
        Err(cause) => return Row::unreadable(&brief(&cause)),
    };
    let warnings = match &answer {
        // An answer could import the solution itself.
        Read::ContextFree(grammar, _) if grammar.files().count() > 1 => {
            return Row::unreadable("an answer may not import other files");
        }
        Read::ContextFree(_, warnings) => warnings.clone(),
        Read::Phrase(grammar) => grammar.warnings(),
        Read::Machine(machine) => {
            machine.warnings().into_iter().chain(machine.guessed_alphabet()).collect()
        }
    };
    let mut row = match Equality::of([solution, &answer], max_length) {
        Err(cause) => Row::new(Verdict::Unknown, format!("unknown: {}", brief(&cause))),
        Ok(equality) => {
            let message = equality.describe(["the solution", "the answer"], max_length);
            match equality {
                Equality::Proved => Row { is_proof: true, ..Row::new(Verdict::Equal, message) },
                Equality::UpTo(_) | Equality::UpToTapes(..) => Row::new(Verdict::Equal, message),
                Equality::OnlyIn(_, word) | Equality::Outputs(word, _) => Row {
                    is_proof: true,
                    word: Some(word),
                    ..Row::new(Verdict::Different, message)
                },
            }
        }
    };
    let fault = shape.map(|shape| shape.fault(&answer));
    row.has_form = fault.as_ref().map(Option::is_none);
    if let Some(fault) = fault.flatten() {
        row.message += &format!("; not in the form asked for: {fault}");
    }
    Row { warning: warnings.first().map(placed), ..row }
}

fn placed(report: &Report) -> String {
    match report.location() {
        Some(place) => format!("line {}: {}", place.line, report.message()),
        None => report.message().to_owned(),
    }
}

/// The first cause of a failure, on one line.
fn brief(failure: &Failure) -> String {
    match failure {
        Failure::Grammar(error) => placed(&error.reports()[0]),
        Failure::Call(message) => message.clone(),
        Failure::Output(cause) => cause.to_string(),
    }
}
