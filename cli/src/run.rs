//! `naur run`: the output of a machine.

use crate::console::{self, Failure, Outcome, Status};
use crate::load::{GrammarArgs, is_dash};
use crate::parse::{BYTE_ORDER_MARK, Input, Verdict, judge_lines};
use clap::Args;
use naur_generator::{Ending, Machine, MachineKind, Membership};
use std::io::Write;
use std::path::PathBuf;

const EXAMPLES: &str = "\
Examples:
  naur run add-one.tm --text 1011 --trace
  naur run repeats.mealy --text aaaba
  naur run add.markov --text xx+x
  naur run swap.rewriting --text aab --target baa";

/// Run a Turing, Mealy or Moore machine, a Markov algorithm or a rewriting system
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Run {
    #[command(flatten)]
    machine: GrammarArgs,
    /// The file with the input, or - for standard input [default: -]
    file: Option<PathBuf>,
    /// Take this text as the input instead of a file
    #[arg(long, short, conflicts_with = "file", allow_hyphen_values = true)]
    text: Option<String>,
    /// First print each configuration
    #[arg(long, conflicts_with = "lines")]
    trace: bool,
    /// Take each line as an input, and print its output, reject or unknown
    #[arg(long, conflicts_with = "target")]
    lines: bool,
    /// Take the rules as a rewriting system, and search for a way from the input to this word
    #[arg(long, alias = "to", value_name = "WORD", allow_hyphen_values = true)]
    target: Option<String>,
}

/// What is printed for a run that ends well.
#[derive(Clone, Copy)]
pub(crate) enum Answer {
    Output,
    Accept,
    Nothing,
}

impl Run {
    pub(crate) fn run(&self, out: &mut impl Write) -> Outcome {
        let input = match (&self.text, self.file.as_deref()) {
            (Some(text), _) => Input::Text(text),
            (_, Some(path)) if !is_dash(path) => Input::File(path),
            _ if self.machine.is_standard_input() => {
                let message = "standard input can be read only once: give a file or `--text`";
                return Err(Failure::Call(message.to_owned()));
            }
            _ => Input::Standard,
        };
        let machine = self.machine.read_machine(self.target.is_some())?;
        match &self.target {
            Some(target) => derive(&machine, &input, target, out),
            None if machine.kind() == MachineKind::Rewriting => Err(Failure::Call(
                "a rewriting system has no single output: `--target` names the word to reach"
                    .to_owned(),
            )),
            None if self.lines => each_line(&machine, &input, Answer::Output, out),
            None => once(&machine, &input, self.trace, Answer::Output, out),
        }
    }
}

fn unknown(limit: &str, out: &mut impl Write) -> Outcome {
    writeln!(out, "unknown")?;
    out.flush()?;
    console::error(&format!("there is no answer within {limit}; `--limit-scale` raises it"));
    Ok(Status::Failed)
}

pub(crate) fn once(
    machine: &Machine,
    input: &Input,
    is_traced: bool,
    answer: Answer,
    out: &mut impl Write,
) -> Outcome {
    let text = match input.read() {
        Ok(text) => text,
        Err(cause) => return Ok(cause.report(input)),
    };
    let text = text.trim_start_matches(BYTE_ORDER_MARK);
    let run = if is_traced { machine.trace(text) } else { machine.run(text) }?;
    for line in &run.trace {
        writeln!(out, "{line}")?;
    }
    match (run.ending, answer) {
        (Ending::Output(output), Answer::Output) => writeln!(out, "{output}")?,
        (Ending::Output(_), Answer::Accept) => writeln!(out, "accept")?,
        (Ending::Rejected(reason), _) => {
            out.flush()?;
            console::error(&format!("`{input}` is rejected: {reason}"));
            return Ok(Status::Negative);
        }
        (Ending::Unknown(limit), _) => return unknown(&format!("the limit of {limit}"), out),
        _ => {}
    }
    Ok(Status::Success)
}

pub(crate) fn each_line(
    machine: &Machine,
    input: &Input,
    answer: Answer,
    out: &mut impl Write,
) -> Outcome {
    judge_lines(input, "reject", out, |line| {
        let ending = machine.run(line.trim_start_matches(BYTE_ORDER_MARK)).map(|run| run.ending);
        match (ending, answer) {
            (Ok(Ending::Output(output)), Answer::Output) => Verdict::Answer(output),
            (Ok(Ending::Output(_)), _) => Verdict::Answer("accept".to_owned()),
            (Ok(Ending::Rejected(_)), _) => Verdict::Rejected,
            _ => Verdict::Answer("unknown".to_owned()),
        }
    })
}

fn derive(machine: &Machine, input: &Input, target: &str, out: &mut impl Write) -> Outcome {
    let text = match input.read() {
        Ok(text) => text,
        Err(cause) => return Ok(cause.report(input)),
    };
    match machine.derive(text.trim_start_matches(BYTE_ORDER_MARK), target)? {
        Membership::Derived(words) => {
            writeln!(out, "  {}", words.join("\n⇒ "))?;
            Ok(Status::Success)
        }
        Membership::NotDerived => {
            console::error(&format!("the rules do not lead from `{input}` to {target:?}"));
            Ok(Status::Negative)
        }
        Membership::Unknown => unknown("the limit of the search", out),
    }
}
