//! What the page shows whatever the view: the problems in both editors, and the verdict.

use super::offsets::Offsets;
use crate::load::Read;
use crate::parse::BYTE_ORDER_MARK;
use naur_generator::{Ending, Error, Grammar, Machine, Membership, PhraseGrammar, Report};
use naur_runtime::ErrorKind;
use serde_json::{Value, json};

const MAX_PROBLEMS: usize = 100;

#[derive(Default)]
struct Status {
    /// What the grammar was taken for.
    summary: String,
    errors: Vec<Report>,
    warnings: Vec<Report>,
    /// What became of the input, in a word or a few.
    verdict: String,
    is_accepted: bool,
    input_errors: Vec<naur_runtime::Error>,
}

pub(super) fn status(read: Result<Read, Error>, grammar: &str, input: &str) -> Value {
    let mut status = Status::default();
    let outcome = read.and_then(|read| match read {
        Read::ContextFree(grammar, _) => status.parse(&grammar, input),
        Read::Phrase(grammar) => {
            status.derive(&grammar, input);
            Ok(())
        }
        Read::Machine(machine) => status.run(&machine, input),
    });
    if let Err(error) = outcome {
        status.errors = error.reports().to_vec();
    }
    status.to_json(grammar, input)
}

/// The status if there is no grammar to read, perhaps because of a mistake in the options.
pub(super) fn without_grammar(mistake: Option<&str>) -> Value {
    let problem = |message| json!({ "severity": "error", "message": message, "details": message, "range": null });
    let mut status = Status::default().to_json("", "");
    status["grammarProblems"] = mistake.map(problem).into_iter().collect();
    status
}

impl Status {
    fn to_json(&self, grammar: &str, input: &str) -> Value {
        json!({
            "summary": self.summary,
            "verdict": self.verdict,
            "isAccepted": self.is_accepted,
            "grammarProblems": self.grammar_problems(grammar),
            "inputProblems": self.input_problems(input),
        })
    }

    fn parse(&mut self, grammar: &Grammar, input: &str) -> Result<(), Error> {
        self.summary = format!("notation {}", grammar.notation());
        self.warnings = grammar.warnings();
        let parser = grammar.compile()?;
        self.summary += &format!(", engine {}", parser.engine());
        self.warnings.extend(parser.warnings());
        if let Some(function) = parser.lexer_functions().next() {
            self.verdict = format!("unknown: only a compiled parser can call `{function}`");
            return Ok(());
        }
        match parser.validate(input) {
            Ok(()) => self.accept("accepted"),
            Err(error) if error.kind() == ErrorKind::Limit => {
                self.verdict = "unknown".to_owned();
                self.input_errors = vec![error];
            }
            Err(_) => {
                self.verdict = "rejected".to_owned();
                self.input_errors = parser.parse_recovering(input).errors;
            }
        }
        Ok(())
    }

    fn derive(&mut self, grammar: &PhraseGrammar, input: &str) {
        self.summary = format!("a grammar of type {}", grammar.chomsky_type());
        self.warnings = grammar.warnings();
        match grammar.derive(input) {
            Membership::Derived(_) => self.accept("accepted"),
            Membership::NotDerived => self.verdict = "rejected".to_owned(),
            Membership::Unknown => {
                self.verdict = "unknown: the search reached its limit".to_owned()
            }
        }
    }

    fn run(&mut self, machine: &Machine, input: &str) -> Result<(), Error> {
        self.summary = format!("a {}", machine.kind());
        self.warnings = machine.warnings();
        match machine.run(input)?.ending {
            Ending::Output(output) => self.accept(&format!("output: {output}")),
            Ending::Rejected(reason) => self.verdict = format!("rejected: {reason}"),
            Ending::Unknown(limit) => self.verdict = format!("unknown within the limit of {limit}"),
            _ => self.verdict = "unknown".to_owned(),
        }
        Ok(())
    }

    fn accept(&mut self, verdict: &str) {
        self.verdict = verdict.to_owned();
        self.is_accepted = true;
    }

    fn grammar_problems(&self, text: &str) -> Value {
        let offsets = Offsets::new(text);
        // Reports count from after a byte-order mark.
        let skipped = text.len() - text.trim_start_matches(BYTE_ORDER_MARK).len();
        let problem = |(severity, report): (&str, &Report)| {
            let range = report.range_in_main_file();
            let elsewhere = report.location().filter(|_| range.is_none());
            let place = elsewhere.map_or(String::new(), |it| format!("{it}: "));
            json!({
                "severity": severity,
                "message": place + report.message(),
                "details": report.to_string(),
                "range": range.map(|it| offsets.range(it.start + skipped..it.end + skipped)),
            })
        };
        let errors = self.errors.iter().map(|report| ("error", report));
        let warnings = self.warnings.iter().map(|report| ("warning", report));
        errors.chain(warnings).take(MAX_PROBLEMS).map(problem).collect()
    }

    fn input_problems(&self, text: &str) -> Value {
        let offsets = Offsets::new(text);
        let problem = |error: &naur_runtime::Error| {
            json!({
                "severity": "error",
                "message": error.message().to_string(),
                "details": error.render(text).to_string(),
                "range": offsets.range(error.span().range()),
            })
        };
        self.input_errors.iter().take(MAX_PROBLEMS).map(problem).collect()
    }
}
