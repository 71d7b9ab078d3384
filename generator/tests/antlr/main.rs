//! Grammars for ANTLR 4, and the ordered grammars that they are read as.

mod corpus;
mod files;
mod lexer;
mod precedence;
mod rules;
#[path = "../support/mod.rs"]
#[allow(dead_code)]
mod support;

use naur_generator::{Grammar, Notation, Options, Parser};
use naur_runtime::{Tree, Visit};

fn compile(name: &str, source: &str) -> Parser {
    let grammar = Grammar::from_text(name, source, &Options::default());
    grammar.and_then(|it| it.compile()).unwrap_or_else(|error| panic!("{source}\n{error}"))
}

/// A combined grammar, and its conversion to naur's notation.
fn parsers(rules: &str) -> [Parser; 2] {
    let source = format!("grammar G;\n{rules}");
    let grammar = Grammar::from_text("G.g4", &source, &Options::default()).unwrap();
    let converted = grammar.convert(Notation::Naur).unwrap().to_string();
    [compile("G.g4", &source), compile("converted.naur", &converted)]
}

/// The errors, or else the warnings, that a combined grammar gets.
fn messages(rules: &str) -> String {
    let source = format!("grammar G;\n{rules}");
    let warnings = Grammar::from_text("G.g4", &source, &Options::default()).and_then(|grammar| {
        Ok(grammar
            .warnings()
            .into_iter()
            .chain(grammar.compile()?.warnings())
            .map(|it| it.to_string())
            .collect())
    });
    warnings.unwrap_or_else(|error| error.to_string())
}

/// The rules of a tree, with a dot for each token.
fn shape(tree: &Tree) -> String {
    let show = |visit| match visit {
        Visit::Enter(node) => format!("({}", node.name()),
        Visit::Token(_) => ".".to_owned(),
        Visit::Leave(_) => ")".to_owned(),
    };
    tree.walk().map(show).collect()
}
