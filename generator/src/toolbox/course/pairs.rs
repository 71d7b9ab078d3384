//! The table of marked pairs, and the classes of Myhill and Nerode that it shows.
//!
//! Two states are told apart by a suffix that leads just one of them to a final state. The empty
//! suffix does that for a final state and any other. If a letter leads two states to a pair that is
//! told apart, they are told apart by that letter and that pair's suffix. Marking in rounds finds
//! a shortest suffix for each pair, and the pairs that stay unmarked are equivalent.

use super::constructor::Constructor;
use super::dfa::named;
use super::letters::Letters;
use crate::toolbox::columns::aligned;
use naur_compiler::diagnostic::Diagnostic;
use naur_compiler::regular::automaton::{Dfa, Letter};
use naur_compiler::support::index::{Id, IdVec};
use naur_frontend::automaton::{Automaton, Label, StateId};

/// A triangle with more states would be too wide to read.
const MAX_TABLED: usize = 16;

#[derive(Clone, Copy)]
struct Mark {
    /// The length of the suffix.
    round: usize,
    /// Its first letter.
    letter: Option<Letter>,
}

pub(super) struct Pairs<'a> {
    /// It is complete.
    dfa: &'a Dfa<()>,
    marks: IdVec<StateId, IdVec<StateId, Option<Mark>>>,
}

impl<'a> Pairs<'a> {
    pub(super) fn new(dfa: &'a Dfa<()>, work: &mut Constructor) -> Result<Self, Diagnostic> {
        let ids = || dfa.states.ids();
        work.spend(dfa.states.len().pow(2))?;
        let at_once = |one: StateId, other: StateId| {
            let differ = dfa.states[one].outcome != dfa.states[other].outcome;
            differ.then_some(Mark { round: 0, letter: None })
        };
        let mut marks: IdVec<StateId, IdVec<StateId, _>> =
            ids().map(|one| ids().map(|other| at_once(one, other)).collect()).collect();
        for round in 1.. {
            work.spend(dfa.states.len().pow(2) * (1 + dfa.states[StateId::START].edges.len()) / 8)?;
            let mut is_settled = true;
            for (one, other) in ids().flat_map(|one| ids().map(move |other| (one, other))) {
                let mut edges = dfa.states[one].edges.iter().zip(&dfa.states[other].edges);
                let is_marked = |mark: Option<Mark>| mark.is_some_and(|mark| mark.round < round);
                if marks[one][other].is_none()
                    && let Some((&(letter, _), _)) = edges.find(|(a, b)| is_marked(marks[a.1][b.1]))
                {
                    marks[one][other] = Some(Mark { round, letter: Some(letter) });
                    is_settled = false;
                }
            }
            if is_settled {
                break;
            }
        }
        Ok(Self { dfa, marks })
    }

    fn suffix(&self, mut pair: [StateId; 2]) -> Vec<Letter> {
        let mut suffix = Vec::new();
        while let Some(Mark { letter: Some(letter), .. }) = self.marks[pair[0]][pair[1]] {
            suffix.push(letter);
            pair = pair.map(|state| self.dfa.states[state].edges[letter.index()].1);
        }
        suffix
    }

    /// The table, with the round in which each pair was marked.
    pub(super) fn rounds(&self, names: &IdVec<StateId, String>) -> Vec<String> {
        triangle(names, |[one, other]| {
            self.marks[one][other].map_or("=".to_owned(), |mark| mark.round.to_string())
        })
    }
}

/// A cell for each pair of states: as a triangle, or a pair to a line if there are many.
fn triangle(names: &IdVec<StateId, String>, cell: impl Fn([StateId; 2]) -> String) -> Vec<String> {
    let earlier = |one: StateId| names.ids().take(one.index());
    let mut rows: Vec<Vec<String>> = Vec::new();
    for one in names.ids().skip(1) {
        let cells = earlier(one).map(|other| cell([one, other]));
        if names.len() <= MAX_TABLED {
            rows.push([names[one].clone()].into_iter().chain(cells).collect());
        } else {
            let line = |(other, cell)| vec![names[one].clone(), names[other].clone(), cell];
            rows.extend(earlier(one).zip(cells).map(line));
        }
    }
    if (2..=MAX_TABLED).contains(&names.len()) {
        let heads = names.iter().take(names.len() - 1).cloned();
        rows.push([String::new()].into_iter().chain(heads).collect());
    }
    aligned(&rows).lines().map(str::to_owned).collect()
}

impl Constructor<'_> {
    /// The minimal DFA with its states named after their classes, and a text that lists those.
    pub(super) fn myhill_nerode(&mut self) -> Result<(Automaton, String), Diagnostic> {
        let minimal = self.minimal_dfa()?;
        let letters = Letters::new(minimal.labels());
        let dfa = self.subsets(&minimal, &letters)?.dfa;
        let has_words = minimal.first_word().is_some();
        let spell = |word: &[Letter]| {
            let letter = |&letter: &Letter| match &letters.labels[letter] {
                Label::Range(low, _) if low.is_whitespace() || low.is_control() => {
                    format!("{low:?}")
                }
                Label::Range(low, _) => low.to_string(),
                Label::Word(word) => word.clone(),
            };
            let letters: Vec<_> = word.iter().map(letter).collect();
            if word.is_empty() {
                "ε".to_owned()
            } else {
                letters.join(if has_words { " " } else { "" })
            }
        };
        let words = shortest_words(&dfa);
        let names: IdVec<StateId, _> =
            words.iter().map(|word| format!("[{}]", spell(word))).collect();
        let pairs = Pairs::new(&dfa, self)?;
        let mut text = format!("Each class, by its shortest word: {}\n", names.join(", "));
        if names.len() > 1 {
            text += "For each pair, a shortest suffix that puts just one of the two in the language:\n\n";
            text.extend(
                triangle(&names, |it| spell(&pairs.suffix(it)))
                    .iter()
                    .map(|it| format!("  {it}\n")),
            );
        }
        Ok((Automaton { alphabet: minimal.alphabet, ..named(&dfa, &letters, &names) }, text))
    }
}

/// For each state, the least of the shortest words that lead to it.
fn shortest_words(dfa: &Dfa<()>) -> IdVec<StateId, Vec<Letter>> {
    let mut words = IdVec::filled(None, dfa.states.len());
    let mut open = std::collections::VecDeque::from([(StateId::START, Vec::new())]);
    while let Some((state, word)) = open.pop_front() {
        if words[state].is_none() {
            let edges = dfa.states[state].edges.iter();
            open.extend(edges.map(|&(letter, to)| (to, [&word[..], &[letter]].concat())));
            words[state] = Some(word);
        }
    }
    words.iter().map(|word| word.clone().unwrap_or_default()).collect()
}
