//! The arguments of `naur grade`.
//!
//! Each answer is judged by a process of its own. So one that takes too long can be stopped, and
//! one that crashes costs only its own row.

use super::judge::{Shape, judge};
use super::row::{Row, Verdict};
use super::{answers, row};
use crate::console::{Failure, Outcome, Status};
use crate::equality::Equality;
use crate::load::{GrammarArgs, Read};
use crate::words::length;
use crate::workers::{self, Unanswered, Workers};
use clap::Args;
use serde_json::Value;
use std::env;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::Stdio;
use std::time::Duration;

const EXAMPLES: &str = "\
Examples:
  naur grade solution.regex answers
  naur grade solution.txt answers --form cnf --csv > marks.csv
  naur grade solution.fa ada.jff bob.fa --form minimal-dfa

`--notation`, `--start` and `--import` apply to the solution, and the other grammar options to all.";

/// Names the answer that a process is to judge alone.
const ONE_ANSWER: &str = "NAUR_GRADE_ANSWER";

/// Compare answers with a solution, and give a row for each
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Grade {
    #[command(flatten)]
    solution: GrammarArgs,
    /// The answers' files, or folders of them
    #[arg(value_name = "ANSWER", required = true)]
    answers: Vec<PathBuf>,
    /// The form that an answer must have: a normal form, deterministic or minimal-dfa
    #[arg(long)]
    form: Option<Shape>,
    /// Unless both are regular, the longest words to compare
    #[arg(long, value_name = "N", default_value_t = 10, value_parser = length)]
    max_length: usize,
    /// Give up on an answer after this long
    #[arg(long, value_name = "SECONDS", default_value_t = 20, value_parser = clap::value_parser!(u64).range(1..))]
    timeout: u64,
    /// Print the rows as JSON
    #[arg(long, conflicts_with = "csv")]
    json: bool,
    /// Print the rows as CSV, for a spreadsheet
    #[arg(long)]
    csv: bool,
}

impl Grade {
    pub(crate) fn run(&self, out: &mut impl Write) -> Outcome {
        match env::var_os(ONE_ANSWER) {
            Some(path) => self.judge_one(path.as_ref(), out),
            None => self.judge_all(out),
        }
    }

    /// What the process for one answer does.
    fn judge_one(&self, path: &Path, out: &mut impl Write) -> Outcome {
        let solution = self.solution.read_any()?;
        let answer = self.solution.for_answer(path);
        workers::work(out, |_| judge(&solution, &answer, self.form, self.max_length).to_json())?;
        Ok(Status::Success)
    }

    /// Finds the faults that are the teacher's, before any answer gets the blame for them.
    fn check_call(&self) -> Result<(), Failure> {
        if !self.solution.path().is_file() && self.solution.path().exists()
            || is_standard_input(self.solution.path())
        {
            return Err(Failure::Call(
                "the solution must be a file, because it is read for each answer".to_owned(),
            ));
        }
        if self.answers.iter().any(|path| is_standard_input(path)) {
            return Err(Failure::Call(
                "an answer cannot come from standard input; name its file".to_owned(),
            ));
        }
        match &self.solution.read_any()? {
            Read::Machine(machine) => {
                self.solution.show_or_deny(Vec::from_iter(machine.guessed_alphabet()))
            }
            grammar @ Read::ContextFree(..) => Equality::of([grammar, grammar], 0).map(drop),
            Read::Phrase(_) => Ok(()),
        }
    }

    fn judge_all(&self, out: &mut impl Write) -> Outcome {
        self.check_call()?;
        let files = answers::files(&self.answers, self.solution.path());
        if files.is_empty() {
            return Err(Failure::Call("there is no answer in these folders".to_owned()));
        }
        let workers = Workers::new(Duration::from_secs(self.timeout));
        let row_of = |path: &PathBuf| {
            let row = match answers::refusal(path, self.solution.path()) {
                Some(reason) => Row::unreadable(reason),
                None => judge_apart(path, &workers),
            };
            row.finished(path)
        };
        let rows: Vec<_> = files.iter().map(row_of).collect();
        match (self.json, self.csv) {
            (true, _) => {
                writeln!(out, "{:#}", rows.iter().map(Row::to_json).collect::<serde_json::Value>())?
            }
            (_, true) => row::write_csv(&rows, out)?,
            _ => row::write_text(&rows, out)?,
        }
        Ok(if rows.iter().all(Row::is_right) { Status::Success } else { Status::Negative })
    }
}

/// A worker has a standard input of its own.
fn is_standard_input(path: &Path) -> bool {
    ["-", "/dev/stdin", "/dev/fd/0", "/proc/self/fd/0"].iter().any(|name| path == Path::new(name))
}

fn judge_apart(answer: &Path, workers: &Workers) -> Row {
    let row = workers.answer("", &Value::Null, |naur| {
        naur.args(env::args_os().skip(1)).env(ONE_ANSWER, answer).stderr(Stdio::null())
    });
    let reason = match row.map(|row| Row::from_json(&row)) {
        Ok(Some(row)) => return row,
        Err(Unanswered::TimedOut) => {
            format!("there was no verdict within {} seconds", workers.timeout.as_secs())
        }
        Err(Unanswered::Failed(cause)) => format!("it could not be judged: {cause}"),
        _ => "it could not be judged".to_owned(),
    };
    Row::new(Verdict::Unknown, format!("unknown: {reason}"))
}
