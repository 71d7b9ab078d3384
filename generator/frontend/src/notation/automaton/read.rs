//! Reads an automaton, and makes its grammar.

use super::builder::Reader;
use super::fields::{Names, members};
use super::latex::clean;
use super::lines::{Equation, Key, Line};
use super::listing::Listing;
use super::statements::Statement;
use crate::automaton::grammar_of;
use crate::automaton::{Automaton, Kind, WrittenAutomaton};
use crate::diagnostic::{Diagnostic, Errors};
use crate::notation::informal::Page;
use crate::options::Notation;
use crate::source::{FileId, Span};
use crate::syntax::Grammar;

/// The kind of automaton that a text is, if any.
pub fn detect(text: &str) -> Option<Notation> {
    let page = clean(text, Span::TOP.file);
    let listing = Listing::new(&page);
    let statements = &listing.statements;
    let is_move = |it: &&Statement| matches!(it.line, Line::Equation(_) | Line::Instruction(_));
    let has_moves = statements.iter().any(|it| is_move(&it));
    let has_start = listing.declares(Key::Start) || listing.tuple.is_some();
    let has_stack = listing.has_stack();
    let rows = listing.table.as_ref().map_or(0, |table| table.lines);
    let others = rows + statements.iter().filter(|it| matches!(it.line, Line::Other)).count();
    // A grammar may name its start too, but its rules are none of these lines.
    let has_end = listing.declares(Key::Final) || has_stack;
    let is_listed = (has_start || statements.iter().filter(is_move).any(|it| it.name == "δ"))
        && (has_moves || has_end && statements.iter().all(|it| !it.code.ends_with(';')))
        && others * 4 < rows + statements.len()
        || listing.has_rules;
    if is_listed && has_stack {
        return Some(Notation::Pda);
    }
    let is_table = listing.table.as_ref().is_some_and(|table| {
        let is_marked = table.rows.iter().any(|row| row.is_start);
        table.is_plain() && (is_marked || has_start && table.is_closed())
    });
    (is_listed || is_table).then_some(Notation::Fa)
}

pub fn read(
    text: &str,
    file: FileId,
    notation: Notation,
    warnings: &mut Vec<Diagnostic>,
) -> Result<(Grammar, WrittenAutomaton), Errors> {
    let page = clean(text, file);
    let mut listing = Listing::new(&page);
    let machine = listing.machine();
    let has_tuple = listing.tuple.is_some();
    let (automaton, ignores_whitespace) =
        match (read_listing(&page, &mut listing, notation, warnings), machine) {
            (Ok(read), _) if machine.is_none() || !has_tuple => read,
            (read, Some(machine)) => {
                let span = read.err().map_or(Span::new(file, 0..0), |errors| errors[0].span);
                let message = format!("this is a {machine}, of which no parser can be made");
                return Err(Diagnostic::error(span, message)
                    .help("`naur run`, `check` and `diagram` take it")
                    .into());
            }
            (read, None) => read?,
        };
    let (grammar, automaton) = grammar_of(automaton)?;
    Ok((Grammar { ignores_whitespace, ..grammar }, automaton))
}

fn read_listing<'a>(
    page: &'a Page,
    listing: &mut Listing<'a>,
    notation: Notation,
    warnings: &mut Vec<Diagnostic>,
) -> Result<(Automaton, bool), Errors> {
    listing.settle_tuple(page, None)?;
    let mut reader = Reader::new(page);
    let declared = listing.statements.iter().filter_map(|statement| match statement.line {
        Line::Declaration(Key::Alphabet | Key::Symbols, set) => Some(members(set, Names::Symbols)),
        _ => None,
    });
    reader.e_is_empty = listing.tuple.is_some()
        && listing.declares(Key::Alphabet)
        && declared.flatten().all(|it| it != "e");
    reader.has_stack_first = listing.has_stack_first;
    let is_finite = notation == Notation::Fa;
    if !is_finite {
        reader.automaton.kind = Kind::ByEmptyStack;
        settle_acceptance(page, listing, warnings);
    }
    // Names come first: they tell a set of states from a state, and how a stack word is cut.
    for row in listing.table.iter().filter(|_| is_finite).flat_map(|table| &table.rows) {
        reader.state(row.state);
    }
    for statement in &listing.statements {
        reader.learn_names(&statement.line);
    }
    for Statement { code, line, .. } in &listing.statements {
        match line {
            Line::Declaration(key, value) => reader.declare(*key, value, code),
            Line::Equation(Equation { fields, right }) => match fields[..] {
                [from, letter] if is_finite => reader.finite_moves(from, letter, right),
                [from, letter, top] if !is_finite => {
                    reader.pushdown_moves([from, letter, top], right)
                }
                _ => reader.refuse_line(code),
            },
            Line::Instruction(fields) if !is_finite => reader.instruction(*fields),
            _ => reader.refuse_line(code),
        }
    }
    match &listing.table {
        Some(table) if is_finite => reader.table(table),
        Some(table) => reader.refuse_line(table.header),
        None => {}
    }
    reader.finish(warnings)
}

/// A tuple needs a set of final states, so books write `∅` there to accept by empty stack.
fn settle_acceptance(page: &Page, listing: &mut Listing, warnings: &mut Vec<Diagnostic>) {
    let Some(parts) = &listing.tuple else { return };
    let span = |part: &str| page.span(&page.range_of(part));
    let is_empty = |statement: &Statement| matches!(statement.line, Line::Declaration(Key::Final, set) if members(set, Names::States).is_empty());
    let help = "to accept by final state, name one in a line such as `final: q`";
    let doubtful = match listing.statements.iter().position(is_empty) {
        Some(at) => Some(listing.statements.remove(at).code),
        None if listing.declares(Key::Final) => None,
        None => parts.iter().copied().find(|&part| part == "F"),
    };
    if let Some(part) = doubtful {
        let message = "there is no final state, so the automaton accepts by empty stack";
        warnings.push(Diagnostic::warning(span(part), message).help(help));
    }
}
