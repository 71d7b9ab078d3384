//! Generated parsers at 5 and at 50 MB.

use super::process;
use crate::contest::Contestant;

/// An input, a contestant, and what goes before, between and after the copies of the input.
const CASES: [(&str, &str, [&str; 3]); 6] = [
    ("numbers", "naur validate", ["[", ",", "]"]),
    ("numbers", "naur parse", ["[", ",", "]"]),
    ("numbers", "naur glr", ["[", ",", "]"]),
    ("numbers", "naur forking", ["[", ",", "]"]),
    ("arithmetic", "naur glr", ["", "+", ""]),
    ("arithmetic", "naur forking", ["", "+", ""]),
];

pub fn print(filter: &str) -> Result<(), String> {
    let cases: Vec<_> = CASES.iter().filter(|case| case.0.contains(filter)).collect();
    if cases.is_empty() {
        return Ok(());
    }
    println!("| input | parser | ms at 5 and 50 MB | MB of memory at 5 and 50 MB |");
    println!("| --- | --- | --- | --- |");
    for (input, contestant, _) in cases {
        let small = process::output(&["--copies", "1", input, contestant])?;
        let large = process::output(&["--copies", "10", input, contestant])?;
        let cells = small.split(' ').zip(large.split(' '));
        let cells: Vec<_> = cells.map(|(small, large)| format!("{small} / {large}")).collect();
        println!("| {input} | {contestant} | {} |", cells.join(" | "));
    }
    println!();
    Ok(())
}

/// Prints the milliseconds that a contestant takes, and the megabytes that it adds to the text's.
pub fn measure(
    copies: usize,
    input: &str,
    text: &str,
    contestant: &Contestant,
) -> Result<(), String> {
    let case = CASES.iter().find(|case| case.0 == input).ok_or("this input cannot be repeated")?;
    let [open, joint, close] = case.2;
    let texts = [format!("{open}{}{close}", vec![text; copies].join(joint))];
    let (first, memory) = process::with_peak(|| (contestant.time)(&texts, 1))?;
    let best = (0..4).map(|_| (contestant.time)(&texts, 1)).fold(first, Ord::min);
    (contestant.digest)(&texts[0]).ok_or("the input is rejected")?;
    println!("{:.0} {memory:.1}", best.as_secs_f64() * 1e3);
    Ok(())
}
