//! Short and readable texts for the states and tokens of a lexer.

use crate::lexer::token_set::TokenSet;
use crate::regular::DefinitionId;
use crate::regular::automaton::{Letter, StateId};
use crate::regular::char_set::CharSet;
use crate::support::index::IdVec;
use crate::support::sorted::sort;
use std::collections::VecDeque;
use std::ops::Range;

/// Nobody would read a longer token.
const MAX_LENGTH: usize = 40;

pub(super) struct Texts<'a> {
    pub(super) tokens: &'a TokenSet,
    /// The states in which something matches, each with a shortest text that leads there. The
    /// shortest come first.
    matched: Vec<(StateId, String)>,
}

impl<'a> Texts<'a> {
    pub(super) fn new(tokens: &'a TokenSet) -> Self {
        let characters: IdVec<Letter, _> =
            tokens.alphabet.code_points.iter().map(|ranges| nicest(ranges)).collect();
        let states = &tokens.matches.states;
        let mut is_seen = IdVec::filled(false, states.len());
        let mut matched = Vec::new();
        let mut open = VecDeque::from([(StateId::START, String::new())]);
        while let Some((state, text)) = open.pop_front() {
            let edges = states[state].edges.iter().filter(|&&(_, target)| !is_seen[target]);
            let mut edges: Vec<_> =
                edges.filter_map(|&(letter, target)| Some((characters[letter]?, target))).collect();
            sort(&mut edges);
            for ((_, character), target) in edges {
                if text.len() < MAX_LENGTH && !std::mem::replace(&mut is_seen[target], true) {
                    open.push_back((target, format!("{text}{character}")));
                }
            }
            if states[state].outcome.is_some() {
                matched.push((state, text));
            }
        }
        Self { tokens, matched }
    }

    /// What matches in a state, from the winner on.
    pub(super) fn tie(&self, state: StateId) -> &[DefinitionId] {
        self.tokens.matches.states[state].outcome.as_deref().unwrap_or_default()
    }

    /// The texts that a definition matches, one for each state.
    pub(super) fn of(&self, id: DefinitionId) -> impl Iterator<Item = (StateId, &str)> {
        let own = self.matched.iter().filter(move |(state, _)| self.tie(*state).contains(&id));
        own.map(|(state, text)| (*state, text.as_str()))
    }

    /// A text of a definition, and if possible one on which it wins.
    pub(super) fn sample(&self, id: DefinitionId) -> Option<&str> {
        let winning = self.of(id).find(|&(state, _)| self.tie(state)[0] == id);
        winning.or_else(|| self.of(id).next()).map(|(_, text)| text)
    }

    pub(super) fn skips_space(&self) -> bool {
        let tie = self.step(StateId::START, ' ').map_or(&[][..], |state| self.tie(state));
        tie.iter().any(|&id| self.tokens.roles[id].terminal.is_none())
    }

    pub(super) fn step(&self, state: StateId, character: char) -> Option<StateId> {
        self.tokens.matches.states[state].next(self.tokens.alphabet.letter_of(character)?)
    }
}

/// The character of some code points that reads best, after its rank.
fn nicest(ranges: &[Range<u32>]) -> Option<(usize, char)> {
    let is_there = |character: char| ranges.iter().any(|range| range.contains(&character.into()));
    let nice = ('a'..='z').chain('1'..='9').chain('!'..='~').chain([' ']);
    nice.enumerate().find(|&(_, character)| is_there(character)).or_else(|| {
        let first =
            |range: &Range<u32>| CharSet::of_code_points(range.clone()).ranges().first().copied();
        ranges.iter().find_map(first).map(|(character, _)| (usize::MAX, character))
    })
}
