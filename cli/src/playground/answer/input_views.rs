//! The views that show what a grammar makes of the input.

use super::blocks::{Block, Row, RowKind, View, capped};
use super::offsets::Offsets;
use super::question::Question;
use crate::console::Failure;
use crate::load::Read;
use naur_generator::{Membership, Picture};
use naur_runtime::{Error, Node, Tree, Visit};

/// The most characters of a token that its row shows.
const MAX_SHOWN: usize = 80;

pub(super) fn tree(question: &Question<'_>) -> View {
    let parser = question.parser()?;
    if question.choice == "forest" {
        let forest = parser.parse_all(question.input).map_err(rejected)?;
        let svg = Picture::of_forest(&forest)?.to_svg()?;
        let count = Block::Note(format!("Number of trees: {}", forest.count()));
        return Ok(vec![count, Block::picture("All trees of the input", svg)]);
    }
    let recovered = parser.parse_recovering(question.input);
    let Some(tree) = &recovered.tree else {
        let reason = recovered.errors.first().map(Error::to_string);
        return Err(Failure::Call(reason.unwrap_or_else(|| "there is no tree".to_owned())));
    };
    let mut blocks = Vec::new();
    if !recovered.errors.is_empty() {
        blocks.push(Block::note("The input has errors. This is its tree after recovery."));
    }
    match question.choice {
        "outline" => blocks.extend(outline(tree)),
        "picture" => {
            blocks.push(Block::picture("The tree of the input", Picture::of_tree(tree).to_svg()?))
        }
        _ => return Err(question.unknown_choice()),
    }
    Ok(blocks)
}

fn outline(tree: &Tree<'_>) -> Vec<Block> {
    let offsets = Offsets::new(tree.text());
    let mut depth = 0;
    let rows = tree.walk().filter_map(|visit| match visit {
        Visit::Enter(node) => {
            depth += 1;
            Some(node_row(node, depth - 1, &offsets))
        }
        Visit::Token(node) => Some(node_row(node, depth, &offsets)),
        Visit::Leave(_) => {
            depth -= 1;
            None
        }
    });
    capped(rows, Block::Outline)
}

fn node_row(node: Node<'_>, depth: usize, offsets: &Offsets) -> Row {
    let name = node.name();
    let (kind, name, text) = if node.is_missing() {
        (RowKind::Fault, "missing", name.to_owned())
    } else if node.is_error() {
        (RowKind::Fault, "skipped", quoted(node.text()))
    } else if node.is_token() {
        // A literal's name is its text again.
        (RowKind::Token, if name.starts_with('"') { "" } else { name }, quoted(node.text()))
    } else {
        (RowKind::Rule, name, String::new())
    };
    Row { depth, kind, name: name.to_owned(), text, range: offsets.range(node.span().range()) }
}

pub(super) fn tokens(question: &Question<'_>) -> View {
    let parser = question.parser()?;
    let offsets = Offsets::new(question.input);
    let mut tokens = parser.tokens(question.input).peekable();
    if tokens.peek().is_none() {
        return Ok(vec![Block::note("The input has no tokens.")]);
    }
    let rows = tokens.map(|token| {
        let (kind, name, bytes) = match token {
            Ok(token) => (RowKind::Token, token.name(), token.span().range()),
            Err(error) => (RowKind::Fault, "invalid", error.span().range()),
        };
        let text = quoted(&question.input[bytes.clone()]);
        Row { depth: 0, kind, name: name.to_owned(), text, range: offsets.range(bytes) }
    });
    Ok(capped(rows, Block::Outline))
}

pub(super) fn trace(question: &Question<'_>) -> View {
    let input = question.input;
    let without_variants =
        |blocks| Ok(question.idle_choice("own").into_iter().chain::<Vec<_>>(blocks).collect());
    let parser = match &question.read {
        Read::ContextFree(..) => question.parser()?,
        Read::Machine(machine) => return without_variants(steps("", machine.trace(input)?.trace)),
        Read::Phrase(grammar) => {
            return without_variants(match grammar.derive(input) {
                Membership::Derived(forms) => steps("", forms),
                _ => vec![Block::note("No derivation of the input was found.")],
            });
        }
    };
    Ok(match question.choice {
        "own" => table_steps(&parser.trace(input)),
        "lr" => table_steps(&parser.trace_lr(input, None)?),
        "earley" => steps("", item_sets(&parser.trace_earley(input).map_err(rejected)?)),
        "cyk" => triangle(&parser.trace_cyk(input).map_err(rejected)?),
        _ => return Err(question.unknown_choice()),
    })
}

/// A parser's trace has notes and then the names of its columns. An automaton's has neither.
fn table_steps(trace: &str) -> Vec<Block> {
    let lines: Vec<_> = trace.lines().map(str::to_owned).collect();
    let Some(heading) = lines.iter().position(|line| line.starts_with("stack ")) else {
        return steps("", lines);
    };
    let notes = lines[..heading].iter().cloned().map(Block::Note);
    notes.chain(steps(&lines[heading], lines[heading + 1..].to_vec())).collect()
}

/// A sentence may come before CYK's table. As a note, it wraps.
fn triangle(trace: &str) -> Vec<Block> {
    match trace.split_once('\n').filter(|(first, _)| first.ends_with('.')) {
        Some((note, table)) => vec![Block::note(note), Block::Code(table.to_owned())],
        None => vec![Block::Code(trace.to_owned())],
    }
}

/// Each of Earley's sets, with its indented items, is one step.
fn item_sets(trace: &str) -> Vec<String> {
    let mut sets: Vec<String> = Vec::new();
    for line in trace.lines() {
        match sets.last_mut() {
            Some(set) if line.starts_with(' ') => set.extend(["\n", line]),
            _ => sets.push(line.to_owned()),
        }
    }
    sets
}

fn steps(heading: &str, steps: Vec<String>) -> Vec<Block> {
    capped(steps.into_iter(), |steps| Block::Steps { heading: heading.to_owned(), steps })
}

fn quoted(text: &str) -> String {
    match text.char_indices().nth(MAX_SHOWN) {
        Some((end, _)) => format!("{:?}…", &text[..end]),
        None => format!("{text:?}"),
    }
}

fn rejected(error: Error) -> Failure {
    Failure::Call(format!("in the input: {error}"))
}
