//! Automata, expressions and the constructions on them, against brute force.

mod constructions;
mod exports;
mod forms;
mod lr;
mod machines;
mod operations;
mod phrase;
mod pictures;
mod printed;
mod pumping;
mod reading;
mod samples;
mod searches;
#[allow(dead_code)]
#[path = "../support/mod.rs"]
mod support;
mod transducers;

use naur_generator::{Engine, Grammar, Options};
use samples::{Words, all_words};

/// With no name, the notation must be told from the text.
#[track_caller]
fn read(name: &str, text: &str) -> Grammar {
    let mut options = Options::default();
    options.engine = Engine::Glr;
    Grammar::from_text(name, text, &options).unwrap_or_else(|error| panic!("{text}\n{error}"))
}

fn words(grammar: &Grammar) -> Words {
    let parser = grammar.compile().unwrap();
    all_words().filter(|word| parser.validate(word).is_ok()).collect()
}
