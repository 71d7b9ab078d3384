//! The grammars of antlr/grammars-v4, against the answers that ANTLR gives.

use crate::{compile, shape};
use naur_generator::{Grammar, Notation, Options};
use std::fs;
use std::path::{Path, PathBuf};

fn folders() -> Vec<PathBuf> {
    let corpus = PathBuf::from(std::env::var_os("NAUR_CORPUS").expect("NAUR_CORPUS is set"));
    let entries = fs::read_dir(corpus.join("antlr")).unwrap().map(|entry| entry.unwrap().path());
    let mut folders: Vec<_> = entries.filter(|path| path.join("expected.tsv").exists()).collect();
    folders.sort();
    assert!(!folders.is_empty());
    folders
}

/// The inputs on which the grammar, or its conversion to naur's notation, differs from ANTLR.
fn differences(folder: &Path) -> Vec<String> {
    let table = fs::read_to_string(folder.join("expected.tsv")).unwrap();
    let rows: Vec<Vec<_>> = table.lines().map(|line| line.split('\t').collect()).collect();
    let mut differences = Vec::new();
    for rows in rows.chunk_by(|one, other| one[..2] == other[..2]) {
        let path = folder.join(rows[0][0]);
        let mut options = Options::default();
        options.start = vec![rows[0][1].to_owned()];
        let grammar = Grammar::read(&path, &options).unwrap_or_else(|error| panic!("{error}"));
        let parser = grammar.compile().unwrap_or_else(|error| panic!("{error}"));
        // Only the small grammars are compiled twice, to keep the test short.
        let converted = grammar.convert(Notation::Naur).unwrap().to_string();
        let twin = (converted.len() < 8_000).then(|| compile("converted.naur", &converted));
        for row in rows {
            let text = fs::read_to_string(folder.join(row[2])).unwrap();
            for parser in [&parser].into_iter().chain(&twin) {
                let found = parser.parse(&text).map_or("reject".to_owned(), |tree| shape(&tree));
                if found != row[3] {
                    differences.push(format!("{} on {}: {found:.60}", path.display(), row[2]));
                }
            }
        }
    }
    differences
}

#[test]
#[ignore = "needs the corpus"]
fn the_corpus_gets_the_verdicts_and_trees_of_antlr() {
    let differences: Vec<_> = folders().iter().flat_map(|folder| differences(folder)).collect();
    assert!(differences.is_empty(), "{}", differences.join("\n"));
}
