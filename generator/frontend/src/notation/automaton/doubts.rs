//! Warnings about an automaton that reads well, but is hardly what its author meant.

use crate::automaton::{Automaton, Label, StackId, StateId};
use crate::diagnostic::Diagnostic;
use crate::regular::char_set::CharSet;
use crate::source::Span;
use crate::support::id_set::IdSet;
use crate::support::index::IdVec;

const MAX_WARNINGS: usize = 10;

/// `places` tells where each state is first named, and `listed` which ones the file lists.
pub(super) fn doubts(
    automaton: &Automaton,
    places: &IdVec<StateId, Span>,
    listed: Option<&IdSet<StateId>>,
) -> Vec<Diagnostic> {
    let mut doubts = Vec::new();
    let mut entered: IdSet<StateId> = automaton.starts.iter().copied().collect();
    for step in automaton.moves.iter() {
        entered.insert(step.to);
    }
    for (state, name) in automaton.states.entries() {
        let message = if !entered.contains(state) {
            format!("no move leads to the state `{name}`")
        } else if listed.is_some_and(|listed| !listed.contains(state)) {
            format!("`{name}` is not among the states that are listed")
        } else {
            continue;
        };
        doubts.push(Diagnostic::warning(places[state], message));
    }
    doubts.truncate(MAX_WARNINGS);
    doubts.extend(strange_letter(automaton));
    doubts.extend(stack_doubts(automaton).into_iter().take(MAX_WARNINGS));
    doubts
}

fn strange_letter(automaton: &Automaton) -> Option<Diagnostic> {
    let alphabet = &automaton.alphabet;
    let mut ranges = Vec::new();
    for label in alphabet {
        if let Label::Range(low, high) = *label {
            ranges.push((low, high));
        }
    }
    let characters = CharSet::new(ranges);
    automaton.moves.iter().find_map(|step| {
        let label = step.read.as_ref()?;
        let is_declared = match label {
            &Label::Range(low, high) => {
                CharSet::new([(low, high)]).difference(&characters).is_empty()
            }
            Label::Word(word) => {
                word.chars().all(|next| characters.contains(next)) || alphabet.contains(label)
            }
        };
        let warning = |message| Diagnostic::warning(step.span, message);
        match label {
            _ if is_declared => None,
            Label::Range('Σ' | '∑', _) => Some(
                warning("this move reads `Σ` as one letter")
                    .help("write a move for each letter, or a range such as `a..z`"),
            ),
            _ if alphabet.is_empty() => None,
            _ => Some(warning("this move reads a letter that is not in the alphabet")),
        }
    })
}

fn stack_doubts(automaton: &Automaton) -> Vec<Diagnostic> {
    let Automaton { moves, initial, starts, symbols, .. } = automaton;
    let mut first_moves = moves.iter().filter(|step| starts.contains(&step.from));
    if let Some(first) = first_moves.clone().next()
        && initial.is_empty()
        && first_moves.all(|step| !step.pop.is_empty())
    {
        let warning = Diagnostic::warning(first.span, "the stack begins empty, so no move applies");
        return vec![warning.help("name the first symbol in a line such as `stack: Z`")];
    }
    let mut stacked: IdSet<StackId> = initial.iter().copied().collect();
    let mut popped = stacked.clone();
    for step in moves.iter() {
        stacked.extend(step.push.iter().copied());
        popped.extend(step.pop.iter().copied());
    }
    let mut doubts = Vec::new();
    for step in moves.iter() {
        for &symbol in step.pop.iter().filter(|&&symbol| stacked.insert(symbol)) {
            let message =
                format!("this move pops `{}`, which is never on the stack", symbols[symbol]);
            let help = "name the first symbol in a line `stack: Z`; put spaces between symbols that \
                are popped together";
            doubts.push(Diagnostic::warning(step.span, message).help(help));
        }
        if let Some(&symbol) = step.push.iter().find(|&&symbol| !popped.contains(symbol)) {
            popped.extend(step.push.iter().copied());
            let message = format!("this move pushes `{}`, which no move pops", symbols[symbol]);
            let help = "the word after the state is pushed in the place of the popped symbol: `XZ`, \
                `X Z`, or `ε` for nothing";
            doubts.push(Diagnostic::warning(step.span, message).help(help));
        }
    }
    doubts
}
