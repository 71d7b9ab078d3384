//! Reads a Turing machine.

use super::model::{Action, Direction, Move, SymbolId, Turing};
use crate::toolbox::machines::reading::{
    Entry, Reading, flat_fields, is_nothing, without_brackets,
};
use naur_compiler::diagnostic::Diagnostic;
use naur_compiler::source::Span;
use naur_compiler::support::id_set::IdSet;
use naur_frontend::automaton::Names;
use naur_frontend::notation::automaton::{Key, MachineKind};
use naur_frontend::notation::informal::Page;
use std::collections::HashSet;

const USUAL_BLANK: &str = "#";
/// What books use for the blank, the least doubtful first.
const OTHER_BLANKS: [&str; 7] = ["□", "⊔", "␣", "_", "Δ", "B", "♭"];
const LINES: &str =
    "its lines are like `start: p`, `final: f`, `blank: #` and `δ(p, a) = (q, b, R)`";

pub(crate) fn read(page: &Page, warnings: &mut Vec<Diagnostic>) -> Result<Turing, Diagnostic> {
    let (mut reading, entries) = Reading::new(page, MachineKind::Turing, LINES)?;
    let start = reading.start()?;
    let mut symbols = Names::default();
    let tapes = entries.first().map_or(1, |first| (first.fields.len() - 1).max(1));
    let is_plainly_paired = |step: &[&str]| fits_pairs(&step[1..]) && !fits_groups(&step[1..]);
    let has_pairs = entries
        .iter()
        .any(|entry| fields_of(entry, tapes).chunks_exact(1 + 2 * tapes).any(is_plainly_paired));
    let mut moves = Vec::new();
    for entry in &entries {
        moves.extend(moves_of(entry, tapes, has_pairs, &mut reading, &mut symbols)?);
    }
    let mut seen = HashSet::new();
    moves.retain(|step| seen.insert((step.from, step.to, step.actions.clone())));
    let blank = match reading.declared(Key::Blank).last() {
        Some(text) => reading.symbol(text, &mut symbols)?,
        None => unnamed_blank(&reading, &mut symbols, warnings)?,
    };
    let alphabet = reading.declared_symbols(Key::Alphabet, &mut symbols)?;
    let finals: IdSet<_> = reading.declared_states(Key::Final)?.into_iter().collect();
    let listed = reading.declared_states(Key::States)?;
    let rejecting = reading.declared_states(Key::Reject)?;
    let is_whole = !listed.is_empty()
        && !listed.iter().any(|&it| ["...", "…"].contains(&&*reading.states[it]));
    let is_known =
        |state| listed.contains(&state) || finals.contains(state) || rejecting.contains(&state);
    let mut uses = moves.iter().flat_map(|step| [(step.from, step.span), (step.to, step.span)]);
    if let Some((state, span)) = uses.find(|&(state, _)| is_whole && !is_known(state)) {
        let message =
            format!("`{}` is not among the states that are listed", reading.states[state]);
        warnings.push(Diagnostic::warning(span, message));
    }
    let is_idle = |step: &Move| finals.contains(step.from) || rejecting.contains(&step.from);
    if let Some(step) = moves.iter().find(|step| is_idle(step)) {
        let name = &reading.states[step.from];
        let message = format!("this move is never made, because a run ends in `{name}`");
        warnings.push(Diagnostic::warning(step.span, message));
    }
    moves.retain(|step| !is_idle(step));
    let is_entered = |state| state == start || moves.iter().any(|step| step.to == state);
    if !finals.iter().any(is_entered) {
        let span = reading.declared(Key::Final).next().map_or(Span::TOP, |it| reading.span(it));
        let warning =
            Diagnostic::warning(span, "no move leads to a final state, so no run accepts");
        warnings.push(warning.help("name the state in which the machine halts: `final: f`"));
    }
    Ok(Turing { states: reading.states, start, finals, symbols, blank, alphabet, tapes, moves })
}

