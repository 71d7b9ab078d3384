//! Grammars that are easy to misread, with their right answers, from `tests/cases/wrong_results`.
//! An empty list of `warning_mentions` means that there must be no warning.

use crate::Desk;
use serde_json::Value;

pub(crate) fn strings(list: &Value) -> Vec<&str> {
    list.as_array().into_iter().flatten().filter_map(Value::as_str).collect()
}

fn entries(object: &Value) -> impl Iterator<Item = (&str, &str)> {
    let entries = object.as_object().into_iter().flatten();
    entries.map(|(key, value)| (key.as_str(), value.as_str().unwrap()))
}

impl Desk {
    /// A folder with the files of a case.
    pub(crate) fn of_case(case: &Value) -> Self {
        let desk = Self::new();
        desk.write(case["file"].as_str().unwrap(), case["grammar"].as_str().unwrap());
        for (name, text) in entries(&case["other_files"]) {
            desk.write(name, text);
        }
        desk
    }
}

/// What is wrong with the command's answers for one case.
fn faults(case: &Value) -> Vec<String> {
    let (desk, file) = (Desk::of_case(case), case["file"].as_str().unwrap());
    let run = |call: &[&str]| desk.run(&[call, &strings(&case["flags"])].concat());
    let mut faults = Vec::new();
    for (key, status) in [("error_mentions", 2), ("warning_mentions", 0)] {
        if case[key].is_array() {
            let (check, mentions) = (run(&["check", file]), strings(&case[key]));
            let is_right = check.status == status
                && mentions.iter().all(|mention| check.err.contains(mention))
                && mentions.is_empty() == check.err.is_empty();
            if !is_right {
                faults.push(format!("{key} {mentions:?}: status {}\n{}", check.status, check.err));
            }
        }
    }
    for (verdict, status) in [("accept", 0), ("reject", 1)] {
        for text in strings(&case[verdict]) {
            let parse = run(&["parse", file, "--text", text]);
            if parse.status != status {
                faults.push(format!("must {verdict} {text:?}\n{}", parse.err));
            }
        }
    }
    for (text, tree) in entries(&case["sexpr"]) {
        let parse = run(&["parse", file, "--format", "sexpr", "--text", text]);
        if parse.out.trim_end() != tree {
            faults.push(format!("{text:?} must be {tree}\n{}{}", parse.out, parse.err));
        }
    }
    faults
}

pub(crate) fn hold(cases: &str) {
    let cases: Vec<Value> = serde_json::from_str(cases).unwrap();
    assert!(!cases.is_empty());
    let mut report = String::new();
    for case in &cases {
        for fault in faults(case) {
            report += &format!("{}: {fault}\n", case["name"]);
        }
    }
    assert!(report.is_empty(), "{report}");
}

#[test]
fn lexer() {
    hold(include_str!("../../../tests/cases/wrong_results/lexer.json"));
}

#[test]
fn readers() {
    hold(include_str!("../../../tests/cases/wrong_results/readers.json"));
}

#[test]
fn precedence() {
    hold(include_str!("../../../tests/cases/wrong_results/precedence.json"));
}
