//! Whether two grammars have the same language.

use super::constructor::Constructor;
use super::letters::Letters;
use crate::error::Error;
use crate::grammar::Grammar;
use crate::toolbox::words::{Search, Searched};
use naur_compiler::regular::automaton::{Dfa, Letter};
use naur_frontend::automaton::{Automaton, Label, StateId};
use std::collections::{HashMap, VecDeque};

/// How two languages compare.
#[derive(Clone, Debug, Eq, PartialEq)]
#[non_exhaustive]
pub enum Comparison {
    /// Both are regular, and they are equal.
    Equal,
    /// They have the same words up to this length, which is no proof.
    EqualUpTo(usize),
    /// A shortest word that tells the languages apart. Only the first has it.
    OnlyInFirst(String),
    /// A shortest word that tells the languages apart. Only the second has it.
    OnlyInSecond(String),
}

impl Grammar {
    /// Compares two languages: exactly if both grammars are regular and have no tokens, otherwise
    /// on their words as far as the search goes. Ignored whitespace makes no difference.
    ///
    /// ```
    /// use naur_generator::{Comparison, Grammar, Options, Search};
    ///
    /// let read = |name, text| Grammar::from_text(name, text, &Options::default());
    /// let (pattern, rules) = (read("a.regex", "a*b*")?, read("b", "S -> aSb | ε")?);
    /// assert_eq!(pattern.compare(&rules, Search::up_to(8))?, Comparison::OnlyInFirst("a".to_owned()));
    /// # Ok::<(), naur_generator::Error>(())
    /// ```
    pub fn compare(&self, other: &Self, mut search: Search<'_>) -> Result<Comparison, Error> {
        if let Some(comparison) = compare_regular(self, other) {
            return Ok(comparison);
        }
        let first = self.language()?;
        let second = other.language()?;
        let languages = [first.sampled(&second), second.sampled(&first)];
        let found =
            search.run(&[&languages[0], &languages[1]], self.options.limit_scale, |side, word| {
                if languages[1 - side].contains(word) {
                    None
                } else if side == 0 {
                    Some(Comparison::OnlyInFirst(word.to_owned()))
                } else {
                    Some(Comparison::OnlyInSecond(word.to_owned()))
                }
            });
        Ok(match found {
            Searched::Found(difference) => difference,
            Searched::NothingUpTo(length) => Comparison::EqualUpTo(length),
        })
    }
}

/// Compares two regular languages exactly, by running their minimal DFAs side by side until one
/// accepts and the other does not. Returns `None` if either has no DFA within the limits.
fn compare_regular(first: &Grammar, second: &Grammar) -> Option<Comparison> {
    let mut work = Constructor::try_new(first).ok()?;
    let mut other = Constructor::try_new(second).ok()?;
    let nfas = [
        (work.nfa_over_terminals().ok()?, work.ignores_whitespace()),
        (other.nfa_over_terminals().ok()?, other.ignores_whitespace()),
    ];
    let whitespace_matters = nfas.iter().any(|(nfa, _)| nfa.labels().any(Label::spells_whitespace));
    let nfas = nfas.map(|(nfa, ignores_whitespace)| {
        let nfa =
            if ignores_whitespace && whitespace_matters { ignoring_whitespace(nfa) } else { nfa };
        nfa.by_characters()
    });
    let letters = Letters::new(nfas[0].labels().chain(nfas[1].labels()));
    let dfas = [
        work.subsets(&nfas[0], &letters).ok()?.dfa.minimize(),
        other.subsets(&nfas[1], &letters).ok()?.dfa.minimize(),
    ];

    // Breadth first through the pairs of states, so the first difference is the least word.
    type Pair = [Option<StateId>; 2];
    let start: Pair = [Some(StateId::START); 2];
    let mut ways: HashMap<Pair, Option<(Pair, Letter)>> = HashMap::from([(start, None)]);
    let mut open = VecDeque::from([start]);
    let accepts = |dfa: &Dfa<()>, state: Option<StateId>| {
        state.is_some_and(|state| dfa.states[state].outcome.is_some())
    };
    while let Some(pair) = open.pop_front() {
        if accepts(&dfas[0], pair[0]) != accepts(&dfas[1], pair[1]) {
            let way = std::iter::successors(ways[&pair], |(earlier, _)| ways[earlier]);
            let word: Vec<_> = way
                .filter_map(|(_, letter)| {
                    if let Label::Range(low, _) = letters.labels[letter] { Some(low) } else { None }
                })
                .collect();
            let word = word.into_iter().rev().collect();
            return Some(if accepts(&dfas[0], pair[0]) {
                Comparison::OnlyInFirst(word)
            } else {
                Comparison::OnlyInSecond(word)
            });
        }
        work.spend(1 + letters.labels.len() / 8).ok()?;
        for letter in letters.labels.ids() {
            let next = [0, 1].map(|side| dfas[side].states[pair[side]?].next(letter));
            ways.entry(next).or_insert_with(|| {
                open.push_back(next);
                Some((pair, letter))
            });
        }
    }
    Some(Comparison::Equal)
}

fn ignoring_whitespace(mut nfa: Automaton) -> Automaton {
    for state in nfa.states.ids() {
        for space in [' ', '\t', '\r', '\n'] {
            nfa.link(state, Some(Label::Range(space, space)), state);
        }
    }
    nfa
}
