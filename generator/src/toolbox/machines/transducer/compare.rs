//! Whether two machines print the same.

use super::model::Transducer;
use indexmap::IndexMap;
use naur_compiler::support::sorted::distinct;
use naur_frontend::automaton::StateId;

/// A shortest input on which two machines differ.
#[derive(Clone, Debug, Eq, PartialEq)]
#[non_exhaustive]
pub struct Difference {
    /// The input.
    pub word: String,
    /// What each machine prints, or `None` if the last letter is not in its alphabet.
    pub outputs: [Option<String>; 2],
}

/// Runs the machines side by side, breadth first through the pairs of their states.
pub(crate) fn difference(machines: [&Transducer; 2]) -> Option<Difference> {
    let letters = distinct(machines.iter().flat_map(|it| it.letters.iter()).collect());
    let step = |side: usize, state: StateId, letter: &str| {
        let machine = machines[side];
        let step = machine.moves[state][machine.letters.find(letter)?];
        Some((step.to, machine.outputs[step.output].as_str()))
    };
    // Each pair has the index of the one before it, the letter between them, and its output.
    let mut reached = IndexMap::from([(machines.map(|it| it.start), None::<(usize, &str, &str)>)]);
    let mut at = 0;
    while let Some((&pair, _)) = reached.get_index(at) {
        for letter in &letters {
            match [0, 1].map(|side| step(side, pair[side], letter)) {
                [Some((one, printed)), Some((other, same))] if printed == same => {
                    reached.entry([one, other]).or_insert(Some((at, letter, printed)));
                }
                last => {
                    let way = std::iter::successors(reached[at], |&(before, ..)| reached[before]);
                    let way: Vec<_> = way.collect();
                    let read: String = way.iter().rev().map(|&(_, letter, _)| letter).collect();
                    let printed: String = way.iter().rev().map(|&(.., output)| output).collect();
                    let outputs = last.map(|step| Some(format!("{printed}{}", step?.1)));
                    return Some(Difference { word: read + letter, outputs });
                }
            }
        }
        at += 1;
    }
    None
}
