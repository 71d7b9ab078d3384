//! The data of a Mealy or Moore machine, and its run.

use crate::toolbox::machines::reading::{cut, spell_state, spell_symbol};
use crate::toolbox::machines::run::{Ending, Run, Tracer, abridged};
use naur_compiler::define_id;
use naur_compiler::support::index::IdVec;
use naur_frontend::automaton::{Names, StateId};

define_id!(LetterId);
define_id!(OutputId);

/// A Moore machine is kept as the Mealy machine whose moves print what their targets print.
#[derive(Clone, Debug)]
pub(crate) struct Transducer {
    pub(crate) states: Names<StateId>,
    pub(crate) start: StateId,
    pub(crate) letters: Names<LetterId>,
    pub(crate) outputs: Names<OutputId>,
    pub(crate) moves: IdVec<StateId, IdVec<LetterId, Move>>,
    /// For a Moore machine, what each state prints. One that is never entered may have nothing.
    pub(crate) prints: Option<IdVec<StateId, Option<OutputId>>>,
}

#[derive(Clone, Copy, Debug, Eq, Hash, PartialEq)]
pub(crate) struct Move {
    pub(crate) to: StateId,
    pub(crate) output: OutputId,
}

impl Transducer {
    pub(crate) fn run(&self, text: &str, exact: bool, is_traced: bool) -> Run {
        let input = cut(text, &self.letters, exact);
        let mut tracer = Tracer::new("⊢", is_traced);
        let mut state = self.start;
        let mut output: Vec<&str> = Vec::new();
        let show = |state, output: &[&str]| {
            let rest = abridged(input[output.len()..].iter().copied());
            format!("({}, {rest}, {})", self.states[state], abridged(output.iter().copied()))
        };
        let ending = loop {
            tracer.add(|| show(state, &output));
            let Some(next) = input.get(output.len()) else { break Ending::Output(output.concat()) };
            let Some(letter) = self.letters.find(next) else {
                let place = output.len() + 1;
                break Ending::Rejected(format!(
                    "letter {place}, {next:?}, is not in the alphabet"
                ));
            };
            let step = self.moves[state][letter];
            output.push(&self.outputs[step.output]);
            state = step.to;
        };
        tracer.finish(ending, || show(state, &output))
    }

    pub(crate) fn lines(&self) -> Vec<String> {
        let state = |state| spell_state(&self.states[state]);
        let output = |output| spell_symbol(&self.outputs[output]);
        let mut lines = vec![format!("start: {}", state(self.start))];
        for (from, moves) in self.moves.entries() {
            for (letter, step) in moves.entries() {
                let right = match self.prints {
                    Some(_) => state(step.to),
                    None => format!("({}, {})", state(step.to), output(step.output)),
                };
                let letter = spell_symbol(&self.letters[letter]);
                lines.push(format!("δ({}, {letter}) = {right}", state(from)));
            }
        }
        for (id, printed) in self.prints.iter().flat_map(IdVec::entries) {
            lines.extend(printed.map(|it| format!("out({}) = {}", state(id), output(it))));
        }
        lines
    }
}
