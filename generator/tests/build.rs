//! `Build`, as a build script calls it.
#![cfg(feature = "build")]

use naur_generator::{Build, Grammar, Options};
use std::fs::{self, File};
use std::time::SystemTime;
use tempfile::TempDir;

fn folder_with(files: &[(&str, &str)]) -> (TempDir, Build) {
    let folder = TempDir::new().unwrap();
    for (name, text) in files {
        fs::write(folder.path().join(name), text).unwrap();
    }
    let mut build = Build::new();
    build.folder(&folder).out_dir(folder.path().join("out"));
    (folder, build)
}

#[test]
fn only_changed_parsers_are_written() {
    let (folder, build) =
        folder_with(&[("a.txt", "S -> a"), ("b.v2.bnf", "<s> ::= b"), ("README.md", "Prose")]);
    build.run().unwrap();
    let outputs = ["out/a.rs", "out/b.v2.rs"].map(|name| folder.path().join(name));
    for output in &outputs {
        let file = File::options().write(true).open(output).unwrap();
        file.set_modified(SystemTime::UNIX_EPOCH).unwrap();
    }
    fs::write(folder.path().join("a.txt"), "S -> aa").unwrap();
    build.run().unwrap();
    let untouched =
        |path| fs::metadata(path).unwrap().modified().unwrap() == SystemTime::UNIX_EPOCH;
    assert_eq!(outputs.map(untouched), [false, true]);
    assert_eq!(fs::read_dir(folder.path().join("out")).unwrap().count(), 2);
}

#[test]
fn all_mistakes_are_reported_and_nothing_is_written() {
    let (folder, build) =
        folder_with(&[("a.bnf", "<s> ::= <t>"), ("b.txt", "S -> b"), ("c.naur", "s ::= u;")]);
    let error = format!("{:?}", build.run().unwrap_err());
    assert!(error.contains("a.bnf:1:9") && error.contains("1 | s ::= u;"), "{error}");
    assert!(!folder.path().join("out").exists());
}

#[test]
fn a_lex_file_is_joined_with_the_grammar_and_gets_no_parser() {
    let (folder, mut build) =
        folder_with(&[("sum.y", "%token N\n%%\nsum: N;"), ("scan.l", "%%\n[0-9]+ return N;\n")]);
    assert!(build.run().is_err());
    build.import(folder.path().join("scan.l")).run().unwrap();
    let outputs = fs::read_dir(folder.path().join("out")).unwrap();
    assert_eq!(Vec::from_iter(outputs.map(|entry| entry.unwrap().file_name())), ["sum.rs"]);
}

#[test]
fn a_folder_may_hold_imports_and_other_texts() {
    let (folder, mut build) = folder_with(&[
        (
            "sum.naur",
            r#"%import "sum.y"; %import "digit.bnf"; %import "tail.naur"; %token N ::= digit;"#,
        ),
        ("sum.y", "%token N\n%%\nsum: sum '+' N tail | N;"),
        ("tail.naur", r#"tail ::= N?;"#),
        ("digit.bnf", "<digit> ::= 0 | 1"),
        ("sum.txt", "1+0"),
        ("LICENSE.txt", "Permission is granted (to anyone, for any use.\nNo warranty is given."),
        ("input.txt", "fn main() -> i32 {\n    0\n}\n"),
        ("notes.txt", "The stages go from lexer -> parser.\nAsk (someone.\n"),
        ("setup.cfg", "[options]\nwidth = wide enough\n"),
    ]);
    build.run().unwrap();
    let outputs = fs::read_dir(folder.path().join("out")).unwrap();
    let mut names: Vec<_> = outputs.map(|entry| entry.unwrap().file_name()).collect();
    names.sort();
    assert_eq!(names, ["digit.rs", "sum.rs"]);
    assert!(
        fs::read_to_string(folder.path().join("out/sum.rs")).unwrap().contains("from sum.naur")
    );

    let denied = build.warnings(naur_generator::Warnings::Deny).run().unwrap_err().to_string();
    assert!(denied.contains("seems to be no grammar"), "{denied}");

    let (_folder, build) = folder_with(&[("mistaken.txt", "<s> ::= <t>")]);
    assert!(build.run().unwrap_err().to_string().contains("not defined"));
}

#[test]
fn bad_calls_are_explained() {
    let message = |build: &Build| build.run().unwrap_err().to_string();
    let (_folder, build) = folder_with(&[("a.bnf", "<s> ::= a"), ("a.txt", "S -> a")]);
    assert!(message(&build).contains("would both become `a.rs`"));
    let (_folder, build) = folder_with(&[]);
    assert!(message(&build).contains("has no file that ends in `.naur`"));
    let (_folder, mut build) = folder_with(&[("a.txt", "S -> a")]);
    assert!(message(build.max_k(0)).contains("from 1 to 8"));
}

#[test]
fn the_code_of_a_wide_grammar_stays_shallow() {
    use naur_generator::{Engine, Grammar, Options, Style};

    let names: Vec<_> = (0..800).map(|number| format!("r{number}")).collect();
    let rules = String::from_iter(names.iter().map(|name| format!("{name} ::= \"{name}\";")));
    let mut options = Options::default();
    (options.engine, options.style) = (Engine::Lr, Style::Code);
    let text = format!("s ::= {}; {rules}", names.join(" | "));
    let code = Grammar::from_text("g.naur", &text, &options).unwrap().compile().unwrap().to_rust();
    let deepest = code.lines().map(|line| (line.len() - line.trim_start().len()) / 4).max();
    assert!(deepest < Some(100), "{deepest:?}");
}

fn generate(text: &str) -> Result<String, String> {
    let parser = Grammar::from_text("dir/g.naur", text, &Options::default()).unwrap().compile();
    parser.unwrap().generate(&mut Vec::new()).map_err(|error| error.to_string())
}

#[test]
fn each_line_of_an_action_names_its_line_in_the_grammar() {
    let block = "{\r\n  let a = \"one\ntwo\"; // kept\n  a.len() }";
    let rust =
        generate(&format!("%type s: usize;\ns ::= 'a' => {block}\n | 'b' => usize::MAX;")).unwrap();
    let lines =
        "= { // g.naur:2\n  let a = \"one\ntwo\"; // kept // g.naur:4\n  a.len() }; // g.naur:5\n";
    assert!(rust.contains(lines) && rust.contains("= usize::MAX; // g.naur:6\n"), "{rust}");
}

#[test]
fn actions_that_do_not_fit_fail_only_where_code_is_generated() {
    let text = "s ::= a a;\na ::= 'a' => { 1 };";
    let error = generate(text).unwrap_err();
    assert!(
        error.contains("no function builds the value of `a a`") && error.contains("g.naur:1:7"),
        "{error}"
    );
    let parser =
        Grammar::from_text("g.naur", text, &Options::default()).unwrap().compile().unwrap();
    assert!(parser.validate("aa").is_ok());
    assert!(parser.to_rust().starts_with("compile_error!"));
}
