//! `naur grade`.

use crate::Desk;
use serde_json::Value;
use std::fs;

fn class(solution: &str, answers: &[(&str, &[u8])]) -> Desk {
    let desk = Desk::with(solution);
    fs::create_dir_all(desk.path("in/late")).unwrap();
    for (name, answer) in answers {
        desk.write(&format!("in/{name}"), answer);
    }
    desk
}

#[test]
fn each_answer_gets_its_own_row() {
    let desk = class(
        "(ab)*",
        &[
            (".hidden", b"("),
            ("1.regex", b"(ab)*(ab)*"),
            ("2.fa", b"   a b\n->*p q -\n   q - p"),
            ("3.txt", b"S -> aSb | eps"),
            ("4.txt", b"S -> SS | abS | aTb | eps\nT -> bSa"),
            ("5.fa", b"start: p"),
            ("6.pdf", b"%PDF\0\xFF\xFE"),
            ("late/7.naur", b"%import \"../1.regex\"; t ::= S;"),
        ],
    );
    let run = desk.run(&["grade", "g", "in", "missing", "--json", "--form", "minimal-dfa"]);
    assert_eq!(run.status, 1, "{}", run.err);
    let rows: Vec<Value> = serde_json::from_str(&run.out).unwrap();
    let brief = |row: &Value| {
        format!("{} {} {} {}", row["verdict"], row["proof"], row["word"], row["form"])
    };
    let unreadable = r#""unreadable" false null null"#;
    assert_eq!(
        rows.iter().map(brief).collect::<Vec<_>>(),
        [
            r#""equal" true null false"#,
            r#""equal" true null true"#,
            r#""different" true "abab" false"#,
            r#""equal" false null false"#,
            unreadable,
            unreadable,
            unreadable,
            unreadable,
        ]
    );
    assert!(rows[3]["message"].as_str().unwrap().contains("no proof"));
    assert_eq!(
        desk.run(&["grade", "g", "in/2.fa", "--form", "deterministic"]).succeeds(),
        "in/2.fa  equal\n"
    );
    desk.run(&["grade", "in/5.fa", "g"]).fails(2, &["no final state"]);
}

#[test]
fn a_fault_of_the_solution_stops_the_grading() {
    let desk = class(r#"%token T ::= "t"; s ::= T r"(";"#, &[("1.regex", b"a*")]);
    desk.run(&["grade", "g", "in"]).fails(2, &["invalid pattern", "g:1"]);
}

#[test]
fn a_long_warning_is_cut() {
    let answer = format!("s ::= \"a\"*; {} ::= \"b\";", "x".repeat(3000));
    let desk = class("a*", &[("1.naur", answer.as_bytes())]);
    let row = desk.run(&["grade", "g", "in"]).succeeds();
    assert!(row.len() < 600 && row.ends_with("x…)\n"), "{row}");
}

#[cfg(unix)]
#[test]
fn a_link_that_is_not_followed_gets_a_row() {
    let desk = class("a*", &[("late/1.regex", b"a*")]);
    for (target, link) in [("late", "in/folder"), ("../g", "in/cheat")] {
        std::os::unix::fs::symlink(target, desk.path(link)).unwrap();
    }
    let rows = desk.run(&["grade", "g", "in"]).out;
    let endings = ["link to the solution", "only if you name it", "equal"];
    assert_eq!(
        rows.lines().zip(endings).filter(|(row, end)| row.ends_with(end)).count(),
        3,
        "{rows}"
    );
    assert!(!desk.run(&["grade", "in/cheat", "./in"]).out.contains("cheat"));
    assert!(desk.run(&["grade", "g", "in/folder"]).succeeds().ends_with("equal\n"));
}

#[cfg(unix)]
#[test]
fn an_answer_that_takes_too_long_costs_only_its_row() {
    let desk = class("a*", &[("2.regex", b"a*a*")]);
    // Reading a pipe that nobody writes to never ends.
    assert!(
        std::process::Command::new("mkfifo").arg(desk.path("in/1")).status().unwrap().success()
    );
    let rows = desk.run(&["grade", "g", "in", "--timeout", "3"]).out;
    assert!(
        rows.contains("no verdict within 3 seconds") && rows.ends_with("2.regex  equal\n"),
        "{rows}"
    );
}

#[test]
fn no_cell_becomes_a_formula() {
    let desk = Desk::with("S -> a");
    desk.write("=SUM(A1),x;@b", "S -> a | \"=\" 1 \"+\" 1");
    let csv = desk.run(&["grade", "g", "=SUM(A1),x;@b", "--csv"]).out;
    assert!(
        csv.lines().nth(1).unwrap().starts_with("\"'=SUM(A1),x;'@b\",different,yes,'=1+1,,"),
        "{csv}"
    );
}

#[test]
fn standard_input_is_refused_at_once() {
    let desk = Desk::with("S -> a");
    desk.run(&["grade", "g", "-"]).fails(2, &["an answer cannot come from standard input"]);
    desk.run(&["grade", "/dev/stdin", "g"]).fails(2, &["the solution must be a file"]);
}
