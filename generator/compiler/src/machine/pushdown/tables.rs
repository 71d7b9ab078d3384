//! Lays a minimal pushdown automaton out for the runtime.

use super::minimize::{Label, LabelId, Minimal};
use super::program::ProgramTables;
use crate::lexer::widest_ranges;
use crate::regular::alphabet::{ASCII_END, UNICODE_END};
use crate::regular::automaton::{Letter, StateId};
use crate::support::budget::Exhausted;
use crate::support::index::{Id, IdVec};
use indexmap::IndexSet;
use naur_runtime::__generator::{Action, Cell};
use naur_runtime::v1::Run;
use naur_runtime::v2::{Letters, Pushdown};
use std::collections::HashMap;

/// More numbers than these would take too long to compile.
const MAX_NUMBERS: usize = 150_000;
/// A run of so many bytes is searched as soon as its state is entered. A narrower one is likely to
/// be short, and waits for its second byte.
const WIDE_RUN: usize = 64;

/// The offset of the cells for a letter or a context.
#[derive(Clone, Copy, Debug, Eq, Hash, PartialEq)]
pub struct Column(pub u32);

impl Column {
    /// That for the end of the input.
    pub const END: Self = Self(0);
}

#[derive(Clone, Debug)]
pub struct PushdownTables {
    pub cells: Vec<u32>,
    pub ascii: [u32; ASCII_END as usize],
    /// As for a program, but with columns in the place of letters, and none of ASCII.
    pub ranges: Vec<u32>,
    pub starts: Vec<u32>,
    /// The column of each context.
    pub contexts: Vec<Column>,
    pub actions: Vec<u32>,
    /// For each run, the bounds of its ranges of bytes.
    pub run_bounds: Vec<Vec<u8>>,
    runs: Vec<Run>,
    pub origins: Vec<u32>,
    pub events: Vec<u32>,
    pub(crate) state_count: usize,
}

impl PushdownTables {
    /// The DFA's own start is never entered again, so its number can be that of the state that
    /// rejects.
    pub(super) fn new(minimal: &Minimal, program: &ProgramTables) -> Result<Self, Exhausted> {
        let states = &minimal.dfa.states;
        let mut columns = IdVec::filled(vec![None; states.len()], letter_total(minimal, program));
        for state in states.ids() {
            for (letter, target, label) in minimal.edges(state) {
                if letter.index() < columns.len() {
                    columns[letter][state.index()] = Some((target, label));
                }
            }
        }
        let letters = columns.ids().take(program.letter_count);
        let mut distinct = IndexSet::new();
        let mut offsets = IdVec::filled(0, columns.len());
        for letter in letters.chain(minimal.context_letters.iter().copied()) {
            offsets[letter] = (distinct.insert_full(&columns[letter]).0 * states.len()) as u32;
        }

        let mut encoder = Encoder::new(minimal, program, &offsets);
        let mut cells = Vec::new();
        for column in distinct {
            let cell = |(source, edge): (StateId, &Option<_>)| {
                edge.map_or(Cell::REJECT, |(target, label)| encoder.cell(source, target, label)).0
            };
            cells.extend(states.ids().zip(column).map(cell));
        }
        let Encoder { actions, run_bounds, origins, events, .. } = encoder;
        if actions.len() > Cell::MAX_ACTIONS
            || cells.len() + Action::FIELDS * actions.len() + origins.len() + events.len()
                > MAX_NUMBERS
        {
            return Err(Exhausted);
        }

        let mut ascii = [0; ASCII_END as usize];
        let mut ranges: Vec<[u32; 2]> = Vec::new();
        for (points, letter) in code_points(program) {
            if points.start < ASCII_END {
                ascii[points.start as usize..points.end as usize].fill(offsets[letter]);
            } else if ranges.last().is_none_or(|&[_, last]| last != offsets[letter]) {
                ranges.push([points.start, offsets[letter]]);
            }
        }
        let start = |entry| states[StateId::START].next(Letter(entry)).map_or(0, |start| start.0);

        Ok(Self {
            cells,
            ascii,
            ranges: ranges.concat(),
            starts: (0..program.start_count).map(start).collect(),
            contexts: minimal
                .context_letters
                .iter()
                .map(|&letter| Column(offsets[letter]))
                .collect(),
            actions: actions.iter().flat_map(Action::encode).collect(),
            runs: run_bounds.iter().map(|bounds| Run::new(bounds)).collect(),
            run_bounds: run_bounds.into_iter().collect(),
            origins,
            events,
            state_count: states.len() - 1,
        })
    }

    pub(super) fn borrow(&self) -> Pushdown<'_> {
        let Self { cells, ascii, ranges, starts, actions, runs, origins, events, .. } = self;
        Pushdown::new(cells, ascii, Letters::new(ranges), starts, actions, runs)
            .with_events(origins, events)
    }
}

/// How many letters there are, up to the last context that stands for its class.
fn letter_total(minimal: &Minimal, program: &ProgramTables) -> usize {
    minimal.context_letters.last().map_or(program.letter_count, |letter| letter.index() + 1)
}

