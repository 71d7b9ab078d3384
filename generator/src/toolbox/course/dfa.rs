//! The subset construction and minimisation, as a course shows them.
//!
//! The compiler's automata do the work. This file names the states, adds the trap state, and
//! explains each step.

use super::constructor::{Constructor, MAX_SHOWN, past_limit};
use super::letters::{Letters, canonical};
use super::method::Method;
use super::pairs::Pairs;
use crate::toolbox::columns::aligned;
use naur_compiler::diagnostic::Diagnostic;
use naur_compiler::regular::automaton::{Dfa, Nfa, Node, NodeId, State};
use naur_compiler::support::index::{Id, IdVec};
use naur_compiler::support::sorted::grouped;
use naur_frontend::automaton::live_states;
use naur_frontend::automaton::{Automaton, StateId};
use naur_frontend::notation::automaton::print::{Speller, letter};

/// States are named by their subsets if no name is longer.
const MAX_NAME: usize = 20;
/// The most states for which the rounds of minimisation are shown.
const MAX_EXPLAINED: usize = 40;

/// A DFA, and the set of NFA states that each of its states stands for.
pub(super) struct Subsets {
    pub(super) dfa: Dfa<()>,
    members: IdVec<StateId, Vec<StateId>>,
}

impl Constructor<'_> {
    /// Runs the subset construction over `letters`. Moves on any other letter are left out.
    pub(super) fn subsets(
        &mut self,
        automaton: &Automaton,
        letters: &Letters,
    ) -> Result<Subsets, Diagnostic> {
        let mut nfa = Nfa {
            letter_count: letters.labels.len(),
            letter_sets: IdVec::default(),
            nodes: IdVec::default(),
        };
        let nodes: IdVec<StateId, NodeId> =
            automaton.states.ids().map(|_| nfa.add_fork()).collect();
        let start = nfa.add_fork();
        for &state in automaton.starts.iter() {
            nfa.add_branch(start, nodes[state]);
        }
        // Every state accepts as itself, so that the outcomes are the subsets.
        for (state, &node) in nodes.entries() {
            let itself = nfa.nodes.push(Node::Accept(state));
            nfa.add_branch(node, itself);
        }
        for step in automaton.moves.iter() {
            let mut next = nodes[step.to];
            if let Some(label) = &step.read {
                let set = nfa.letter_sets.push(letters.within(label).collect());
                self.spend(nfa.letter_sets[set].len())?;
                next = nfa.nodes.push(Node::Step(set, next));
            }
            nfa.add_branch(nodes[step.from], next);
        }
        let sets = nfa
            .determinize(start, self.grammar.options.limit_scale, &mut |_| {})
            .map_err(|explosion| past_limit(&explosion.limit))?;
        let members: IdVec<_, _> =
            sets.states.iter().map(|state| state.outcome.clone().unwrap_or_default()).collect();
        let mut dfa = sets.map(drop);
        for (id, set) in members.entries() {
            dfa.states[id].outcome =
                set.iter().any(|&state| automaton.finals.contains(state)).then_some(());
        }
        Ok(Subsets { dfa, members })
    }

    /// Sends each missing edge to a trap, which is the last state.
    pub(super) fn complete(
        &mut self,
        mut dfa: Dfa<()>,
        letters: &Letters,
    ) -> Result<Dfa<()>, Diagnostic> {
        self.spend(dfa.states.len() * letters.labels.len() / 4)?;
        if dfa.states.iter().all(|state| state.edges.len() == letters.labels.len()) {
            return Ok(dfa);
        }
        let trap = match &*dfa.states {
            [State { edges, outcome: None }] if edges.is_empty() => StateId::START,
            _ => dfa.states.push(State { edges: Vec::new(), outcome: None }),
        };
        for state in dfa.states.iter_mut() {
            state.edges = letters
                .labels
                .ids()
                .map(|letter| (letter, state.next(letter).unwrap_or(trap)))
                .collect();
        }
        Ok(dfa)
    }

    pub(super) fn dfa(&mut self) -> Result<Automaton, Diagnostic> {
        let nfa = self.nfa()?;
        let letters = Letters::new(nfa.labels());
        let (dfa, names) = self.explained_subsets(&nfa, &letters)?;
        Ok(named(&dfa, &letters, &names))
    }

    fn explained_subsets(
        &mut self,
        nfa: &Automaton,
        letters: &Letters,
    ) -> Result<(Dfa<()>, IdVec<StateId, String>), Diagnostic> {
        let Subsets { dfa, mut members } = self.subsets(nfa, letters)?;
        let dfa = self.complete(dfa, letters)?;
        let has_trap = members.len() < dfa.states.len();
        let was_deterministic = members.iter().all(|set| set.len() == 1);
        if has_trap {
            members.push(Vec::new());
        }
        let sets: IdVec<StateId, _> = members
            .iter()
            .map(|set| {
                set.iter().map(|&state| nfa.states[state].as_str()).collect::<Vec<_>>().join(",")
            })
            .collect();
        let is_short = sets.iter().all(|set| set.len() + 2 <= MAX_NAME);
        let name = |(id, set): (StateId, &String)| match set.as_str() {
            "" if was_deterministic || !is_short => "trap".to_owned(),
            _ if was_deterministic => set.clone(),
            _ if is_short => format!("[{set}]"),
            _ => format!("d{}", id.0),
        };
        let names: IdVec<StateId, _> = sets.entries().map(name).collect();
        let mut heading = vec![String::new()];
        heading.extend(letters.labels.iter().map(|label| letter(label, self.ignores_whitespace())));
        let mut table = vec![heading];
        for (id, state) in dfa.states.entries().take(MAX_SHOWN) {
            let marks = [
                if id == StateId::START { "->" } else { "  " },
                if state.outcome.is_some() { "*" } else { " " },
            ]
            .concat();
            let meaning = if was_deterministic || is_short {
                String::new()
            } else {
                format!(" = {{{}}}", sets[id])
            };
            let targets = state.edges.iter().map(|&(_, to)| names[to].clone());
            let mut row = vec![format!("{marks}{}{meaning}", names[id])];
            row.extend(targets);
            table.push(row);
        }
        let explanation = match (was_deterministic, has_trap) {
            (true, true) => {
                "It is deterministic. Keep the states that the start reaches, and send \
                     each missing move to a trap."
            }
            (true, false) => "It is deterministic. Keep the states that the start reaches.",
            _ => {
                "The subset construction: a state is the set of those that some word leads \
                     to, empty moves included.\n\
                     It is final (*) if one of them is."
            }
        };
        self.note(explanation, aligned(&table).lines().map(str::to_owned).collect());
        Ok((dfa, names))
    }

    /// The minimal complete DFA. Its alphabet is the declared letters and those that occur in some
    /// word.
    pub(crate) fn minimal_dfa(&mut self) -> Result<Automaton, Diagnostic> {
        let nfa = self.nfa()?;
        let live = live_states(&nfa);
        let used = nfa
            .moves
            .iter()
            .filter(|step| live.contains(step.from) && live.contains(step.to))
            .flat_map(|step| &step.read);
        let letters = Letters::new(used.clone().chain(&nfa.alphabet));
        let unused = nfa.labels().filter(|label| letters.within(label).next().is_none());
        let unused: Vec<_> = canonical(unused.cloned().collect())
            .iter()
            .map(|label| letter(label, self.ignores_whitespace()))
            .collect();
        if !unused.is_empty() {
            let unused = unused.join(", ");
            let advice = "A line `alphabet:` would keep them.";
            let explanation =
                format!("Leave out the letters that no word uses: {unused}. {advice}");
            self.note(explanation, Vec::new());
        }
        let (dfa, names) = self.explained_subsets(&nfa, &letters)?;
        let minimal = self.complete(dfa.minimize(), &letters)?;
        let mut automaton = named(
            &minimal,
            &letters,
            &minimal.states.ids().map(|id| format!("q{}", id.0)).collect(),
        );
        if canonical(used.cloned().collect()) != canonical(letters.labels.to_vec()) {
            automaton.alphabet = canonical(letters.labels.to_vec());
        }
        let is_small = dfa.states.len() <= MAX_EXPLAINED;
        let (explanation, mut lines) = if self.method == Some(Method::Table) {
            let explanation = "Minimise. In round 0, mark each pair of a final state and another. In each \
        further round, mark the pairs\nthat some letter leads to a marked pair. The pairs that \
        stay unmarked (=) are merged.";
            (
                explanation,
                if is_small { Pairs::new(&dfa, self)?.rounds(&names) } else { Vec::new() },
            )
        } else {
            let explanation = "Minimise. Part the final states from the others, then part those that some \
         letter leads to different groups.";
            (explanation, if is_small { rounds(&dfa, &names) } else { Vec::new() })
        };
        if is_small {
            lines.extend(merged_states(&dfa, &names, &minimal, &automaton));
        }
        self.note(explanation, lines);
        Ok(automaton)
    }
}

