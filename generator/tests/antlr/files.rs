//! Grammars in several files.

use naur_generator::{Build, Error, Grammar, Options, Parser};
use std::fs;
use tempfile::TempDir;

const LEXER: &str = "lexer grammar L; options { caseInsensitive = true; } import Names; IF: 'if';";
const NAMES: &str = "lexer grammar Names; IF: 'when'; ID: [a-z]+; WS: ' ' -> skip;";
const PARSER: &str = "parser grammar P; options { tokenVocab = L; } import Base; body: 'if' ID;";
const BASE: &str = "parser grammar Base; import P; file: body EOF; body: ID;";

fn folder() -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("imports")).unwrap();
    let files = [("L.g4", LEXER), ("imports/Names.g4", NAMES), ("P.g4", PARSER), ("Base.g4", BASE)];
    for (name, text) in files {
        fs::write(folder.path().join(name), text).unwrap();
    }
    folder
}

fn compile(folder: &TempDir, name: &str) -> Result<Parser, Error> {
    Grammar::read(folder.path().join(name), &Options::default())?.compile()
}

#[test]
fn a_parser_finds_its_lexer_and_overrides_its_imports() {
    let folder = folder();
    let parser = compile(&folder, "P.g4").unwrap();
    assert_eq!(parser.parse("IF when").unwrap().sexpr(), r#"(file (body "IF" "when"))"#);
    assert!(parser.validate("x").is_err());
    let grammar = Grammar::read(folder.path().join("P.g4"), &Options::default()).unwrap();
    assert_eq!(grammar.files().count(), 4);
}

#[test]
fn a_native_file_can_import_a_grammar_and_override_a_rule() {
    let folder = folder();
    fs::write(folder.path().join("own.naur"), "%import \"P.g4\";\nbody ::= ID ID;").unwrap();
    assert!(compile(&folder, "own.naur").unwrap().validate("a B").is_ok());
}

#[test]
fn the_wrong_file_or_a_missing_one_is_named() {
    let folder = folder();
    let error = |name| compile(&folder, name).unwrap_err().to_string();
    assert!(error("L.g4").contains("give the parser grammar"));
    fs::write(folder.path().join("Base.g4"), "parser grammar Base; file: 'else';").unwrap();
    assert!(error("P.g4").contains("the lexer has no rule that is just `'else'`"));
    fs::remove_file(folder.path().join("L.g4")).unwrap();
    assert!(error("P.g4").contains("cannot read") && error("P.g4").contains("P.g4:1:42"));
}

#[test]
fn a_folder_builds_the_parser_and_passes_over_its_lexer() {
    let (folder, out) = (folder(), tempfile::tempdir().unwrap());
    Build::new().folder(folder.path()).out_dir(out.path()).run().unwrap();
    let names = fs::read_dir(out.path()).unwrap().map(|it| it.unwrap().file_name());
    let names: Vec<_> = names.map(|name| name.to_string_lossy().to_lowercase()).collect();
    assert!(names.contains(&"p.rs".to_owned()) && !names.contains(&"l.rs".to_owned()), "{names:?}");
}