/// Each range of code points with its letter. None holds both ASCII and other characters.
fn code_points(program: &ProgramTables) -> impl Iterator<Item = (std::ops::Range<u32>, Letter)> {
    let (ranges, _) = program.ranges.as_chunks::<2>();
    let ends = ranges.iter().skip(1).map(|&[start, _]| start).chain([UNICODE_END]);
    ranges.iter().zip(ends).map(|(&[start, letter], end)| (start..end, Letter(letter)))
}

/// The bytes on which a state stays as it is.
#[derive(Clone, Copy)]
struct StateRun {
    index: u32,
    size: usize,
    /// That of the moves on those bytes.
    label: LabelId,
}

struct Encoder<'a> {
    minimal: &'a Minimal,
    offsets: &'a IdVec<Letter, u32>,
    runs: IdVec<StateId, Option<StateRun>>,
    run_bounds: IndexSet<Vec<u8>>,
    actions: IndexSet<Action>,
    cells: HashMap<(bool, bool, StateId, LabelId), Cell>,
    origins: Vec<u32>,
    origins_of: HashMap<(LabelId, bool), u32>,
    events: Vec<u32>,
    events_of: HashMap<u32, u32>,
}

impl<'a> Encoder<'a> {
    fn new(minimal: &'a Minimal, program: &ProgramTables, offsets: &'a IdVec<Letter, u32>) -> Self {
        let mut run_bounds = IndexSet::new();
        let run = |state| {
            let label = minimal.run_label(state)?;
            let ranges = run_of(state, label, minimal, program);
            let size = ranges.iter().map(|[low, high]| usize::from(high - low) + 1).sum();
            (size > 0).then(|| StateRun {
                index: run_bounds.insert_full(ranges.concat()).0 as u32,
                size,
                label,
            })
        };
        Self {
            minimal,
            offsets,
            runs: minimal.dfa.states.ids().map(run).collect(),
            run_bounds,
            actions: IndexSet::from([Action::default()]),
            cells: HashMap::new(),
            origins: Vec::new(),
            origins_of: HashMap::new(),
            events: Vec::new(),
            events_of: HashMap::new(),
        }
    }

    fn cell(&mut self, source: StateId, target: StateId, id: LabelId) -> Cell {
        let is_pop = self.minimal.must_pop(source);
        let key = (is_pop, source == target, target, id);
        if let Some(&cell) = self.cells.get(&key) {
            return cell;
        }
        let label = &self.minimal.labels[id.index()];
        let is_silent = |run: &StateRun| self.minimal.labels[run.label.index()] == Label::default();
        let continues = |run: &StateRun| source == target && run.label == id;
        let run = self.runs[target]
            .filter(|run| continues(run) || is_silent(run) && run.size >= WIDE_RUN);
        let flags = [
            (label.push.is_some(), Action::PUSH),
            (self.minimal.must_pop(target), Action::POP),
            (
                run.is_some(),
                if run.is_some_and(|run| is_silent(&run)) { Action::RUN } else { Action::REPEATS },
            ),
            (!label.origins.is_empty(), Action::ORIGINS),
            (label.has_holes, if is_pop { Action::LEAVES_HOLES } else { Action::ENTERS_HOLES }),
        ];
        let action = Action {
            flags: flags.iter().filter(|(is_set, _)| *is_set).map(|(_, flag)| flag).sum(),
            context: label
                .push
                .map_or(0, |class| self.offsets[self.minimal.context_letters[class]]),
            run: run.map_or(0, |run| run.index),
            origins: self.add_origins(id, is_pop && label.has_holes),
            width: label.width as u32,
        };
        let cell = Cell::new(target.0, self.actions.insert_full(action).0 as u32);
        self.cells.insert(key, cell);
        cell
    }

    fn add_origins(&mut self, id: LabelId, labels_are_holes: bool) -> u32 {
        let origins = &self.minimal.labels[id.index()].origins;
        if origins.is_empty() {
            return 0;
        }
        *self.origins_of.entry((id, labels_are_holes)).or_insert_with(|| {
            let first = self.origins.len() as u32 / 2;
            for origin in origins {
                let mut add_events = || {
                    *self.events_of.entry(origin.label).or_insert_with(|| {
                        let list = &self.minimal.lists[origin.label as usize];
                        self.events.push(list.len() as u32);
                        self.events.extend(list);
                        (self.events.len() - list.len() - 1) as u32
                    })
                };
                let label = if labels_are_holes { origin.label } else { add_events() };
                self.origins.extend([origin.thread, label]);
            }
            first
        })
    }
}

/// The widest ranges of bytes on which a state stays as it is, by moves with this label.
fn run_of(
    state: StateId,
    wanted: LabelId,
    minimal: &Minimal,
    program: &ProgramTables,
) -> Vec<[u8; 2]> {
    let stays =
        |&(_, target, label): &(Letter, StateId, LabelId)| target == state && label == wanted;
    let staying: Vec<_> = minimal.edges(state).filter(stays).map(|(letter, ..)| letter).collect();

    let (ascii, others): (Vec<_>, Vec<_>) =
        code_points(program).partition(|(points, _)| points.start < ASCII_END);
    let ascii = ascii.iter().filter(|(_, letter)| staying.contains(letter));
    let mut ranges: Vec<_> =
        ascii.map(|(points, _)| [points.start as u8, (points.end - 1) as u8]).collect();
    if others.iter().all(|(_, letter)| staying.contains(letter)) {
        ranges.push([0x80, 0xFF]);
    }
    widest_ranges(ranges)
}
