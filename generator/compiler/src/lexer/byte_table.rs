//! Lays a DFA over characters out as the runtime's table over UTF-8 bytes.
//!
//! Bytes that every state treats alike share a *class*, which is a column of the table. A state is
//! the offset of its row, so a step is `state = rows[state + classes[byte]]`. The lexer for
//! `[0-9]+` has one class for the digits, one for the rest of ASCII and one for all lead bytes.
//!
//! A row also names its *run*: the bytes on which the state loops, which the scanner passes over
//! without stepping. The rows of the states inside a character, from `utf8`, come last.

use super::utf8::{LEAD_BYTES, Partials, Target};
use crate::regular::Outcome;
use crate::regular::alphabet::{ASCII_END, Alphabet};
use crate::regular::automaton::{Dfa, Letter, StateId};
use crate::support::index::{Id, IdVec};
use crate::support::sorted::{sort, sort_by_key};
use naur_runtime::TokenKind;
use naur_runtime::v1::{LexerTables, Run};
use std::collections::HashMap;
use std::hash::Hash;

pub(super) const MAX_ENTRIES: usize = 8_000_000;
/// A row starts with its outcome and its run.
const HEADER: usize = 2;
#[derive(Clone, Debug)]
pub struct ByteTable {
    /// The class of each byte. It is 0 for the bytes that UTF-8 never uses.
    pub classes: [u8; 256],
    pub rows: Vec<u32>,
    pub(crate) runs: Vec<Run>,
    /// For each run, the bounds of its ranges of bytes.
    pub run_bounds: Vec<Vec<u8>>,
}

impl ByteTable {
    /// Returns `None` if it would have more than `MAX_ENTRIES`.
    pub(super) fn new(
        dfa: &Dfa<Outcome>,
        alphabet: &Alphabet,
        hosts: &[TokenKind],
    ) -> Option<Self> {
        let mut partials = Partials::default();
        let mut lead_rows: Vec<Vec<Target>> = Vec::new();
        let mut lead_row_ids = HashMap::new();
        let mut lead_row_of: IdVec<StateId, usize> = IdVec::default();
        // For each ASCII letter, the edges that read it.
        let mut columns: IdVec<Letter, _> = IdVec::filled(Vec::new(), ASCII_END as usize);
        for (id, state) in dfa.states.entries() {
            let split = state.edges.partition_point(|&(letter, _)| alphabet.is_ascii(letter));
            let (ascii, others) = state.edges.split_at(split);
            for &(letter, target) in ascii {
                columns[letter].push((id, target));
            }
            lead_row_of.push(*lead_row_ids.entry(others).or_insert_with(|| {
                lead_rows.push(partials.lead_row(others, alphabet));
                lead_rows.len() - 1
            }));
            if partials.rows.len() * 64 > MAX_ENTRIES {
                return None;
            }
        }

        // No state reads both first bytes and continuation bytes, so their classes share numbers.
        let mut classes = [0; 256];
        let letters = alphabet.ascii_letters();
        let ascii = classify(&mut classes[..0x80], HEADER, |byte| &columns[letters[byte]]);
        let column = |rows: &[Vec<Target>], at| rows.iter().map(|row| row[at]).collect::<Vec<_>>();
        let leads =
            classify(&mut classes[LEAD_BYTES], HEADER + ascii.len(), |at| column(&lead_rows, at));
        let tails = classify(&mut classes[0x80..0xC0], HEADER, |at| column(&partials.rows, at));

        let whole_width = HEADER + ascii.len() + leads.len();
        let partial_width = HEADER + tails.len();
        let first_partial = LexerTables::START + dfa.states.len() * whole_width;
        if first_partial + partials.rows.len() * partial_width > MAX_ENTRIES {
            return None;
        }
        let offset = |target| match target {
            Target::Dead => 0,
            Target::Whole(state) => (LexerTables::START + state.index() * whole_width) as u32,
            Target::Partial(partial) => (first_partial + partial.index() * partial_width) as u32,
        };
        let mut rows = vec![0; LexerTables::START];
        let mut run_bounds = Vec::new();
        let mut run_numbers = HashMap::from([(Vec::new(), 0)]);
        for (id, state) in dfa.states.entries() {
            rows.push(state.outcome.map_or(0, |outcome| encode_outcome(outcome, hosts)));
            let run = run_numbers.entry(run_of(dfa, id, alphabet)).or_insert_with_key(|bounds| {
                run_bounds.push(bounds.clone());
                run_bounds.len() as u32 - 1
            });
            rows.push(*run);
            let targets = ascii.iter().map(|&byte| state.next(letters[byte]));
            rows.extend(targets.map(|target| offset(target.map_or(Target::Dead, Target::Whole))));
            rows.extend(leads.iter().map(|&lead| offset(lead_rows[lead_row_of[id]][lead])));
        }
        for row in partials.rows.iter() {
            rows.extend([0; HEADER]);
            rows.extend(tails.iter().map(|&tail| offset(row[tail])));
        }
        let runs: Vec<_> = run_bounds.iter().map(|bounds| Run::new(bounds)).collect();
        Some(Self { classes, rows, runs, run_bounds })
    }
}

