//! The data of a Turing machine, and what can be seen from its moves.

use crate::toolbox::machines::reading::{spell_state, spell_symbol};
use naur_compiler::define_id;
use naur_compiler::source::Span;
use naur_compiler::support::id_set::IdSet;
use naur_frontend::automaton::{Names, StateId};
use std::collections::HashMap;

define_id!(SymbolId);

#[derive(Clone, Debug)]
pub(crate) struct Turing {
    pub(crate) states: Names<StateId>,
    pub(crate) start: StateId,
    pub(crate) finals: IdSet<StateId>,
    pub(crate) symbols: Names<SymbolId>,
    pub(crate) blank: SymbolId,
    /// The letters of the input, if they are declared.
    pub(crate) alphabet: Vec<SymbolId>,
    pub(crate) tapes: usize,
    /// No two are the same.
    pub(crate) moves: Vec<Move>,
}

#[derive(Clone, Debug)]
pub(crate) struct Move {
    pub(crate) from: StateId,
    pub(crate) to: StateId,
    /// One for each tape.
    pub(crate) actions: Vec<Action>,
    pub(crate) span: Span,
}

#[derive(Clone, Copy, Debug, Eq, Hash, PartialEq)]
pub(crate) struct Action {
    pub(crate) read: SymbolId,
    pub(crate) write: SymbolId,
    pub(crate) direction: Direction,
}

#[derive(Clone, Copy, Debug, Eq, Hash, PartialEq)]
pub(crate) enum Direction {
    Left,
    Right,
    Stay,
}

impl Direction {
    pub(crate) fn letter(self) -> &'static str {
        match self {
            Self::Left => "L",
            Self::Right => "R",
            Self::Stay => "S",
        }
    }
}

impl Turing {
    /// What each move reads from the first tape, which has the input.
    pub(crate) fn first_reads(&self) -> impl Iterator<Item = SymbolId> {
        self.moves.iter().map(|step| step.actions[0].read)
    }

    /// Two moves that apply to the same configurations.
    pub(crate) fn clash(&self) -> Option<(&Move, &Move)> {
        let mut seen = HashMap::new();
        self.moves.iter().find_map(|step| {
            let reads: Vec<_> = step.actions.iter().map(|action| action.read).collect();
            Some((seen.insert((step.from, reads), step)?, step))
        })
    }

    /// A move that writes over a blank. A linear bounded automaton has none.
    pub(crate) fn growing_move(&self) -> Option<&Move> {
        let grows = |action: &Action| action.read == self.blank && action.write != self.blank;
        self.moves.iter().find(|step| step.actions.iter().any(grows))
    }

    /// `δ(p, a) = (q, b, R)`.
    pub(crate) fn show(&self, step: &Move) -> String {
        let tuple = |part: &dyn Fn(&Action) -> String| {
            let parts = step.actions.iter().map(part).collect::<Vec<_>>().join(", ");
            if self.tapes > 1 { format!("({parts})") } else { parts }
        };
        format!(
            "δ({}, {}) = ({}, {}, {})",
            spell_state(&self.states[step.from]),
            tuple(&|action| spell_symbol(&self.symbols[action.read])),
            spell_state(&self.states[step.to]),
            tuple(&|action| spell_symbol(&self.symbols[action.write])),
            tuple(&|action| action.direction.letter().to_owned()),
        )
    }

    pub(crate) fn lines(&self) -> Vec<String> {
        let finals: Vec<_> = self.finals.iter().map(|it| spell_state(&self.states[it])).collect();
        let mut lines = vec![
            format!("start: {}", spell_state(&self.states[self.start])),
            format!("final: {{{}}}", finals.join(", ")),
            format!("blank: {}", spell_symbol(&self.symbols[self.blank])),
        ];
        if !self.alphabet.is_empty() {
            let letters = self.alphabet.iter().map(|&letter| spell_symbol(&self.symbols[letter]));
            lines.push(format!("alphabet: {{{}}}", letters.collect::<Vec<_>>().join(", ")));
        }
        lines.extend(self.moves.iter().map(|step| self.show(step)));
        lines
    }
}
