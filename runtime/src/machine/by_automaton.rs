//! Parsing an exact grammar with its pushdown automata.

use super::Machine;
use crate::pushdown::{self, BySink, Lazy, Program, Pushdown, Stop, Target};
use crate::sink::{Discard, Failure, Sink};
use crate::tables::Start;
use crate::tree::TreeBuilder;

/// An automaton, or the program from which each parse builds the part of one that it needs.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Automaton<'a> {
    /// The generator has built it.
    Built(Pushdown<'a>),
    /// It is too large for that. If a parse needs too much of it, the general engine takes over.
    Lazy(Program<'a>),
}

impl Machine<'_> {
    /// Checks a text with an automaton of the machine's grammar.
    pub fn check_by(
        &self,
        automaton: &Automaton<'_>,
        start: Start,
        text: &str,
    ) -> Result<(), Failure> {
        let outcome = match *automaton {
            Automaton::Built(built) => pushdown::accepts(built, start, text),
            Automaton::Lazy(program) => pushdown::accepts(Lazy::new(program, false), start, text),
        };
        self.finish(outcome, start, text, &mut Discard)
    }

    /// Builds the tree of a text with an automaton that has events.
    pub fn build_by<'i>(
        &self,
        automaton: &Automaton<'_>,
        start: Start,
        text: &str,
        mut builder: TreeBuilder<'i>,
    ) -> Result<TreeBuilder<'i>, Failure> {
        if self.tables.limits.depth.is_some() {
            let outcome = self.parse_within_depth(automaton, start, text, &mut builder);
            return self.finish(outcome, start, text, &mut builder).map(|()| builder);
        }
        let (mut builder, outcome) = parse(automaton, start, text, builder);
        self.finish(outcome, start, text, &mut builder).map(|()| builder)
    }

    /// Reports a text to a sink with an automaton that has events, within the limit on depth.
    pub fn run_by(
        &self,
        automaton: &Automaton<'_>,
        start: Start,
        text: &str,
        sink: &mut impl Sink,
    ) -> Result<(), Failure> {
        let chains = self.tables.symbols.chains;
        let outcome = match self.tables.limits.depth {
            None => parse(automaton, start, text, BySink { sink, chains, text }).1,
            Some(_) => self.parse_within_depth(automaton, start, text, sink),
        };
        self.finish(outcome, start, text, sink)
    }

    fn parse_within_depth(
        &self,
        automaton: &Automaton<'_>,
        start: Start,
        text: &str,
        sink: &mut impl Sink,
    ) -> Result<(), Stop> {
        let (sink, chains) = (&mut self.limit_depth(sink, text), self.tables.symbols.chains);
        parse(automaton, start, text, BySink { sink, chains, text }).1
    }

    #[inline]
    fn finish(
        &self,
        outcome: Result<(), Stop>,
        start: Start,
        text: &str,
        sink: &mut impl Sink,
    ) -> Result<(), Failure> {
        match outcome {
            Ok(()) => Ok(()),
            Err(Stop::Failed(failure)) => Err(failure),
            Err(Stop::GaveUp) => self.run(start, self.scanner(), text, sink),
        }
    }
}

#[inline]
fn parse<T: Target>(
    automaton: &Automaton<'_>,
    start: Start,
    text: &str,
    target: T,
) -> (T, Result<(), Stop>) {
    match *automaton {
        Automaton::Built(built) => pushdown::parse(built, start, text, target),
        Automaton::Lazy(program) => pushdown::parse(Lazy::new(program, true), start, text, target),
    }
}
