//! What there is to say about an automaton as it is written.

use super::Work;
use crate::Grammar;
use crate::automaton::{Automaton, Kind, Label, Move};
use crate::lean::grouped;
use crate::print::automaton::Speller;

/// The kind and size of an automaton, and whether it is deterministic.
#[derive(Clone, Debug, Eq, PartialEq)]
#[non_exhaustive]
pub struct AutomatonSummary {
    /// Whether it has a stack.
    pub is_pushdown: bool,
    /// Whether it accepts by empty stack, and not by final state.
    pub accepts_by_empty_stack: bool,
    /// The number of its states.
    pub states: usize,
    /// Why it is not deterministic; `None` if it is. A move may be missing.
    pub nondeterminism: Option<String>,
}

impl Grammar {
    /// The automaton that it was read from, if any.
    pub fn automaton(&self) -> Option<AutomatonSummary> {
        let automaton = self.ebnf.automaton.as_deref()?;
        let speller = Speller::new(automaton, self.ebnf.ignores_blanks);
        let show = |step: &Move| {
            format!(
                "{} = {} on line {}",
                speller.left(step),
                speller.right(step),
                self.sources[step.span.file].line_and_column(step.span.start).0
            )
        };
        let silent =
            automaton.moves.iter().find(|step| step.read.is_none() && automaton.is_finite());
        let nondeterminism = match (automaton.starts.len(), silent, automaton.clash()) {
            (count @ 2.., ..) => Some(format!("it has {count} start states")),
            (_, Some(step), _) => Some(format!("{} is an empty move", show(step))),
            (.., clash) => clash
                .map(|(one, other)| format!("{} and {} can both apply", show(one), show(other))),
        };
        let (is_pushdown, accepts_by_empty_stack) =
            (!automaton.is_finite(), automaton.kind == Kind::ByEmptyStack);
        Some(AutomatonSummary {
            is_pushdown,
            accepts_by_empty_stack,
            states: automaton.states.len(),
            nondeterminism,
        })
    }

    /// The states of its minimal DFA, the trap included. `None` where [`Grammar::construct`] has none.
    pub fn minimal_dfa_states(&self) -> Option<usize> {
        Work::new(self, "").and_then(|mut work| work.minimal_dfa()).ok().map(|dfa| dfa.states.len())
    }
}

impl Automaton {
    /// Two different moves that can apply to one configuration.
    pub(super) fn clash(&self) -> Option<(&Move, &Move)> {
        let overlap = |one: &Move, other: &Move| match (&one.read, &other.read) {
            (Some(Label::Range(low, high)), Some(Label::Range(first, last))) => {
                low <= last && first <= high
            }
            (Some(Label::Word(one)), Some(Label::Word(other))) => {
                one.starts_with(other) || other.starts_with(one)
            }
            (Some(Label::Word(word)), Some(Label::Range(low, high)))
            | (Some(Label::Range(low, high)), Some(Label::Word(word))) => {
                word.starts_with(|first| (low..=high).contains(&&first))
            }
            _ => true,
        };
        let clashes = |one: &Move, other: &Move| {
            let is_same = (one.read.is_some(), &one.pop, one.to, &one.push)
                == (other.read.is_some(), &other.pop, other.to, &other.push);
            one.pop.iter().zip(&other.pop).all(|(one, other)| one == other)
                && overlap(one, other)
                && !is_same
        };
        for (_, moves) in grouped(self.moves.iter().map(|step| (step.from, step)).collect()) {
            let always = moves.iter().any(|step| step.pop.is_empty());
            for (_, moves) in grouped(
                moves
                    .into_iter()
                    .map(|step| (step.pop.first().filter(|_| !always), step))
                    .collect(),
            ) {
                for (at, &later) in moves.iter().enumerate() {
                    if let Some(&earlier) =
                        moves[..at].iter().find(|earlier| clashes(earlier, later))
                    {
                        return Some((earlier, later));
                    }
                }
            }
        }
        None
    }
}
