//! No edit to a sample of a dialect makes naur panic.

use crate::{Folder, seeds};
use fastrand::Rng;
use naur_generator::Options;
use serde_json::Value;

const CASES: [&str; 4] = [
    include_str!("../../../tests/cases/dialects/published.json"),
    include_str!("../../../tests/cases/dialects/lex.json"),
    include_str!("../../../tests/cases/dialects/rex.json"),
    include_str!("../../../tests/cases/dialects/habits.json"),
];
const PIECES: &str = "( ) [ ] { } < > | / \\ \" ' ` ^ $ & * + ? - . ... … : ; , # % = é 語 \u{A0} 0 9 a \
    %% %{ %} /* */ (* *) // !! =/ ::= << >> == \\\\ -> <?TOKENS?> <? ?> <<EOF>> \\x {0} {2,} <*> #x0";

fn folder(case: &Value) -> Folder {
    let text = |value: &Value| value.as_str().unwrap().to_owned();
    let others = case["other_files"].as_object().into_iter().flatten();
    let others = others.map(|(name, contents)| (name.clone(), text(contents)));
    Folder([(text(&case["file"]), text(&case["grammar"]))].into_iter().chain(others).collect())
}

fn options(case: &Value) -> Options {
    let mut options = Options::default();
    for pair in case["flags"].as_array().map_or(&[][..], Vec::as_slice).chunks(2) {
        let value = pair[1].as_str().unwrap().to_owned();
        match pair[0].as_str().unwrap() {
            "--import" => options.import.push(value),
            "--token" => options.token.push(value),
            "--brackets" => options.brackets = Some(value.parse().unwrap()),
            flag => panic!("no case had the flag {flag} so far"),
        }
    }
    options
}

/// Some characters of a text.
fn stretch(text: &str, rng: &mut Rng) -> std::ops::Range<usize> {
    let places: Vec<_> = text.char_indices().map(|(at, _)| at).chain([text.len()]).collect();
    let first = rng.usize(..places.len());
    let length = [0, 0, 1, 1, 2, 5, 20][rng.usize(..7)];
    places[first]..places[(first + length).min(places.len() - 1)]
}

fn damage(text: &mut String, donor: &str, rng: &mut Rng) {
    let pieces: Vec<_> = PIECES.split(' ').chain([" ", "\n", "\n  ", "\t"]).collect();
    let inserted = match rng.usize(..5) {
        0 => String::new(),
        1 => donor[stretch(donor, rng)].to_owned(),
        2 => donor.lines().nth(rng.usize(..6)).map_or(String::new(), |line| format!("\n{line}\n")),
        3 => text[stretch(text, rng)].to_owned(),
        _ => pieces[rng.usize(..pieces.len())].to_owned(),
    };
    text.replace_range(stretch(text, rng), &inserted);
}

#[test]
fn no_damage_makes_a_reader_panic() {
    let cases: Vec<Value> =
        CASES.iter().flat_map(|it| serde_json::from_str::<Vec<_>>(it).unwrap()).collect();
    let mut compiled = 0;
    for seed in seeds(3_000) {
        let mut rng = Rng::with_seed(seed);
        let index = rng.usize(..cases.len());
        let (mut files, mut options) = (folder(&cases[index]), options(&cases[index]));
        options.allows_missing = rng.bool();
        // Neighbouring cases are in the same dialect.
        let donor = folder(&cases[(index + rng.usize(..8)) % cases.len()]).0.pop().unwrap().1;
        for _ in 0..rng.usize(1..=4) {
            let file = rng.usize(..files.0.len() * 2).min(files.0.len() - 1);
            damage(&mut files.0[file].1, &donor, &mut rng);
        }
        let outcome = std::panic::catch_unwind(|| {
            let grammar = files.read(&options).map_err(|error| error.to_string())?;
            let parser = grammar.compile().map_err(|error| error.to_string())?;
            let warnings = grammar.warnings().into_iter().chain(parser.warnings());
            assert!(warnings.map(|it| it.to_string()).all(|it| it.starts_with("warning")));
            Ok::<_, String>(parser.validate("a 1").is_ok())
        });
        compiled += u64::from(outcome.unwrap_or_else(|_| panic!("seed {seed}: {files:?}")).is_ok());
    }
    assert!(compiled * 10 > seeds(3_000).count() as u64, "only {compiled} were grammars");
}
