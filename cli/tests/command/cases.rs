//! Small grammars with their right answers, from `tests/cases`.

use crate::Desk;
use crate::wrong_results::hold;
use serde_json::Value;

fn strings(list: &Value) -> Vec<&str> {
    list.as_array().into_iter().flatten().filter_map(Value::as_str).collect()
}

/// Runs the cases whose file has one of the extensions, and returns how many there were.
fn run(cases: &str, extensions: &[&str]) -> usize {
    let mut cases: Vec<Value> = serde_json::from_str(cases).unwrap();
    let file = |case: &Value| case["file"].as_str().unwrap().to_owned();
    cases.retain(|case| extensions.iter().any(|extension| file(case).ends_with(extension)));
    let desk = Desk::new();
    for case in &cases {
        let file = file(case);
        desk.write(&file, case["grammar"].as_str().unwrap());
        if let mentions @ [_, ..] = &strings(&case["error_mentions"])[..] {
            desk.run(&["check", &file]).fails(2, mentions);
        }
        for (verdict, status) in [("accept", 0), ("reject", 1)] {
            for word in strings(&case[verdict]) {
                let run = desk.run(&["parse", &file, "--text", word]);
                assert_eq!(run.status, status, "{}: {word:?}\n{}", case["name"], run.err);
            }
        }
        for (input, output) in case["outputs"].as_object().into_iter().flatten() {
            let printed = desk.run(&["run", &file, "--text", input]).succeeds();
            assert_eq!(printed.strip_suffix('\n'), output.as_str(), "{}: {input:?}", case["name"]);
        }
    }
    cases.len()
}

#[test]
fn course() {
    assert_eq!(run(include_str!("../../../tests/cases/course.json"), &[""]), 10);
}

#[test]
fn lexing() {
    assert_eq!(run(include_str!("../../../tests/cases/lexing.json"), &[".naur"]), 13);
}

#[test]
fn notations() {
    assert_eq!(
        run(
            include_str!("../../../tests/cases/notations.json"),
            &[".txt", "bnf", ".y", ".md", ".diagram"]
        ),
        27
    );
}

#[test]
fn tokens_in_context() {
    hold(include_str!("../../../tests/cases/context/design.json"));
    hold(include_str!("../../../tests/cases/context/steering.json"));
}

#[test]
fn automata() {
    let cases = include_str!("../../../tests/cases/automata.json");
    assert_eq!(run(cases, &[".regex", ".fa", ".pda", ".txt"]), 9);
    let mut facts = 0;
    for case in serde_json::from_str::<Vec<Value>>(cases).unwrap() {
        let (desk, file) = (Desk::new(), case["file"].as_str().unwrap());
        desk.write(file, case["grammar"].as_str().unwrap());
        let report = |call: &[&str], input: &str| {
            serde_json::from_str::<Value>(&desk.pipe(call, input.as_bytes()).succeeds()).unwrap()
        };
        let own = report(&["check", file, "--json"], "");
        for field in ["minimal_dfa_states", "deterministic", "chomsky_type"] {
            if !case[field].is_null() {
                assert_eq!(own[field], case[field], "{}: {own}", case["name"]);
                facts += 1;
            }
        }
        if !case["minimal_dfa_states"].is_null() {
            let minimal = desk.run(&["convert", file, "--to", "minimal-dfa"]).succeeds();
            assert_eq!(
                report(&["check", "-", "--json"], &minimal)["states"],
                case["minimal_dfa_states"]
            );
        }
    }
    assert!(facts >= 9, "only {facts} facts were compared");
}

#[test]
fn course_grammars_give_their_classes_words_and_counts() {
    let cases: Vec<Value> =
        serde_json::from_str(include_str!("../../../tests/cases/grammars.json")).unwrap();
    for case in cases {
        let (desk, name) = (Desk::new(), &case["name"]);
        desk.write("g.txt", case["grammar"].as_str().unwrap());
        let report: Value =
            serde_json::from_str(&desk.run(&["check", "g.txt", "--json", "--sets", "--table"]).out)
                .unwrap();
        assert_eq!((&report["ll"], &report["lr"]), (&case["ll"], &case["lr"]), "{name}");

        let (mut words, mut next) = (vec![String::new()], 0);
        while let Some(word) = words
            .get(next)
            .filter(|word| word.len() < case["max_length"].as_u64().unwrap() as usize)
            .cloned()
        {
            words.extend(
                case["alphabet"].as_str().unwrap().chars().map(|letter| format!("{word}{letter}")),
            );
            next += 1;
        }
        desk.write("words", words.join("\n") + "\n");
        let counts = words.iter().map(|word| {
            case["trees"]
                .get(word)
                .map_or("0".to_owned(), |count| count.to_string().replace('"', ""))
        });
        for engine in ["earley", "cyk"] {
            assert!(
                desk.run(&["parse", "g.txt", "--lines", "--count", "words", "--engine", engine])
                    .out
                    .lines()
                    .eq(counts.clone()),
                "{name}, {engine}"
            );
        }
        let mut listed: Vec<_> = case["trees"].as_object().unwrap().keys().collect();
        listed.sort_by_key(|word| (word.len(), *word));
        assert!(
            desk.run(&["words", "g.txt", "--max-length", &case["max_length"].to_string()])
                .out
                .lines()
                .eq(listed),
            "{name}"
        );
        let verdicts = counts.clone().map(|count| if count == "0" { "reject" } else { "accept" });
        assert!(
            desk.run(&["parse", "g.txt", "--lines", "--count", "words"]).out.lines().eq(counts),
            "{name}"
        );
        assert!(
            desk.run(&["parse", "g.txt", "--lines", "words"]).out.lines().eq(verdicts),
            "{name}"
        );
    }
}
