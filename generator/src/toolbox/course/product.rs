//! Intersection, complement and difference, where one side is regular.
//!
//! The product construction (Bar-Hillel, Perles and Shamir, 1961) runs a DFA beside a finite or
//! pushdown automaton. Its states are pairs. If the automaton moves from `p` to `q` on `a` and the
//! DFA from `0` to `1`, the product moves from `p_0` to `q_1`, and treats the stack as the
//! automaton does. A pair is final if both its states are. A difference is an intersection with
//! the complement of the DFA.

use super::constructor::Constructor;
use super::dfa::named;
use super::letters::{Letters, kept_whole, words_are_letters};
use crate::error::Error;
use crate::grammar::Grammar;
use naur_compiler::diagnostic::Diagnostic;
use naur_compiler::options::{Notation, Warnings};
use naur_compiler::regular::automaton::Dfa;
use naur_frontend::automaton::live_states;
use naur_frontend::automaton::{Automaton, Kind, Label, StateId};
use naur_frontend::notation::automaton::print::Speller;

use naur_compiler::support::index::IdVec;

use std::collections::HashMap;

/// The operations that run a DFA beside another automaton.
#[derive(Clone, Copy, Eq, PartialEq)]
enum Operation {
    Intersection,
    Difference,
}

impl Grammar {
    /// A grammar for the words that are in both languages. One of the two must be regular.
    pub fn intersection(&self, other: &Self) -> Result<Self, Error> {
        let is_regular =
            |grammar| Constructor::try_new(grammar).is_ok_and(|mut work| work.nfa().is_ok());
        if is_regular(self) && !is_regular(other) {
            other.product(self, Operation::Intersection)
        } else {
            self.product(other, Operation::Intersection)
        }
    }

    /// A grammar for the words of this language that are not in the other, which must be regular.
    pub fn difference(&self, other: &Self) -> Result<Self, Error> {
        self.product(other, Operation::Difference)
    }

    /// A grammar for the words that are not in this language, which must be regular. The alphabet
    /// is the grammar's own letters and the characters of `more_letters`.
    pub fn complement(&self, more_letters: &str) -> Result<Self, Error> {
        let to_error = |error: Diagnostic| self.error(error.into());
        let mut work = Constructor::new(self, "a complement").map_err(to_error)?;
        let mut nfa = work.nfa().map_err(to_error)?;
        nfa.alphabet.extend(more_letters.chars().map(|letter| Label::Range(letter, letter)));
        if !words_are_letters(nfa.labels()) {
            nfa = nfa.by_characters();
        }
        let letters = Letters::new(nfa.labels());
        let dfa = work.dfa_of(&nfa, &letters).map_err(to_error)?;
        let names = dfa.states.ids().map(|id| format!("q{}", id.0)).collect();
        work.note(
            "Take the minimal DFA, with a move for each letter.",
            work.lines(&named(&dfa, &letters, &names)),
        );
        work.note("Swap its final states with the others.", Vec::new());
        let complement = named(&complemented(dfa), &letters, &names);
        let mut result = self.of_result(work, complement, self.resolved.ignores_whitespace)?;
        if let Some(word) = nfa.first_word() {
            result.warnings.push(kept_whole(word));
        }
        Ok(result)
    }

    fn product(&self, other: &Self, operation: Operation) -> Result<Self, Error> {
        let is_difference = operation == Operation::Difference;
        let own_error = |error: Diagnostic| self.error(error.into());
        let other_error = |error: Diagnostic| other.error(error.into());
        let purpose = if is_difference { "a difference" } else { "an intersection" };
        let mut work = Constructor::new(self, purpose).map_err(own_error)?;
        let mut other_work = Constructor::new(other, purpose).map_err(other_error)?;
        let help = format!("{purpose} is known to be context-free only with a regular language");
        let mut filter = other_work.nfa().map_err(|error| other_error(error.help(help)))?;
        let mut machine = work.machine_by_final_state().map_err(own_error)?;
        let keeps_words = work.ignores_whitespace()
            && other_work.ignores_whitespace()
            && machine.first_word().is_some()
            && filter.first_word().is_some()
            && words_are_letters(machine.labels().chain(filter.labels()));
        if !keeps_words {
            machine = machine.by_characters();
            filter = filter.by_characters();
        }
        let letters = Letters::new(machine.labels().chain(filter.labels()));
        let mut dfa = other_work.dfa_of(&filter, &letters).map_err(other_error)?;
        if is_difference {
            dfa = complemented(dfa);
        }
        let dfa = dfa.minimize();
        let numbered =
            named(&dfa, &letters, &dfa.states.ids().map(|id| id.0.to_string()).collect());
        let part = if is_difference {
            "the words outside the second language"
        } else {
            "the regular language"
        };
        work.note(format!("Take the minimal DFA of {part}."), work.lines(&numbered));
        let product = work.product(&machine, &dfa, &letters).map_err(own_error)?;
        work.note(
    "Run the two automata side by side. The state p_0 is the pair of p and 0, and is final if both are.",
    work.lines(&product),
);
        let ignores_whitespace =
            work.ignores_whitespace() && (is_difference || other_work.ignores_whitespace());
        self.of_result(work, product, ignores_whitespace)
    }

