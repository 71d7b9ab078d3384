//! The dialects of published grammars, from `tests/cases/dialects`.

use crate::Desk;
use crate::wrong_results::{hold, strings};
use serde_json::Value;
use std::path::PathBuf;

#[test]
fn published() {
    hold(include_str!("../../../tests/cases/dialects/published.json"));
}

#[test]
fn lex() {
    hold(include_str!("../../../tests/cases/dialects/lex.json"));
}

#[test]
fn rex() {
    hold(include_str!("../../../tests/cases/dialects/rex.json"));
}

#[test]
fn habits() {
    hold(include_str!("../../../tests/cases/dialects/habits.json"));
}

#[test]
fn a_conversion_keeps_the_verdicts_and_trees_of_lex_and_rex() {
    let files = [
        include_str!("../../../tests/cases/dialects/lex.json"),
        include_str!("../../../tests/cases/dialects/rex.json"),
    ];
    let mut converted = Vec::new();
    for mut case in files.iter().flat_map(|it| serde_json::from_str::<Vec<Value>>(it).unwrap()) {
        if case["error_mentions"].is_array() {
            continue;
        }
        let (desk, file) = (Desk::of_case(&case), case["file"].as_str().unwrap());
        let call = [&["convert", file, "--to", "naur"], &strings(&case["flags"])[..]].concat();
        let grammar = desk.run(&call).succeeds();
        // The variant of a rule has a name of its own there.
        if grammar.contains("adjacent_") {
            case["sexpr"] = Value::Null;
        }
        case["grammar"] = grammar.into();
        case["file"] = "converted.naur".into();
        for key in ["flags", "warning_mentions", "other_files"] {
            case[key] = Value::Null;
        }
        converted.push(case);
    }
    hold(&Value::from(converted).to_string());
}

#[test]
fn check_reports_on_a_grammar_that_lacks_definitions() {
    let desk = Desk::new();
    desk.write("g.abnf", "pair = key \"=\" value / pair \"&\" pair\nvalue = <any text>\n");
    let run = desk.run(&["check", "g.abnf", "--json"]);
    run.fails(2, &["`key` is not defined", "prose", "'key=PATTERN'\n", "'value=PATTERN'\n"]);
    let report: Value = serde_json::from_str(&run.out).unwrap();
    assert_eq!(strings(&report["undefined"]), ["key", "value"]);
    assert_eq!(
        report["conflicts"][0]["ambiguous_input"].as_str().unwrap().matches("‹key›").count(),
        3
    );
    desk.run(&["parse", "g.abnf", "--text", "‹key›=‹value›"]).fails(2, &["`key`", "prose"]);
    desk.run(&["check", "g.abnf", "--token", "key=[a-z]+", "--token", "value=[0-9]+"]).succeeds();
}

#[test]
fn check_lists_more_names_than_it_shows_errors() {
    let names: Vec<_> = (0..50).map(|number| format!("<n{number}>")).collect();
    let run = Desk::with(&format!("<s> ::= {}", names.join(" "))).run(&["check", "g"]);
    run.fails(2, &["50 names need a definition", "--token 'n49=PATTERN'"]);
    assert!(run.out.contains("LL(1)"), "{}", run.out);
}

#[test]
fn a_conflict_is_reported_once_and_at_its_own_rule() {
    let lines = |file, grammar| {
        let desk = Desk::new();
        desk.write(file, grammar);
        let report = desk.run(&["check", file, "--json"]).succeeds();
        let report: Value = serde_json::from_str(&report).unwrap();
        let conflicts = report["conflicts"].as_array().unwrap().iter();
        conflicts.map(|conflict| conflict["line"].as_u64().unwrap()).collect::<Vec<_>>()
    };
    assert_eq!(lines("g.bnf", "<s> ::= <w> <w>\n<w> ::= <l> | <l> <w>\n<l> ::= a | b | c\n"), [2]);
    assert_eq!(lines("g.abnf", "s = a b\na = *DIGIT \"x\"\nb = *DIGIT *DIGIT\n"), [3]);
    assert_eq!(lines("g.abnf", "s = HEXDIG c\nc = ALPHA / HEXDIG\n"), [2]);
}

#[test]
#[ignore = "needs the corpus"]
fn the_corpus_parses_with_options_only() {
    let corpus = std::env::var_os("NAUR_CORPUS").expect("NAUR_CORPUS names the corpus");
    let grammars = PathBuf::from(corpus).join("grammars");
    let cases = include_str!("../../../tests/cases/dialects/corpus.json");
    for case in serde_json::from_str::<Vec<Value>>(cases).unwrap() {
        let (desk, grammar) = (Desk::new(), case["grammar"].as_str().unwrap());
        let mut command = desk.command(&["parse", grammar, "--quiet", "--format", "none"]);
        command.current_dir(&grammars).args(strings(&case["flags"]));
        let mut texts = Vec::new();
        for verdict in ["accept", "reject"] {
            for text in strings(&case[verdict]) {
                let name = format!("{verdict}-{}.txt", texts.len());
                desk.write(&name, text);
                command.arg(desk.path(&name));
                texts.push((name, text, verdict));
            }
        }
        let output = command.output().unwrap();
        let errors = String::from_utf8(output.stderr).unwrap();
        assert_eq!(output.status.code(), Some(1), "{grammar}\n{errors}");
        for (name, text, verdict) in texts {
            let is_rejected = errors.contains(&name);
            assert_eq!(
                is_rejected,
                verdict == "reject",
                "{grammar} must {verdict} {text}\n{errors}"
            );
        }
    }
}

#[test]
fn a_lex_file_without_its_extension_gets_a_hint() {
    crate::Desk::with("%%\n[0-9]+ return NUM;\n")
        .run(&["check", "g"])
        .fails(2, &["must end in `.l`"]);
}
