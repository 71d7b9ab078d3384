//! Measures naur's parsers against their peers. See `docs/performance.md`.

#[macro_use]
mod contest;

mod arithmetic;
mod contextual;
mod forest;
mod growth;
mod json;
mod real;
mod report;
mod script;
mod sql;
mod tokens;

use contest::{Contest, Contestant};
use std::process::ExitCode;

const INPUT_SIZE: usize = 5_000_000;

const USAGE: &str = "\
usage: naur-benches [FILTER]                        the rows whose names contain FILTER
       naur-benches --alone TIMES INPUT CONTESTANT  one contestant, for a profiler
       naur-benches --forest                        the general engine against Lark
       naur-benches --growth [FILTER]               time and memory as inputs grow tenfold";

fn main() -> ExitCode {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    let arguments: Vec<_> = arguments.iter().map(String::as_str).collect();
    let mut contests = real::contests();
    contests.extend([
        json::contest(),
        json::small_contest(),
        arithmetic::contest(),
        sql::contest(),
        script::contest(),
        contextual::template_contest(),
        contextual::http_contest(),
    ]);
    let result = match arguments[..] {
        [] => report::print(&contests, ""),
        [filter] if !filter.starts_with('-') => report::print(&contests, filter),
        ["--forest"] => forest::print(),
        ["--growth"] => growth::print(""),
        ["--growth", filter] => growth::print(filter),
        #[cfg(feature = "growth")]
        ["--hard", case, work, size] => growth::hard::measure(case, work, size),
        [flag @ ("--alone" | "--copies"), times, input, contestant] => match times.parse() {
            Ok(times @ 1..) => {
                find(&contests, input, contestant).and_then(|(texts, contestant)| match flag {
                    "--alone" => run_alone(times, &texts, contestant),
                    _ => growth::large::measure(times, input, &texts[0], contestant),
                })
            }
            _ => Err(format!("TIMES must be 1 or more, not `{times}`")),
        },
        _ => Err(USAGE.into()),
    };
    match result {
        Ok(()) => ExitCode::SUCCESS,
        Err(message) => {
            eprintln!("{message}");
            ExitCode::FAILURE
        }
    }
}

fn run_alone(times: usize, texts: &[String], contestant: &Contestant) -> Result<(), String> {
    let best = (0..times).map(|_| (contestant.time)(texts, 1)).min().unwrap_or_default();
    println!("{} bytes in {best:?} at best", contest::size(texts));
    Ok(())
}

fn find<'a>(
    contests: &'a [Contest],
    input: &str,
    contestant: &str,
) -> Result<(Vec<String>, &'a Contestant), String> {
    let mut choices = String::new();
    for contest in contests {
        let inputs: Vec<_> = contest.inputs.iter().map(|it| it.name).collect();
        let names: Vec<_> = contest.contestants.iter().map(|it| it.name).collect();
        choices += &format!("\n  {inputs:?} with {names:?}");
        if let Some(input) = contest.inputs.iter().find(|it| it.name == input)
            && let Some(contestant) = contest.contestants.iter().find(|it| it.name == contestant)
        {
            return Ok((input.texts()?, contestant));
        }
    }
    Err(format!("no such input and contestant; there are{choices}"))
}