/// Turns a DFA into an automaton that can be printed, with these names for its states.
pub(super) fn named(dfa: &Dfa<()>, letters: &Letters, names: &IdVec<StateId, String>) -> Automaton {
    let mut automaton = Automaton { starts: vec![StateId::START], ..Automaton::default() };
    for (from, state) in dfa.states.entries() {
        automaton.states.fresh(&names[from]);
        if state.outcome.is_some() {
            automaton.finals.insert(from);
        }
        for (to, labels) in grouped(
            state.edges.iter().map(|&(letter, to)| (to, letters.labels[letter].clone())).collect(),
        ) {
            for label in canonical(labels) {
                automaton.link(from, Some(label), to);
            }
        }
    }
    automaton
}

fn show_group(group: &[StateId], names: &IdVec<StateId, String>) -> String {
    format!(
        "{{{}}}",
        group.iter().map(|&state| names[state].as_str()).collect::<Vec<_>>().join(", ")
    )
}

/// The groups after each round of Moore's method, which is the one that courses teach. The DFA is
/// complete.
fn rounds(dfa: &Dfa<()>, names: &IdVec<StateId, String>) -> Vec<String> {
    let mut keys: IdVec<StateId, Vec<usize>> =
        dfa.states.iter().map(|state| vec![usize::from(state.outcome.is_some())]).collect();
    let mut lines = Vec::new();
    let mut count = 0;
    loop {
        let mut groups: Vec<_> = grouped(keys.entries().map(|(id, key)| (key, id)).collect())
            .into_iter()
            .map(|(_, group)| group)
            .collect();
        if groups.len() == count {
            break;
        }
        count = groups.len();
        groups.sort();
        lines.push(format!(
            "round {}: {}",
            lines.len(),
            groups.iter().map(|group| show_group(group, names)).collect::<Vec<_>>().join(" ")
        ));
        let group_of = |state| groups.iter().position(|group| group.contains(&state)).unwrap_or(0);
        keys = dfa
            .states
            .entries()
            .map(|(id, state)| {
                [id].into_iter()
                    .chain(state.edges.iter().map(|&(_, to)| to))
                    .map(group_of)
                    .collect()
            })
            .collect();
    }
    lines
}

/// What each state of the minimal DFA stands for. Both DFAs are complete.
fn merged_states(
    dfa: &Dfa<()>,
    names: &IdVec<StateId, String>,
    minimal: &Dfa<()>,
    result: &Automaton,
) -> Vec<String> {
    let mut images = IdVec::filled(None, dfa.states.len());
    let mut pending = vec![(StateId::START, StateId::START)];
    while let Some((state, image)) = pending.pop() {
        if images[state].replace(image).is_none() {
            pending.extend(
                dfa.states[state]
                    .edges
                    .iter()
                    .zip(&minimal.states[image].edges)
                    .map(|(&(_, own), &(_, other))| (own, other)),
            );
        }
    }
    let speller = Speller::new(result, true);
    let classes = grouped(
        images
            .iter()
            .enumerate()
            .filter_map(|(index, image)| Some(((*image)?, StateId::new(index))))
            .collect(),
    );
    classes
        .iter()
        .map(|(image, group)| format!("{} = {}", speller.state(*image), show_group(group, names)))
        .collect()
}
