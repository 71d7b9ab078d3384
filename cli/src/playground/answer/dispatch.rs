//! Reading a question, and picking the view that answers it.

use super::blocks::{Block, View};
use super::memory::Memory;
use super::options::parse_options;
use super::question::Question;
use super::{grammar_views, input_views, status};
use crate::console::Failure;
use crate::load::read_among;
use crate::parse::BYTE_ORDER_MARK;
use serde_json::{Value, json};
use std::path::Path;

/// In megabytes. Several parses may run at once.
const MAX_MEMORY: usize = 250;

/// `file` has the grammar's path and its imports, or is null for a grammar that has no file.
pub(crate) fn answer(question: &Value, file: &Value) -> Value {
    let field = |name: &str| question[name].as_str().unwrap_or_default();
    let (view, grammar, input) = (field("view"), field("grammar"), field("input"));
    if grammar.trim_start_matches(BYTE_ORDER_MARK).trim().is_empty() {
        let reason = "the grammar is empty; write one in any notation, or pick an example";
        return if view == "status" { status::without_grammar(None) } else { failure(reason) };
    }
    let mut options = match parse_options(field("options")) {
        Ok(options) => options,
        Err(cause) if view == "status" => return status::without_grammar(Some(&cause)),
        Err(cause) => return failure(&cause),
    };
    // The generated Rust is for use elsewhere, so it keeps the user's own limit.
    if view != "rust" {
        options.max_memory = options.max_memory.min(MAX_MEMORY);
    }
    let max_k = options.max_k;
    let path = Path::new(file["path"].as_str().unwrap_or("grammar"));
    let read = read_among(&Memory(file), path, grammar, options);
    if view == "status" {
        return status::status(read, grammar, input);
    }
    let question = read.map(|read| Question { read, input, choice: field("choice"), max_k });
    match question.map_err(Failure::from).and_then(|question| show(view, &question)) {
        Ok(blocks) => {
            json!({ "blocks": blocks.into_iter().map(Block::into_json).collect::<Value>() })
        }
        Err(Failure::Grammar(error)) => {
            json!({ "blocks": [Block::Code(error.to_string()).into_json()] })
        }
        Err(Failure::Call(message)) => failure(&message),
        Err(Failure::Output(cause)) => failure(&cause.to_string()),
    }
}

fn show(view: &str, question: &Question<'_>) -> View {
    match view {
        "tree" => input_views::tree(question),
        "tokens" => input_views::tokens(question),
        "trace" => input_views::trace(question),
        "class" => grammar_views::class(question),
        "conflicts" => grammar_views::conflicts(question),
        "diagrams" => grammar_views::diagrams(question),
        "automata" => grammar_views::automata(question),
        "forms" => grammar_views::normal_form(question),
        "rust" => grammar_views::rust(question),
        _ => Err(Failure::Call(format!("there is no view `{view}`"))),
    }
}

/// The answer that says why there is no other.
pub(crate) fn failure(reason: &str) -> Value {
    json!({ "failure": reason })
}