/// The usual blank, unless the declared symbols of the tape have another that is no letter.
fn unnamed_blank(
    reading: &Reading,
    symbols: &mut Names<SymbolId>,
    warnings: &mut Vec<Diagnostic>,
) -> Result<SymbolId, Diagnostic> {
    let on_tape = reading.declared_symbols(Key::Symbols, symbols)?;
    let letters = reading.declared_symbols(Key::Alphabet, symbols)?;
    let spare =
        |name: &str| symbols.find(name).filter(|it| on_tape.contains(it) && !letters.contains(it));
    let (signs, others) = OTHER_BLANKS.split_at(3);
    let first_of = |names: &[&str]| names.iter().find_map(|name| spare(name));
    if let Some(blank) = first_of(signs).or(spare(USUAL_BLANK)) {
        return Ok(blank);
    } else if let Some(blank) = first_of(others) {
        let warning =
            Diagnostic::warning(Span::TOP, format!("took `{}` for the blank", symbols[blank]));
        warnings.push(warning.help("a line `blank:` names it"));
        return Ok(blank);
    }
    let is_used = |name: &&str| symbols.find(name).is_some();
    // Only `B` is as likely to be something else, beside a `#`.
    let other = OTHER_BLANKS.into_iter().find(is_used);
    if let Some(other) = other.filter(|&other| other != "B" || !is_used(&USUAL_BLANK)) {
        let message = format!("the blank is `{USUAL_BLANK}`, so `{other}` is an ordinary symbol");
        let help = format!("if it is the blank, add a line `blank: {other}`");
        warnings.push(Diagnostic::warning(Span::TOP, message).help(help));
    }
    Ok(symbols.named(USUAL_BLANK))
}

/// The states, symbols and directions on the right side of an entry.
fn fields_of<'a>(entry: &Entry<'a>, tapes: usize) -> Vec<&'a str> {
    let right = entry.right;
    let inside = right.strip_prefix('{').and_then(|it| it.strip_suffix('}')).unwrap_or(right);
    let mut fields = if is_nothing(right) { Vec::new() } else { flat_fields(inside) };
    // A move may be in square brackets.
    if inside.starts_with('[') && inside.ends_with(']') && !fields[0].ends_with(']') {
        for step in fields.chunks_exact_mut(1 + 2 * tapes) {
            step[0] = step[0].trim_start_matches('[');
            step[2 * tapes] = step[2 * tapes].trim_end_matches(']');
        }
    }
    fields
}

/// Whether what follows the state could be `(a, R), (b, S)`.
fn fits_pairs(fields: &[&str]) -> bool {
    fields.iter().skip(1).step_by(2).all(|text| direction(text).is_some())
}

/// Whether it could be `(a, b), (R, S)`.
fn fits_groups(fields: &[&str]) -> bool {
    fields[fields.len() / 2..].iter().all(|text| direction(text).is_some())
}

/// A move that fits both layouts has pairs if the file `has_pairs` elsewhere.
fn moves_of(
    entry: &Entry,
    tapes: usize,
    has_pairs: bool,
    reading: &mut Reading,
    symbols: &mut Names<SymbolId>,
) -> Result<Vec<Move>, Diagnostic> {
    let reads = &entry.fields[1..];
    if reads.len() != tapes {
        let message = format!("this move reads {} symbols, and not {tapes}", reads.len());
        return Err(Diagnostic::error(entry.span, message).help("a move reads one from each tape"));
    }
    let from = reading.state(entry.fields[0])?;
    let reads = reads.iter().map(|text| reading.symbol(without_brackets(text), symbols));
    let reads: Vec<_> = reads.collect::<Result<_, _>>()?;
    let fields = fields_of(entry, tapes);
    if !fields.len().is_multiple_of(1 + 2 * tapes) {
        let help = match tapes {
            1 => "write it as `(q, b, R)`, or several as `{(q, b, R), (p, a, L)}`",
            _ => "with two tapes, write it as `(q, (a, b), (R, S))`",
        };
        return Err(reading.error(entry.right, "expected a state, a symbol and a direction", help));
    }
    let mut moves = Vec::new();
    for fields in fields.chunks(1 + 2 * tapes) {
        let (to, rest) = (reading.state(fields[0])?, &fields[1..]);
        let is_paired = fits_pairs(rest) && (has_pairs || !fits_groups(rest));
        let mut actions = Vec::new();
        for (tape, &read) in reads.iter().enumerate() {
            let [write, way] =
                if is_paired { [2 * tape, 2 * tape + 1] } else { [tape, tapes + tape] };
            let direction = direction(rest[way]).ok_or_else(|| {
                let help = "a move gives the state, then the symbol, and last `L`, `R` or `S`";
                reading.error(rest[way], format!("`{}` is no direction", rest[way]), help)
            })?;
            actions.push(Action { read, write: reading.symbol(rest[write], symbols)?, direction });
        }
        moves.push(Move { from, to, actions, span: entry.span });
    }
    Ok(moves)
}

fn direction(text: &str) -> Option<Direction> {
    Some(match text {
        "L" | "l" | "←" | "<-" | "left" | "Left" | "-1" | "−1" => Direction::Left,
        "R" | "r" | "→" | "->" | "right" | "Right" | "+1" => Direction::Right,
        "S" | "s" | "N" | "↓" | "-" | "stay" | "Stay" => Direction::Stay,
        _ => return None,
    })
}
