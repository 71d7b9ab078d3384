//! Prints the results as a Markdown table.

use crate::contest::{Contest, Row, Speeds};

pub fn print(contests: &[Contest], filter: &str) -> Result<(), String> {
    let is_wanted = |row: &&Row| row.name.to_lowercase().contains(&filter.to_lowercase());
    if !contests.iter().any(|contest| contest.rows.iter().any(|row| is_wanted(&row))) {
        return Err(format!("no row's name contains `{filter}`"));
    }
    println!("| work | peer | naur, MB/s | peer, MB/s | ratios | mean ratio |");
    println!("| --- | --- | --- | --- | --- | --- |");
    for contest in contests {
        let rows: Vec<_> = contest.rows.iter().filter(is_wanted).collect();
        if !rows.is_empty() {
            print_contest(contest, &rows)?;
        }
    }
    Ok(())
}

fn print_contest(contest: &Contest, rows: &[&Row]) -> Result<(), String> {
    let mut speeds = Vec::new();
    for input in &contest.inputs {
        match input.texts() {
            Ok(texts) => speeds.push(contest.measure(rows, input, &texts)?),
            Err(reason) => {
                let names: Vec<_> = rows.iter().map(|row| row.name).collect();
                eprintln!("skipped {names:?}: {reason}");
                return Ok(());
            }
        }
    }
    for row in rows {
        print_row(row, &speeds);
    }
    Ok(())
}

fn print_row(row: &Row, by_input: &[Speeds]) {
    let fastest_peer = |speeds: &Speeds| row.peers.iter().map(|it| speeds[it]).fold(0.0, f64::max);
    let ours: Vec<_> = by_input.iter().map(|speeds| speeds[row.naur]).collect();
    let theirs: Vec<_> = by_input.iter().map(fastest_peer).collect();
    let ratios: Vec<_> = ours.iter().zip(&theirs).map(|(ours, theirs)| ours / theirs).collect();
    let mean = ratios.iter().product::<f64>().powf(1.0 / ratios.len() as f64);
    let peers = row.peers.join(" or ");
    let (ours, theirs, ratios) = (list(&ours, 0), list(&theirs, 0), list(&ratios, 2));
    println!("| {} | {peers} | {ours} | {theirs} | {ratios} | {mean:.2} |", row.name);
}

fn list(values: &[f64], decimals: usize) -> String {
    values.iter().map(|value| format!("{value:.decimals$}")).collect::<Vec<_>>().join(" / ")
}
