//! Building automata and rewriting their moves.

use super::machine::{Automaton, Label, Move};
use super::names::Names;
use crate::regular::automaton::StateId;
use crate::source::Span;
use crate::support::id_set::IdSet;
use crate::support::index::IdVec;

impl Label {
    pub fn word(&self) -> Option<&str> {
        if let Self::Word(word) = self { Some(word) } else { None }
    }
}

impl Automaton {
    pub fn numbered_state(&mut self) -> StateId {
        self.states.fresh(&format!("q{}", self.states.len()))
    }

    pub fn link(&mut self, from: StateId, read: Option<Label>, to: StateId) {
        self.add(from, read, &[], to, &[]);
    }

    /// The same with only these states, and its starts.
    pub fn keeping(&self, kept: &IdSet<StateId>) -> Self {
        let mut new = Self {
            states: Names::default(),
            finals: IdSet::default(),
            moves: IdVec::default(),
            ..self.clone()
        };
        let is_kept = |state| kept.contains(state) || self.starts.contains(&state);
        let ids: IdVec<StateId, _> = self
            .states
            .entries()
            .map(|(id, name)| is_kept(id).then(|| new.states.named(name)))
            .collect();
        new.starts = self.starts.iter().filter_map(|&state| ids[state]).collect();
        new.finals = self.finals.iter().filter_map(|state| ids[state]).collect();
        for step in self.moves.iter() {
            if let (Some(from), Some(to)) = (ids[step.from], ids[step.to]) {
                new.add(from, step.read.clone(), &step.pop, to, &step.push);
            }
        }
        new
    }

    /// The moves of each state, in their order.
    pub fn onward_moves(&self) -> IdVec<StateId, Vec<&Move>> {
        let mut onward = IdVec::filled(Vec::new(), self.states.len());
        for step in self.moves.iter() {
            onward[step.from].push(step);
        }
        onward
    }

    /// Those of its moves, and those that were declared.
    pub fn labels(&self) -> impl Iterator<Item = &Label> {
        self.moves.iter().flat_map(|step| &step.read).chain(&self.alphabet)
    }

    pub fn first_word(&self) -> Option<&str> {
        self.labels().find_map(Label::word)
    }

    /// The same language, read a character at a time. It accepts by final state.
    pub fn by_characters(mut self) -> Self {
        let characters =
            |word: &str| Vec::from_iter(word.chars().map(|only| Label::Range(only, only)));
        for step in std::mem::take(&mut self.moves).iter() {
            let Some(Label::Word(word)) = &step.read else {
                self.moves.push(step.clone());
                continue;
            };
            let labels = characters(word);
            let mut from = step.from;
            for (at, label) in labels.iter().enumerate() {
                let to = if at + 1 == labels.len() {
                    step.to
                } else {
                    self.states.fresh(&self.states[step.from].clone())
                };
                let stack = if at == 0 {
                    step.clone()
                } else {
                    Move { pop: Vec::new(), push: Vec::new(), span: Span::TOP, ..step.clone() }
                };
                self.moves.push(Move { from, read: Some(label.clone()), to, ..stack });
                from = to;
            }
        }
        let split = |label: Label| {
            if let Label::Word(word) = &label { characters(word) } else { vec![label] }
        };
        self.alphabet = self.alphabet.into_iter().flat_map(split).collect();
        self
    }
}
