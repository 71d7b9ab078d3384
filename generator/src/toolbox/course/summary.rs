//! What there is to say about an automaton as it is written.

use super::constructor::Constructor;
use super::one_turn::{SecondTurn, second_turn};
use crate::grammar::Grammar;
use naur_frontend::automaton::{Kind, Move, live_states};
use naur_frontend::notation::automaton::print::Speller;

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
    /// Why the automaton is not deterministic, or `None` if it is. Missing moves do not count
    /// against it.
    pub nondeterminism: Option<String>,
    /// Why the automaton is not one-turn, or `None` if it is. In a one-turn automaton the stack first
    /// grows and then shrinks, and each state belongs to one of the two phases.
    pub second_turn: Option<String>,
}

impl Grammar {
    /// Describes the automaton that the grammar was read from, if it was read from one.
    pub fn automaton(&self) -> Option<AutomatonSummary> {
        let automaton = &self.automaton.as_ref()?.automaton;
        let speller = Speller::new(automaton, self.resolved.ignores_whitespace);
        let show = |step: &Move| {
            let (line, _) = self.sources[step.span.file].line_and_column(step.span.start);
            format!("{} = {} on line {line}", speller.left(step), speller.right(step))
        };
        let silent =
            automaton.moves.iter().find(|step| step.read.is_none() && automaton.is_finite());
        let nondeterminism = match (automaton.starts.len(), silent, automaton.clash()) {
            (count @ 2.., ..) => Some(format!("it has {count} start states")),
            (_, Some(step), _) => Some(format!("{} is an empty move", show(step))),
            (.., clash) => clash
                .map(|(one, other)| format!("{} and {} can both apply", show(one), show(other))),
        };
        let second_turn = second_turn(automaton).map(|cause| match cause {
            SecondTurn::AtStart(step) => {
                format!("{} shortens the stack before any turn", show(step))
            }
            SecondTurn::Regrowth(one, other) => {
                format!("{} can lengthen the stack after {}", show(other), show(one))
            }
        });
        let is_pushdown = !automaton.is_finite();
        let accepts_by_empty_stack = automaton.kind == Kind::ByEmptyStack;
        Some(AutomatonSummary {
            is_pushdown,
            accepts_by_empty_stack,
            states: automaton.states.len(),
            nondeterminism,
            second_turn,
        })
    }

    /// The number of states of the minimal DFA, including the trap state. Returns `None` where
    /// [`Grammar::construct`] cannot make that DFA.
    pub fn minimal_dfa_states(&self) -> Option<usize> {
        let dfa = Constructor::try_new(self).ok()?.minimal_dfa().ok()?;
        Some(dfa.states.len())
    }

    /// Why the grammar is no DFA with the fewest states, or `None` if it is one. The trap state may be
    /// left out.
    pub fn why_no_minimal_dfa(&self) -> Option<String> {
        let (Some(written), Some(summary)) = (&self.automaton, self.automaton()) else {
            return Some("it is no automaton".to_owned());
        };
        if summary.is_pushdown || summary.nondeterminism.is_some() {
            return summary.nondeterminism.or(Some("it has a stack".to_owned()));
        }
        let dfa = &written.automaton;
        let Some(minimal) =
            Constructor::try_new(self).ok().and_then(|mut it| it.minimal_dfa().ok())
        else {
            return Some("its minimal DFA is past the limit".to_owned());
        };
        let live = live_states(dfa);
        let has_trap = live.is_empty()
            || dfa.moves.iter().any(|it| live.contains(it.from) && !live.contains(it.to));
        let needed = live_states(&minimal).len() + usize::from(has_trap);
        (summary.states > needed)
            .then(|| format!("it has {} states, and {needed} would do", summary.states))
    }
}