    /// The automaton that an operation made, or its rules if this grammar has rules and needs a stack.
    pub(super) fn of_result(
        &self,
        mut work: Constructor,
        automaton: Automaton,
        ignores_whitespace: bool,
    ) -> Result<Self, Error> {
        let mut result = if automaton.is_finite() || work.written().is_some() {
            self.of_automaton(&automaton, ignores_whitespace)?
        } else {
            work.note("Turn the automaton into rules, by the triple construction.", Vec::new());
            let mut rules = work.rules_of(automaton).map_err(|error| self.error(error.into()))?;
            rules.ignores_whitespace = ignores_whitespace;
            self.with_rules(rules, self.notation(), &[])
        };
        result.steps = work.steps;
        Ok(result)
    }

    /// Makes a grammar of an automaton by printing it and reading it back, so that traces and
    /// messages have lines to point at.
    fn of_automaton(&self, automaton: &Automaton, ignores_whitespace: bool) -> Result<Self, Error> {
        let mut options = self.options.clone();
        options.notation = Some(if automaton.is_finite() { Notation::Fa } else { Notation::Pda });
        options.start = Vec::new();
        options.token = Vec::new();
        options.leaf = Vec::new();
        // Nobody wrote this text, so its warnings are not the user's to mend.
        options.warnings = Warnings::Allow;
        let text = Speller::new(automaton, ignores_whitespace).lines().join("\n");
        Self::from_text("<result>", &text, &options)
    }
}

impl Constructor<'_> {
    /// An NFA if the grammar has one and is no pushdown automaton, and otherwise a pushdown automaton
    /// that accepts by final state.
    pub(super) fn machine_by_final_state(&mut self) -> Result<Automaton, Diagnostic> {
        let is_pushdown = self.written().is_some_and(|written| !written.is_finite());
        let finite = if is_pushdown { None } else { self.nfa().ok() };
        finite.map_or_else(|| self.pda_accepting(Kind::ByFinalState), Ok)
    }

    /// The minimal DFA of an NFA, without a trap state.
    pub(super) fn minimal_dfa_of(&mut self, nfa: &Automaton) -> Result<Automaton, Diagnostic> {
        let letters = Letters::new(nfa.labels());
        let dfa = self.subsets(nfa, &letters)?.dfa.minimize();
        Ok(named(&dfa, &letters, &dfa.states.ids().map(|id| format!("q{}", id.0)).collect()))
    }

    /// The minimal complete DFA of an NFA.
    fn dfa_of(&mut self, nfa: &Automaton, letters: &Letters) -> Result<Dfa<()>, Diagnostic> {
        let dfa = self.subsets(nfa, letters)?.dfa.minimize();
        self.complete(dfa, letters)
    }

    /// The reachable part of the product of a DFA and an automaton that accepts by final state.
    fn product(
        &mut self,
        machine: &Automaton,
        dfa: &Dfa<()>,
        letters: &Letters,
    ) -> Result<Automaton, Diagnostic> {
        let mut product = blank_copy(machine);
        let onward = machine.onward_moves();
        let mut pairs: IdVec<StateId, _> = IdVec::default();
        let mut ids = HashMap::new();
        let mut state_of =
            |pair: (StateId, StateId), pairs: &mut IdVec<_, _>, product: &mut Automaton| {
                *ids.entry(pair).or_insert_with(|| {
                    let (own, other) = pair;
                    product.states.fresh(&format!("{}_{}", machine.states[own], other.0));
                    pairs.push(pair)
                })
            };
        product.starts = machine
            .starts
            .iter()
            .map(|&start| state_of((start, StateId::START), &mut pairs, &mut product))
            .collect();
        let mut next = StateId::START;
        while let Some(&(own, other)) = pairs.get(next.0 as usize) {
            if machine.finals.contains(own) && dfa.states[other].outcome.is_some() {
                product.finals.insert(next);
            }
            for step in &onward[own] {
                let after = |letter| {
                    Some((Some(letters.labels[letter].clone()), dfa.states[other].next(letter)?))
                };
                let ways = step.read.as_ref().map_or(vec![(None, other)], |label| {
                    letters.within(label).filter_map(after).collect()
                });
                self.spend(4 * ways.len())?;
                for (read, target) in ways {
                    let to = state_of((step.to, target), &mut pairs, &mut product);
                    product.add(next, read, &step.pop, to, &step.push);
                }
            }
            next.0 += 1;
        }
        Ok(product.keeping(&live_states(&product)))
    }
}

/// An automaton of the same kind and with the same stack symbols, but without states.
pub(super) fn blank_copy(machine: &Automaton) -> Automaton {
    let Automaton { kind, symbols, initial, .. } = machine;
    Automaton {
        kind: *kind,
        symbols: symbols.clone(),
        initial: initial.clone(),
        ..Automaton::default()
    }
}

/// Swaps the final states of a complete DFA with the others.
fn complemented(mut dfa: Dfa<()>) -> Dfa<()> {
    for state in dfa.states.iter_mut() {
        state.outcome = if state.outcome.is_some() { None } else { Some(()) };
    }
    dfa
}
