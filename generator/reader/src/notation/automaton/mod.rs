//! Finite and pushdown automata, as equations, as instructions or as a table.

mod doubts;
pub mod fields;
mod lines;
mod reader;
mod table;

use crate::automaton::grammar_of;
use lines::{Key, Line};
use naur_base::automaton::Kind;
use naur_base::diagnostic::{Diagnostic, Errors};
use naur_base::grammar::Ebnf;
use naur_base::lean::{Adapt, Consume, Seek};
use naur_base::options::Notation;
use naur_base::source::FileId;
use reader::Reader;
use std::sync::Arc;
use table::Table;

fn lines(text: &str) -> Vec<(&str, Line<'_>)> {
    let code = text.lines().map(fields::code).filtered(|line| !line.is_empty());
    code.map(|line| (line, Line::of(line))).collect_vec()
}

fn others<'a>(lines: &[(&'a str, Line<'a>)]) -> Vec<&'a str> {
    lines.iter().filtered(|line| matches!(line.1, Line::Other)).map(|line| line.0).collect_vec()
}

/// The kind of automaton that a text is, if any.
pub(super) fn detect(text: &str) -> Option<Notation> {
    let lines = lines(text);
    let (mut has_start, mut has_end, mut has_stack) = (false, false, false);
    for (_, line) in &lines {
        match line {
            Line::Declaration(Key::Start, _) => has_start = true,
            Line::Declaration(Key::Final, _) => has_end = true,
            Line::Declaration(Key::Stack, _) | Line::Instruction(_) => has_stack = true,
            Line::Equation(fields, right) => {
                has_end = true;
                has_stack |= fields.len() == 3 && right.contains('(');
            }
            _ => {}
        }
    }
    let others = others(&lines);
    // A grammar may name its start too, but its rules are none of these lines.
    let is_listed = has_start
        && (has_end || has_stack)
        && others.len() * 4 < lines.len()
        && lines.iter().all(|line| !line.0.ends_with(';'));
    match () {
        () if is_listed && has_stack => Some(Notation::Pda),
        () if is_listed || Table::new(&others).is_some_and(|table| table.is_plain()) => {
            Some(Notation::Fa)
        }
        () => None,
    }
}

pub(super) fn read(
    text: &str,
    file: FileId,
    notation: Notation,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Ebnf, Errors> {
    let (lines, mut reader) = (lines(text), Reader::new(text, file));
    let is_finite = notation == Notation::Fa;
    let has_equations = lines.iter().any(|line| matches!(line.1, Line::Equation(..)));
    let table = Table::new(&others(&lines)).filter(|_| is_finite && !has_equations);
    if !is_finite {
        reader.automaton.kind = Kind::ByEmptyStack;
    }
    // Names come first: they tell a set of states from a state, and how a stack word is cut.
    for row in table.iter().flat_mapped(|table| &table.rows) {
        reader.state(row.state);
    }
    for (_, line) in &lines {
        reader.learn_names(line);
    }
    for (code, line) in &lines {
        match line {
            Line::Declaration(key, value) => reader.declare(*key, value, code),
            Line::Equation(fields, right) => match fields[..] {
                [from, letter] if is_finite => reader.finite_moves(from, letter, right),
                [from, letter, top] if !is_finite => {
                    reader.pushdown_moves([from, letter, top], right)
                }
                _ => reader.refuse_line(code),
            },
            Line::Instruction(fields) if !is_finite => reader.instruction(*fields),
            Line::Other if table.is_some() => {}
            _ => reader.refuse_line(code),
        }
    }
    if let Some(table) = &table {
        reader.table(table);
    }
    let (automaton, ignores_blanks) = reader.finish(warnings)?;
    Ok(Ebnf {
        ignores_blanks,
        automaton: Some(Arc::new(automaton.clone())),
        ..grammar_of(&automaton)?
    })
}
