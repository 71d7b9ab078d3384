//! `naur normalize`: a grammar in a normal form.

use crate::console::{Failure, Outcome, Status};
use crate::load::{GrammarArgs, Read};
use clap::Args;
use naur_generator::{Form, Normalized, PhraseGrammar, PlainSymbol, Step};
use serde_json::{Value, json};
use std::io::Write;

const EXAMPLES: &str = "\
Examples:
  naur normalize sum.bnf --to no-left-recursion
  echo 'S -> aSb | ε' | naur normalize - --to cnf --steps";

/// Bring a grammar to a normal form, in its own notation
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Normalize {
    /// reduced, non-recursive-start, epsilon-free, unit-free, productive, no-left-recursion, left-factored, cnf, gnf, regular, linear, kuroda or revesz
    #[arg(long, value_name = "FORM")]
    to: Form,
    /// Show the work, as comments before the result
    #[arg(long)]
    steps: bool,
    /// Print the productions as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    grammar: GrammarArgs,
}

impl Normalize {
    pub(crate) fn run(&self, out: &mut impl Write) -> Outcome {
        let grammar = match self.grammar.read_any()? {
            Read::ContextFree(grammar, _) => grammar,
            Read::Phrase(grammar) => return self.write_phrase(&grammar.normalize(self.to)?, out),
            Read::Machine(machine) => {
                return Err(Failure::Call(format!("a {} has no normal form", machine.kind())));
            }
        };
        let normalized = grammar.normalize(self.to)?;
        if self.json {
            self.grammar.show_or_deny(normalized.warnings())?;
            writeln!(out, "{}", self.as_json(&normalized))?;
        } else {
            let printed = normalized.print(self.steps)?;
            self.grammar.show_or_deny(printed.warnings)?;
            out.write_all(printed.text.as_bytes())?;
        }
        Ok(Status::Success)
    }

    fn write_phrase(&self, grammar: &PhraseGrammar, out: &mut impl Write) -> Outcome {
        if self.json {
            let production =
                |[left, right]: [_; 2]| json!({ "left": symbols(left), "symbols": symbols(right) });
            let productions = grammar.productions().map(production).collect();
            writeln!(out, "{}", self.report(&grammar.start(), productions, grammar.steps()))?;
        } else {
            out.write_all(grammar.print(self.steps).text.as_bytes())?;
        }
        Ok(Status::Success)
    }

    fn as_json(&self, normalized: &Normalized<'_>) -> Value {
        let production = |(rule, body)| json!({ "rule": rule, "symbols": symbols(body) });
        self.report(
            normalized.start(),
            normalized.productions().map(production).collect(),
            normalized.steps(),
        )
    }

    fn report(&self, start: &str, productions: Value, steps: &[Step]) -> Value {
        let mut report = json!({ "start": start, "productions": productions });
        if self.steps {
            let step =
                |step: &Step| json!({ "explanation": step.explanation, "rules": step.rules });
            report["steps"] = steps.iter().map(step).collect();
        }
        report
    }
}

fn symbols(symbols: Vec<PlainSymbol<'_>>) -> Value {
    let symbol = |symbol| match symbol {
        PlainSymbol::Rule(name) => json!({ "rule": name }),
        PlainSymbol::Text(text) => json!({ "text": text }),
        PlainSymbol::Token(name) => json!({ "token": name }),
        _ => Value::Null,
    };
    symbols.into_iter().map(symbol).collect()
}
