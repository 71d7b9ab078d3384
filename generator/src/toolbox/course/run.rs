//! The run of an automaton on a text, as configurations.

use crate::parser::Parser;
use naur_frontend::automaton::{Automaton, Label, Move, StackId, StateId, WrittenAutomaton};
use naur_frontend::notation::automaton::print::Speller;

use naur_runtime::{ErrorKind, Tree, Visit};
use std::collections::HashSet;

/// The most letters of the input, and symbols of the stack, that a line shows.
const MAX_SHOWN: usize = 30;
/// How far the search for a rejected text's best run goes.
const MAX_STEPS: usize = 5_000_000;

#[derive(Clone, Eq, Hash, PartialEq)]
struct Configuration {
    state: StateId,
    /// The offset of the next letter.
    at: usize,
    /// The top is last.
    stack: Vec<StackId>,
}

/// A configuration that the search has reached.
struct Reached<'a> {
    configuration: Configuration,
    /// The index of the configuration before it, and the move between the two.
    source: Option<(usize, &'a Move)>,
}

struct Machine<'a> {
    automaton: &'a Automaton,
    text: &'a str,
    ignores_whitespace: bool,
}

/// Lists the configurations of an accepting run. For a rejected text, it lists a run that reads as
/// far as any other.
pub(crate) fn configurations(parser: &Parser, written: &WrittenAutomaton, text: &str) -> String {
    let automaton = &written.automaton;
    let machine =
        Machine { automaton, text, ignores_whitespace: parser.grammar.resolved.ignores_whitespace };
    let ((start, moves), verdict) = match parser.parse(text) {
        Ok(tree) => (machine.run_of(&tree, written), "accept"),
        Err(error) if error.kind() == ErrorKind::Limit => return String::new(),
        Err(_) => (machine.furthest(), "reject: no run accepts"),
    };
    let speller = Speller::new(automaton, true);
    let mut now = machine.start(start);
    let mut lines = format!("  {}\n", machine.show(&now, &speller));
    for step in moves {
        machine.apply(step, &mut now);
        lines += &format!("⊢ {}\n", machine.show(&now, &speller));
    }
    format!("{lines}{verdict}\n")
}

impl<'a> Machine<'a> {
    fn after_whitespace(&self, at: usize) -> usize {
        let whitespace: &[char] =
            if self.ignores_whitespace { &[' ', '\t', '\r', '\n'] } else { &[] };
        self.text.len() - self.text[at..].trim_start_matches(whitespace).len()
    }

    fn start(&self, state: StateId) -> Configuration {
        Configuration {
            state,
            at: self.after_whitespace(0),
            stack: self.automaton.initial.iter().rev().copied().collect(),
        }
    }

    /// Makes a move if it applies, and returns whether it did.
    fn apply(&self, step: &Move, now: &mut Configuration) -> bool {
        let rest = &self.text[now.at..];
        let length = match &step.read {
            None => Some(0),
            Some(Label::Range(low, high)) => {
                rest.chars().next().filter(|next| (low..=high).contains(&next)).map(char::len_utf8)
            }
            Some(Label::Word(word)) => rest.starts_with(word).then_some(word.len()),
        };
        let Some(length) = length else { return false };
        if !now.stack.iter().rev().take(step.pop.len()).eq(&step.pop) {
            return false;
        }
        now.stack.truncate(now.stack.len() - step.pop.len());
        now.stack.extend(step.push.iter().rev());
        now.state = step.to;
        now.at = self.after_whitespace(now.at + length);
        true
    }

    fn show(&self, now: &Configuration, speller: &Speller<'_>) -> String {
        let mut rest = self.text[now.at..].chars();
        let visible = |next: char| {
            if next.is_control() { next.escape_debug().to_string() } else { next.to_string() }
        };
        let mut input: String = rest.by_ref().take(MAX_SHOWN).map(visible).collect();
        if rest.next().is_some() {
            input.push('…');
        } else if input.is_empty() {
            input.push('ε');
        }
        let state = speller.state(now.state);
        if self.automaton.is_finite() {
            return format!("({state}, {input})");
        }
        let stack =
            speller.word(&now.stack.iter().rev().take(MAX_SHOWN).copied().collect::<Vec<_>>());
        format!("({state}, {input}, {stack}{})", if now.stack.len() > MAX_SHOWN { "…" } else { "" })
    }

    /// The moves that the alternatives of a tree stand for.
    fn run_of(&self, tree: &Tree<'_>, written: &'a WrittenAutomaton) -> (StateId, Vec<&'a Move>) {
        let step_of = |visit: Visit<'_>| {
            let Visit::Enter(node) = visit else { return None };
            written.move_of(node.name(), node.alternative()?)
        };
        let moves: Vec<_> = tree.walk().filter_map(step_of).collect();
        let starts = &self.automaton.starts;
        let at_once = starts.iter().copied().find(|&start| self.automaton.finals.contains(start));
        (moves.first().map(|first| first.from).or(at_once).unwrap_or(starts[0]), moves)
    }

    /// Searches breadth first for a run that reads the most input. It prefers the shortest that
    /// gets stuck, and otherwise takes the shortest.
    fn furthest(&self) -> (StateId, Vec<&'a Move>) {
        let onward = self.automaton.onward_moves();
        let mut found: Vec<_> = self
            .automaton
            .starts
            .iter()
            .map(|&state| Reached { configuration: self.start(state), source: None })
            .collect();
        let mut seen = HashSet::new();
        let mut best = 0;
        let mut best_score = (0, false);
        let mut steps = 0;
        let mut index = 0;
        while index < found.len() && steps < MAX_STEPS {
            let now = found[index].configuration.clone();
            let mut is_stuck = true;
            for &step in &onward[now.state] {
                let mut next = now.clone();
                steps += 8 + next.stack.len();
                if self.apply(step, &mut next) {
                    is_stuck = false;
                    if seen.insert(next.clone()) {
                        found.push(Reached { configuration: next, source: Some((index, step)) });
                    }
                }
            }
            if (now.at, is_stuck) > best_score {
                best = index;
                best_score = (now.at, is_stuck);
            }
            index += 1;
        }
        let mut moves = Vec::new();
        let mut index = best;
        while let Some((earlier, step)) = found[index].source {
            moves.push(step);
            index = earlier;
        }
        moves.reverse();
        (found[index].configuration.state, moves)
    }
}
