//! Reads a Mealy or Moore machine.

use super::model::{LetterId, Move, OutputId, Transducer};
use crate::toolbox::machines::reading::{Entry, Reading, flat_fields};
use naur_compiler::diagnostic::Diagnostic;
use naur_compiler::source::Span;
use naur_compiler::support::index::IdVec;
use naur_frontend::automaton::{Names, StateId};
use naur_frontend::notation::automaton::fields::{self, field};
use naur_frontend::notation::automaton::{Key, Listing, MachineKind};
use naur_frontend::notation::informal::Page;
use std::collections::HashMap;
use std::hash::Hash;

const MEALY: &str =
    "its lines are like `start: p` and `δ(p, a) = (q, 0)`, or a table of cells `q/0`";
const MOORE: &str =
    "its lines are like `start: p`, `δ(p, a) = q` and `out(q) = 0`, or a table with a column `out`";

/// A function that the file gives value by value, each with its place.
struct Function<K, V>(HashMap<K, (V, Span)>);

impl<K: Eq + Hash, V: Copy + Eq> Function<K, V> {
    fn set(&mut self, key: K, value: V, span: Span) -> Result<(), Diagnostic> {
        match self.0.insert(key, (value, span)) {
            Some((old, place)) if old != value => {
                let error = Diagnostic::error(span, "this contradicts an earlier line");
                Err(error.related(place, "given here first").note("the machine is deterministic"))
            }
            _ => Ok(()),
        }
    }

    fn get(&self, key: K) -> Option<V> {
        self.0.get(&key).map(|&(value, _)| value)
    }
}

struct Reader<'a> {
    reading: Reading<'a>,
    letters: Names<LetterId>,
    outputs: Names<OutputId>,
    targets: Function<(StateId, LetterId), StateId>,
    /// The letter is `None` for what a state prints.
    printed: Function<(StateId, Option<LetterId>), OutputId>,
}

pub(crate) fn read(
    page: &Page,
    kind: MachineKind,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Transducer, Diagnostic> {
    let is_moore = kind == MachineKind::Moore;
    let help = if is_moore { MOORE } else { MEALY };
    let (mut reading, entries) = Reading::new(page, kind, help)?;
    let start = reading.start()?;
    let mut reader = Reader {
        reading,
        letters: Names::default(),
        outputs: Names::default(),
        targets: Function(HashMap::new()),
        printed: Function(HashMap::new()),
    };
    for entry in &entries {
        if !reader.add(entry, is_moore)? {
            let message = format!("this is no move of a {kind}");
            return Err(Diagnostic::error(entry.span, message).help(help));
        }
    }
    reader.reading.declared_symbols(Key::Alphabet, &mut reader.letters)?;
    reader.reading.declared_states(Key::States)?;
    if let Some(value) = reader.reading.declared(Key::Final).next() {
        let message = format!("a {kind} has no final states, so this has no effect");
        warnings.push(Diagnostic::warning(reader.reading.span(value), message));
    }
    reader.finish(start, is_moore)
}

impl Reader<'_> {
    /// Returns whether the entry has a form that this kind of machine knows.
    fn add(&mut self, entry: &Entry, is_moore: bool) -> Result<bool, Diagnostic> {
        let from = self.reading.state(entry.fields[0])?;
        let letter = match entry.fields[..] {
            [_] => None,
            [_, letter] => Some(self.reading.symbol(letter, &mut self.letters)?),
            _ => return Ok(false),
        };
        let (before, after) = field(entry.right, fields::Names::States, &|it| it.starts_with('/'));
        let parts = match after.strip_prefix('/').filter(|_| !before.contains(',')) {
            Some(output) => [vec![before.trim_start_matches('(')], flat_fields(output)].concat(),
            None if entry.right.starts_with(['[', '{']) => vec![entry.right],
            None => flat_fields(entry.right),
        };
        let (target, output) = match (letter, &parts[..]) {
            (None, &[output]) if is_moore => (None, Some(output)),
            (Some(_), &[output]) if !is_moore && Listing::is_output_function(entry.name) => {
                (None, Some(output))
            }
            (Some(_), &[target]) => (Some(target), None),
            (Some(_), &[target, output]) if !is_moore => (Some(target), Some(output)),
            _ => return Ok(false),
        };
        if let (Some(letter), Some(target)) = (letter, target) {
            self.targets.set((from, letter), self.reading.state(target)?, entry.span)?;
        }
        if let Some(output) = output {
            let output = self.reading.symbol(output, &mut self.outputs)?;
            self.printed.set((from, letter), output, entry.span)?;
        }
        Ok(true)
    }

    fn finish(self, start: StateId, is_moore: bool) -> Result<Transducer, Diagnostic> {
        let states = &self.reading.states;
        let step = |from: StateId, letter: LetterId| {
            let left = format!("({}, {})", states[from], self.letters[letter]);
            let Some(&(to, span)) = self.targets.0.get(&(from, letter)) else {
                let uses =
                    self.targets.0.iter().filter(|(it, (to, _))| it.0 == from || *to == from);
                let span = uses.map(|(_, &(_, span))| span).min().unwrap_or(Span::TOP);
                return Err(Diagnostic::error(span, format!("there is no move δ{left}"))
                    .note("the machine is complete: each state has a move for each letter"));
            };
            let key = if is_moore { (to, None) } else { (from, Some(letter)) };
            let output = self.printed.get(key).ok_or_else(|| {
                let message = match is_moore {
                    true => format!("this move enters `{}`, which has no output", states[to]),
                    false => "this move has no output".to_owned(),
                };
                Diagnostic::error(span, message).help(if is_moore { MOORE } else { MEALY })
            })?;
            Ok(Move { to, output })
        };
        let row = |from| self.letters.ids().map(|letter| step(from, letter)).collect();
        let moves = states.ids().map(row).collect::<Result<_, Diagnostic>>()?;
        let prints: IdVec<_, _> = states.ids().map(|it| self.printed.get((it, None))).collect();
        Ok(Transducer {
            states: self.reading.states,
            start,
            letters: self.letters,
            outputs: self.outputs,
            moves,
            prints: is_moore.then_some(prints),
        })
    }
}
