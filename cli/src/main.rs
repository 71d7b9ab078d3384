//! The `naur` command.

mod check;
mod combine;
mod compare;
mod console;
mod convert;
mod diagram;
mod equality;
mod fmt;
mod generate;
mod grade;
mod load;
mod lsp;
mod normalize;
mod parse;
mod playground;
mod pump;
mod run;
mod saving;
mod words;
mod workers;

use clap::{CommandFactory, Parser, Subcommand};
use console::{Failure, Outcome, Status};
use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

const AFTER_HELP: &str = "\
Examples:
  naur check sum.bnf
  naur parse sum.bnf --text '1 + 2'
  naur generate sum.bnf -o src/sum.rs
  naur convert ends.regex --to minimal-dfa --steps
  naur compare answer.regex solution.fa

Exit status: 0 for success, 1 for a rejected input or a difference, 2 for a bad grammar or call.";

/// Check grammars, parse with them, and turn them into Rust parsers.
#[derive(Parser)]
#[command(name = "naur", version, after_help = AFTER_HELP)]
struct Call {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Check(check::Check),
    Parse(parse::Parse),
    Generate(generate::Generate),
    Normalize(normalize::Normalize),
    Words(words::Words),
    Convert(convert::Convert),
    Diagram(diagram::Diagram),
    Compare(compare::Compare),
    Combine(combine::Combine),
    Run(run::Run),
    Playground(playground::Playground),
    Pump(pump::Pump),
    Grade(grade::Grade),
    Fmt(fmt::Fmt),
    Lsp(lsp::Lsp),
    /// Print the completions for a shell
    #[command(after_help = "Example:\n  naur completions bash > \
             ~/.local/share/bash-completion/completions/naur")]
    Completions {
        shell: clap_complete::Shell,
    },
}

fn main() -> ExitCode {
    // It is not locked, because the language server writes from a thread of its own.
    let mut out = BufWriter::new(io::stdout());
    let outcome = match Call::parse().command {
        Command::Check(check) => check.run(&mut out),
        Command::Parse(parse) => parse.run(&mut out),
        Command::Generate(generate) => generate.run(&mut out),
        Command::Normalize(normalize) => normalize.run(&mut out),
        Command::Words(words) => words.run(&mut out),
        Command::Convert(convert) => convert.run(&mut out),
        Command::Diagram(diagram) => diagram.run(&mut out),
        Command::Compare(compare) => compare.run(&mut out),
        Command::Combine(combine) => combine.run(&mut out),
        Command::Run(run) => run.run(&mut out),
        Command::Playground(playground) => playground.run(&mut out),
        Command::Pump(pump) => pump.run(&mut out),
        Command::Grade(grade) => grade.run(&mut out),
        Command::Fmt(fmt) => fmt.run(&mut out),
        Command::Lsp(lsp) => lsp.run(&mut out),
        Command::Completions { shell } => completions(shell, &mut out),
    };
    let flushed = outcome.and_then(|status| match out.flush() {
        Err(cause) if !console::is_closed_pipe(&cause) => Err(cause.into()),
        _ => Ok(status),
    });
    ExitCode::from(flushed.unwrap_or_else(Failure::report) as u8)
}

fn completions(shell: clap_complete::Shell, out: &mut impl Write) -> Outcome {
    // The generator panics where it cannot write.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Call::command(), "naur", &mut script);
    out.write_all(&script)?;
    Ok(Status::Success)
}
