//! Runs a Turing machine.
//!
//! A deterministic machine is followed step by step, and one that has choices is searched breadth
//! first. Either way a configuration that comes round again is given up, so such a loop rejects.
//!
//! A linear bounded automaton has only finitely many contents of its tape, but its head may still
//! walk off among the blanks. Out there it is a finite automaton with a counter, which is its
//! distance from the input. If it ever comes back or accepts, it can do so within `n² + n` cells,
//! where `n` is the number of states: on a longer way two heights have the same pair of states on
//! the way out and back, and the stretch between them can be cut. So runs that go further are given
//! up too, and the search is finite.

use super::model::{Move, SymbolId, Turing};
use super::tape::Tape;
use crate::toolbox::machines::reading::cut;
use crate::toolbox::machines::run::{CycleFinder, Ending, Run, Tracer};
use indexmap::IndexMap;
use indexmap::map::Entry;
use naur_compiler::options::Options;
use naur_compiler::support::budget::Budget;
use naur_compiler::support::index::IdVec;
use naur_compiler::support::sorted::distinct;
use naur_frontend::automaton::{Names, StateId};
use std::hash::{Hash, Hasher};

/// The moves of a deterministic machine, before `limit_scale`.
const MAX_STEPS: usize = 10_000_000;
/// The cells in all the configurations of a search, before `limit_scale`.
const MAX_CELLS: usize = 50_000_000;
/// What keeping a configuration costs beside its cells.
const CONFIGURATION_COST: usize = 40;

#[derive(Clone, Eq)]
struct Configuration {
    state: StateId,
    tapes: Vec<Tape>,
}

/// This runs at each step, so it looks at all heads and lengths before it reads any tape.
impl PartialEq for Configuration {
    fn eq(&self, other: &Self) -> bool {
        self.state == other.state
            && self.tapes.iter().map(Tape::outline).eq(other.tapes.iter().map(Tape::outline))
            && self.tapes == other.tapes
    }
}

impl Hash for Configuration {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        (self.state, &self.tapes).hash(hasher);
    }
}

struct Runner<'a> {
    machine: &'a Turing,
    /// The machine's own, and any others that the input has.
    symbols: Names<SymbolId>,
    onward: IdVec<StateId, Vec<&'a Move>>,
    /// A run whose first tape gets longer is given up.
    longest: usize,
    limit_scale: usize,
}

impl Turing {
    pub(crate) fn run(&self, text: &str, options: &Options, is_traced: bool) -> Run {
        let mut symbols = self.symbols.clone();
        let read = self.first_reads();
        let known = if self.alphabet.is_empty() { read.collect() } else { self.alphabet.clone() };
        let known = distinct(known.into_iter().map(|it| self.symbols[it].clone()).collect());
        let letters = cut(text, &known, options.exact);
        let input: Vec<_> = letters.into_iter().map(|letter| symbols.named(letter)).collect();
        let tracer = Tracer::new("⊢", is_traced);
        let is_foreign = |letter: &&SymbolId| !self.alphabet.contains(letter);
        if let Some(&letter) = input.iter().find(is_foreign).filter(|_| !self.alphabet.is_empty()) {
            let reason = format!("{:?} is not in the alphabet", symbols[letter]);
            return tracer.finish(Ending::Rejected(reason), String::new);
        }
        let mut onward = IdVec::filled(Vec::new(), self.states.len());
        for step in &self.moves {
            onward[step.from].push(step);
        }
        let reach = self.states.len() * (self.states.len() + 1) + 1;
        let longest = if self.growing_move().is_none() { input.len() + reach } else { usize::MAX };
        let runner =
            Runner { machine: self, symbols, onward, longest, limit_scale: options.limit_scale };
        let mut tapes = vec![Tape::new(&[], self.blank); self.tapes];
        tapes[0] = Tape::new(&input, self.blank);
        let first = Configuration { state: self.start, tapes };
        match self.clash() {
            None => runner.follow(first, tracer),
            Some(_) => runner.search(first, tracer),
        }
    }
}

impl<'a> Runner<'a> {
    fn follow(&self, mut now: Configuration, mut tracer: Tracer) -> Run {
        let limit = MAX_STEPS.saturating_mul(self.limit_scale);
        let mut cycles = CycleFinder::new(&now);
        tracer.add(|| self.show(&now));
        let ending = loop {
            if let Some(output) = self.output(&now) {
                break output;
            }
            let Some(step) = self.moves(&now).next() else {
                break Ending::Rejected(format!("no move applies to {}", self.show(&now)));
            };
            if tracer.steps() == limit {
                break Ending::Unknown(format!("{limit} steps"));
            }
            self.apply(step, &mut now);
            tracer.add(|| self.show(&now));
            let is_hopeless = cycles.repeats(&now) || now.tapes[0].len() > self.longest;
            if is_hopeless && self.output(&now).is_none() {
                break Ending::Rejected("the machine never halts".to_owned());
            }
        };
        tracer.finish(ending, || self.show(&now))
    }

    /// Gives a shortest run that accepts, or else one of those that went furthest.
    fn search(&self, first: Configuration, mut tracer: Tracer) -> Run {
        let limit = MAX_CELLS.saturating_mul(self.limit_scale);
        let mut budget = Budget::new(limit);
        // Each configuration has the index of the one before it.
        let mut reached = IndexMap::from([(first, None)]);
        let mut at = 0;
        let ending = 'search: loop {
            let Some((now, _)) = reached.get_index(at) else {
                at -= 1;
                break Ending::Rejected("no run accepts".to_owned());
            };
            if let Some(output) = self.output(now) {
                break output;
            }
            let now = now.clone();
            for step in self.moves(&now) {
                let mut next = now.clone();
                self.apply(step, &mut next);
                let cells: usize = next.tapes.iter().map(Tape::len).sum();
                if budget.spend(CONFIGURATION_COST + cells).is_err() {
                    let limit = format!("{limit} cells in the configurations of a search");
                    break 'search Ending::Unknown(limit);
                }
                if next.tapes[0].len() <= self.longest
                    && let Entry::Vacant(entry) = reached.entry(next)
                {
                    entry.insert(Some(at));
                }
            }
            at += 1;
        };
        let way: Vec<_> = std::iter::successors(Some(at), |&at| reached[at]).collect();
        let show = |at| reached.get_index(at).map_or(String::new(), |(it, _)| self.show(it));
        for &at in way.iter().rev() {
            tracer.add(|| show(at));
        }
        tracer.finish(ending, || show(at))
    }

    fn moves(&self, now: &Configuration) -> impl Iterator<Item = &'a Move> {
        self.onward[now.state].iter().copied().filter(|step| {
            step.actions.iter().zip(&now.tapes).all(|(action, tape)| action.read == tape.read())
        })
    }

    fn apply(&self, step: &Move, now: &mut Configuration) {
        now.state = step.to;
        for (&action, tape) in step.actions.iter().zip(&mut now.tapes) {
            tape.apply(action, self.machine.blank);
        }
    }

    fn output(&self, now: &Configuration) -> Option<Ending> {
        let output = || Ending::Output(now.tapes[0].output(&self.symbols, self.machine.blank));
        self.machine.finals.contains(now.state).then(output)
    }

    fn show(&self, now: &Configuration) -> String {
        let tapes: Vec<_> = now.tapes.iter().map(|tape| tape.show(&self.symbols)).collect();
        format!("({}, {})", self.machine.states[now.state], tapes.join(", "))
    }
}
