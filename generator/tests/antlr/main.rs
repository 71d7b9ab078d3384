//! Grammars for ANTLR 4, and the ordered grammars that they are read as.

mod corpus;

use naur_generator::{Grammar, Options, Parser};
use naur_runtime::{Tree, Visit};

fn compile(name: &str, source: &str) -> Parser {
    let grammar = Grammar::from_text(name, source, &Options::default());
    grammar.and_then(|it| it.compile()).unwrap_or_else(|error| panic!("{source}\n{error}"))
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
