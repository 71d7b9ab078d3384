//! `--lines`: each line of an input is a text of its own, and gets a one-line answer.

use super::input::{Input, Unreadable};
use crate::console::{self, Outcome, Status};
use std::io::Write;

/// What became of one line.
pub(crate) enum Verdict {
    Answer(String),
    Rejected,
    PastLimit(naur_runtime::Error),
}

/// Prints the verdict of `judge` on each line. A rejected line is answered with `rejected`.
pub(crate) fn judge_lines(
    input: &Input,
    rejected: &str,
    out: &mut impl Write,
    judge: impl Fn(&str) -> Verdict,
) -> Outcome {
    let lines = match input.lines() {
        Ok(lines) => lines,
        Err(cause) => return Ok(cause.report(input)),
    };
    for (index, line) in lines.enumerate() {
        let place = || format!("{input}:{}", index + 1);
        let answer = match line.map(String::from_utf8) {
            Ok(Ok(line)) => match judge(&line) {
                Verdict::PastLimit(error) => {
                    console::error(&format!("{}: {}", place(), error.message()));
                    return Ok(Status::Failed);
                }
                Verdict::Answer(answer) => Some(answer),
                Verdict::Rejected => None,
            },
            Ok(Err(_)) => {
                console::error(&format!("{}: this line is not UTF-8", place()));
                None
            }
            Err(cause) => return Ok(Unreadable::from(cause).report(input)),
        };
        writeln!(out, "{}", answer.as_deref().unwrap_or(rejected))?;
        if matches!(input, Input::Standard) {
            // Whoever types or pipes the lines may be waiting for the answer.
            out.flush()?;
        }
    }
    Ok(Status::Success)
}
