//! What there is to say about a machine as it is written.

use super::machine::{Machine, Model};
use super::transducer::Transduction;
use naur_compiler::source::Span;

/// The size and the properties of a [`Machine`]. What its kind does not have is `None`.
#[derive(Clone, Debug, Default, Eq, PartialEq)]
#[non_exhaustive]
pub struct MachineSummary {
    /// The number of its states.
    pub states: Option<usize>,
    /// The number of its moves or rules.
    pub rules: usize,
    /// The number of tapes of a Turing machine.
    pub tapes: Option<usize>,
    /// The letters of its input. Those of a Turing machine are known only if they are declared.
    pub alphabet: Vec<String>,
    /// Why a Turing machine is not deterministic, or `None` if it is.
    pub nondeterminism: Option<String>,
    /// Why a Turing machine is no linear bounded automaton, or `None` if it is one.
    pub unboundedness: Option<String>,
    /// The number of states of the smallest Mealy or Moore machine that prints the same.
    pub minimal_states: Option<usize>,
    /// A rule that shortens a word. A rewriting system without one has a decidable word problem.
    pub shortening_rule: Option<String>,
    /// The number of rules that stop a Markov algorithm.
    pub stopping_rules: Option<usize>,
}

impl Machine {
    /// Describes the machine.
    pub fn summary(&self) -> MachineSummary {
        let placed = |shown: String, span: Span| {
            let (line, _) = self.sources[span.file].line_and_column(span.start);
            format!("{shown} on line {line}")
        };
        let nothing = MachineSummary::default();
        match &self.model {
            Model::Turing(machine) => {
                let show = |step| placed(machine.show(step), step.span);
                MachineSummary {
                    states: Some(machine.states.len()),
                    rules: machine.moves.len(),
                    tapes: Some(machine.tapes),
                    alphabet: machine
                        .alphabet
                        .iter()
                        .map(|&it| machine.symbols[it].clone())
                        .collect(),
                    nondeterminism: machine.clash().map(|(one, other)| {
                        format!("{} and {} can both apply", show(one), show(other))
                    }),
                    unboundedness: machine
                        .growing_move()
                        .map(|step| format!("{} writes over a blank", show(step))),
                    ..nothing
                }
            }
            Model::Transducer(machine) => MachineSummary {
                states: Some(machine.states.len()),
                rules: machine.states.len() * machine.letters.len(),
                alphabet: machine.letters.to_vec(),
                minimal_states: Some(
                    machine.convert(Transduction::Minimal, &mut Vec::new()).states.len(),
                ),
                ..nothing
            },
            Model::Markov(rules) => MachineSummary {
                rules: rules.len(),
                stopping_rules: Some(rules.iter().filter(|rule| rule.stops).count()),
                ..nothing
            },
            Model::Rewriting(rules) => MachineSummary {
                rules: rules.len(),
                shortening_rule: rules
                    .iter()
                    .find(|rule| rule.right.chars().count() < rule.left.chars().count())
                    .map(|rule| placed(rule.show(), rule.span)),
                ..nothing
            },
        }
    }
}