/// The bounds of the widest ranges of bytes on which a state leads back to itself.
fn run_of(dfa: &Dfa<Outcome>, state: StateId, alphabet: &Alphabet) -> Vec<u8> {
    let looping = dfa.states[state].edges.iter().filter(|&&(_, target)| target == state);
    let (ascii, others): (Vec<_>, Vec<_>) =
        looping.map(|&(letter, _)| letter).partition(|&letter| alphabet.is_ascii(letter));
    let ascii = ascii.iter().flat_map(|&letter| &alphabet.code_points[letter]);
    let mut ranges: Vec<_> =
        ascii.map(|range| [range.start as u8, (range.end - 1) as u8]).collect();
    if others.len() == alphabet.code_points.len() - alphabet.ascii_len() {
        ranges.push([0x80, 0xFF]);
    }
    widest_ranges(ranges).concat()
}

/// Joins ranges of bytes that touch, and keeps as many of the widest as a run can have.
pub(crate) fn widest_ranges(mut ranges: Vec<[u8; 2]>) -> Vec<[u8; 2]> {
    sort(&mut ranges);
    ranges.dedup_by(|[next_low, next_high], [_, last_high]| {
        let joins = *last_high + 1 == *next_low;
        if joins {
            *last_high = *next_high;
        }
        joins
    });
    sort_by_key(&mut ranges, |&[low, high]| std::cmp::Reverse(high - low));
    ranges.truncate(Run::MAX_RANGES);
    ranges
}

pub(crate) fn encode_outcome(outcome: Outcome, hosts: &[TokenKind]) -> u32 {
    match outcome {
        Outcome::Skip => LexerTables::SKIP,
        Outcome::Token(kind) if hosts.contains(&kind) => kind.0 | LexerTables::MAY_BE_KEYWORD,
        Outcome::Token(kind) => kind.0,
        Outcome::TokenBeforeLastByte(kind) => kind.0 | LexerTables::BEFORE_LAST_BYTE,
        Outcome::FirstByte(kind) => kind.0 | LexerTables::FIRST_BYTE,
    }
}

/// Gives equal columns the same class, numbered from `first`. Returns the index of one column of
/// each class.
fn classify<Column: Eq + Hash>(
    classes: &mut [u8],
    first: usize,
    column: impl Fn(usize) -> Column,
) -> Vec<usize> {
    let mut numbers = HashMap::new();
    let mut examples = Vec::new();
    for (index, class) in classes.iter_mut().enumerate() {
        *class = *numbers.entry(column(index)).or_insert_with(|| {
            examples.push(index);
            (first + examples.len() - 1) as u8
        });
    }
    examples
}
