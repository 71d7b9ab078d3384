//! What the pictures of Turing, Mealy and Moore machines show.

use super::picture::{Kind, Picture, Shape};
use crate::error::Error;
use crate::toolbox::machines::transducer::Transducer;
use crate::toolbox::machines::turing::Turing;
use crate::toolbox::machines::{Machine, Model};
use naur_compiler::support::index::IdVec;
use naur_compiler::support::sorted::grouped;
use naur_frontend::automaton::StateId;

impl Picture {
    /// Draws the states and moves of a Turing, Mealy or Moore machine.
    pub fn of_machine(machine: &Machine) -> Result<Self, Error> {
        match &machine.model {
            Model::Turing(machine) => Ok(Self::of_turing(machine)),
            Model::Transducer(machine) => Ok(Self::of_transducer(machine)),
            _ => Err(machine.lacks("states to draw")),
        }
    }

    fn of_turing(machine: &Turing) -> Self {
        let shape = |id| if machine.finals.contains(id) { Shape::FinalState } else { Shape::State };
        let states = machine.states.entries().map(|(id, name)| (shape(id), name.clone()));
        let moves = machine.moves.iter().map(|step| {
            let actions = step.actions.iter().map(|action| {
                let [read, write] = [action.read, action.write].map(|it| &machine.symbols[it]);
                format!("{read} → {write}, {}", action.direction.letter())
            });
            ((step.from, step.to), actions.collect::<Vec<_>>().join(" | "))
        });
        Self::of_states(states, machine.start, moves.collect())
    }

    fn of_transducer(machine: &Transducer) -> Self {
        let states = machine.states.entries().map(|(id, name)| {
            let output = machine.prints.as_ref().and_then(|prints| prints[id]);
            (
                Shape::State,
                output.map_or(name.clone(), |it| format!("{name}/{}", machine.outputs[it])),
            )
        });
        let moves = machine.moves.entries().flat_map(|(from, moves)| {
            moves.entries().map(move |(letter, step)| {
                let letter = &machine.letters[letter];
                let label = match machine.prints {
                    Some(_) => letter.clone(),
                    None => format!("{letter}/{}", machine.outputs[step.output]),
                };
                ((from, step.to), label)
            })
        });
        Self::of_states(states, machine.start, moves.collect())
    }

    fn of_states(
        states: impl Iterator<Item = (Shape, String)>,
        start: StateId,
        moves: Vec<((StateId, StateId), String)>,
    ) -> Self {
        let mut picture = Self::new(Kind::Automaton);
        let entry = picture.add(Shape::Entry, Vec::new());
        let nodes: IdVec<StateId, _> =
            states.map(|(shape, name)| picture.add(shape, vec![name])).collect();
        picture.link(entry, nodes[start], Vec::new());
        for ((from, to), lines) in grouped(moves) {
            picture.link(nodes[from], nodes[to], lines);
        }
        picture
    }
}
