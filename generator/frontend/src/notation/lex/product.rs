//! Runs several patterns side by side, so that the texts of one can be divided by what the others do
//! on them.

use crate::diagnostic::Diagnostic;
use crate::notation::common::cursor::Read;
use crate::regular::alphabet::Alphabet;
use crate::regular::automaton::{Dfa, State, StateId};
use crate::regular::char_set::CharSet;
use crate::regular::{Definition, Matches, Outcome, Pattern, match_all};
use crate::source::Span;
use crate::support::budget::{Budget, Exhausted};
use crate::support::elimination::LabelledGraph;
use crate::support::graph::Graph;
use crate::support::id_set::IdSet;
use crate::support::index::Id;
use crate::support::sorted::grouped;

/// The size that the patterns for some texts may come to on the way.
const MAX_SIZE: usize = 20_000;

pub(super) struct Product {
    alphabet: Alphabet,
    dfa: Matches,
    span: Span,
}

impl Product {
    /// `span` is the place of the rule that needs it.
    pub(super) fn new(patterns: &[&Pattern], span: Span) -> Read<Self> {
        let define = |&pattern: &&Pattern| {
            Definition::new("this rule".to_owned(), pattern.clone(), Outcome::Skip, span)
        };
        let (alphabet, dfa) = match_all(&patterns.iter().map(define).collect::<Vec<_>>(), 1)?;
        Ok(Self { alphabet, dfa, span })
    }

    /// The states in which the pattern of this index has matched.
    pub(super) fn accepting(&self, pattern: usize) -> IdSet<StateId> {
        let accepts = |state: &State<Vec<_>>| {
            state.outcome.iter().flatten().any(|&id| Id::index(id) == pattern)
        };
        self.dfa.states.ids().filter(|&id| accepts(&self.dfa.states[id])).collect()
    }

    pub(super) fn successors(&self) -> Graph<StateId> {
        self.dfa
            .states
            .iter()
            .map(|state| state.edges.iter().map(|&(_, next)| next).collect())
            .collect()
    }

    /// The texts, other than the empty one, that lead from a state to one of `ends`.
    pub(super) fn texts(&self, from: StateId, ends: &IdSet<StateId>) -> Read<Option<Pattern>> {
        let moved = |id: StateId, accepts: bool| State {
            edges: self.dfa.states[id]
                .edges
                .iter()
                .map(|&(letter, next)| (letter, StateId(next.0 + 1)))
                .collect(),
            outcome: accepts.then_some(()),
        };
        let others = self.dfa.states.ids().map(|id| moved(id, ends.contains(id)));
        let dfa =
            Dfa { states: std::iter::once(moved(from, false)).chain(others).collect() }.minimize();

        let (entry, exit) = (StateId::new(dfa.states.len()), StateId::new(dfa.states.len() + 1));
        let mut graph = LabelledGraph::default();
        graph.add(entry, Pattern::Sequence(Vec::new()), StateId::START);
        for (id, state) in dfa.states.entries() {
            for (next, letters) in
                grouped(state.edges.iter().map(|&(letter, next)| (next, letter)).collect())
            {
                let points =
                    letters.into_iter().flat_map(|letter| &self.alphabet.code_points[letter]);
                let ranges =
                    points.flat_map(|it| CharSet::of_code_points(it.clone()).ranges().to_vec());
                graph.add(id, Pattern::Set(CharSet::new(ranges)), next);
            }
            if state.outcome.is_some() {
                graph.add(id, Pattern::Sequence(Vec::new()), exit);
            }
        }
        let mut budget = Budget::new(MAX_SIZE);
        for id in dfa.states.ids().rev() {
            graph.eliminate(id, &mut budget).map_err(|Exhausted| self.too_large())?;
        }
        Ok(graph.take(entry, exit))
    }

    pub(super) fn too_large(&self) -> Diagnostic {
        let message =
            "this rule is too large to be combined with the `^` or the trailing context of another";
        Diagnostic::error(self.span, message)
    }
}
