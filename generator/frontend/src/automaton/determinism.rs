//! Whether an automaton ever has a choice.

use super::machine::{Automaton, Label, Move};
use crate::support::sorted::grouped;

impl Automaton {
    /// Two different moves that can apply to one configuration.
    pub fn clash(&self) -> Option<(&Move, &Move)> {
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
            // Moves that pop different symbols cannot clash, unless one pops nothing.
            let all_pop = moves.iter().all(|step| !step.pop.is_empty());
            let by_top = moves.into_iter().map(|step| (all_pop.then(|| step.pop[0]), step));
            for (_, moves) in grouped(by_top.collect()) {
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
