//! Reads an automaton, and makes its grammar.

use super::builder::Reader;
use super::fields;
use super::lines::{Key, Line};
use super::table::Table;
use crate::automaton::grammar_of;
use crate::automaton::{Kind, WrittenAutomaton};
use crate::diagnostic::{Diagnostic, Errors};
use crate::options::Notation;
use crate::source::FileId;
use crate::syntax::Grammar;

fn lines(text: &str) -> Vec<(&str, Line<'_>)> {
    let code = text.lines().map(fields::code).filter(|line| !line.is_empty());
    code.map(|line| (line, Line::of(line))).collect()
}

fn others<'a>(lines: &[(&'a str, Line<'a>)]) -> Vec<&'a str> {
    lines.iter().filter(|line| matches!(line.1, Line::Other)).map(|line| line.0).collect()
}

/// The kind of automaton that a text is, if any.
pub fn detect(text: &str) -> Option<Notation> {
    let lines = lines(text);
    let mut has_start = false;
    let mut has_end = false;
    let mut has_stack = false;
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
    if is_listed && has_stack {
        return Some(Notation::Pda);
    }
    let is_table = Table::new(&others).is_some_and(|table| table.is_plain());
    (is_listed || is_table).then_some(Notation::Fa)
}

pub fn read(
    text: &str,
    file: FileId,
    notation: Notation,
    warnings: &mut Vec<Diagnostic>,
) -> Result<(Grammar, WrittenAutomaton), Errors> {
    let lines = lines(text);
    let mut reader = Reader::new(text, file);
    let is_finite = notation == Notation::Fa;
    let has_equations = lines.iter().any(|line| matches!(line.1, Line::Equation(..)));
    let table = Table::new(&others(&lines)).filter(|_| is_finite && !has_equations);
    if !is_finite {
        reader.automaton.kind = Kind::ByEmptyStack;
    }
    // Names come first: they tell a set of states from a state, and how a stack word is cut.
    for row in table.iter().flat_map(|table| &table.rows) {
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
    let (automaton, ignores_whitespace) = reader.finish(warnings)?;
    let (grammar, automaton) = grammar_of(automaton)?;
    Ok((Grammar { ignores_whitespace, ..grammar }, automaton))
}
