//! Merges the states of a pushdown automaton that do the same, and the contexts too.
//!
//! Popping a context counts as reading one more letter, and what a move reports and pushes counts
//! as its state's outcome. That makes the automaton a DFA, for Hopcroft's algorithm. But whether
//! two pushes are alike depends on whether their pops are. So all contexts begin in one class, and
//! the classes are split until the pops of each agree.

use super::graph::{ContextId, Edge, Graph, Input};
use crate::define_id;
use crate::regular::automaton::{Dfa, Letter, State, StateId};
use crate::support::index::{Id, IdVec};
use crate::support::sorted::grouped;
use indexmap::IndexSet;
use naur_runtime::__generator::{Event, Origin};

define_id!(LabelId);
define_id!(RowId);

/// What a move does beyond changing the state.
#[derive(Clone, Debug, Default, Eq, Hash, PartialEq)]
pub(super) struct Label {
    /// The class of the context that it pushes.
    pub(super) push: Option<ContextId>,
    /// Whether it pushes or pops a context that has several holes.
    pub(super) has_holes: bool,
    /// There are none if each thread stays the same and reports nothing. Unless they are those of
    /// a pop with holes, their labels are indices into the lists of events.
    pub(super) origins: Vec<Origin>,
    pub(super) width: usize,
}

pub(super) struct Minimal {
    /// Its letters are those of the program, and then the contexts. From its own start, the letter
    /// `n` leads to the start of the `n`th start rule.
    pub(super) dfa: Dfa<RowId>,
    /// For each outcome, whether the state pops, and the label of each of its edges.
    pub(super) rows: IndexSet<(bool, Vec<LabelId>)>,
    pub(super) labels: IndexSet<Label>,
    pub(super) lists: IndexSet<Vec<u32>>,
    /// For each class of contexts, the letter of one of them.
    pub(super) context_letters: IdVec<ContextId, Letter>,
}

impl Minimal {
    pub(super) fn new(graph: &Graph, letter_count: usize, has_events: bool) -> Self {
        let mut classes = IdVec::filled(ContextId(0), graph.holes.len());
        let mut class_count = 1;
        let mut lists = IndexSet::from([Vec::new()]);
        let labels_of = |state: &super::graph::State| {
            let label =
                |edge| if has_events { label(edge, graph, &mut lists) } else { Label::default() };
            state.edges.iter().map(label).collect::<Vec<_>>()
        };
        let own_labels: IdVec<StateId, _> = graph.states.iter().map(labels_of).collect();
        loop {
            let mut minimal = Self::with_classes(graph, &own_labels, letter_count, &classes);
            let mut columns = IndexSet::new();
            for context in classes.ids() {
                let letter = Letter::new(letter_count + context.index());
                let (class, is_new) =
                    columns.insert_full((classes[context], minimal.column(letter)));
                classes[context] = ContextId::new(class);
                if is_new {
                    minimal.context_letters.push(letter);
                }
            }
            if columns.len() <= class_count {
                return Self { lists, ..minimal };
            }
            class_count = columns.len();
        }
    }

    fn with_classes(
        graph: &Graph,
        own_labels: &IdVec<StateId, Vec<Label>>,
        letter_count: usize,
        classes: &IdVec<ContextId, ContextId>,
    ) -> Self {
        let (mut rows, mut labels) = (IndexSet::new(), IndexSet::new());
        let moved = |state: StateId| StateId(state.0 + 1);
        let starts = (0..).map(Letter).zip(graph.starts.iter().copied().map(moved));
        let mut states = IdVec::from(vec![State { edges: starts.collect(), outcome: None }]);
        for (state, own_labels) in graph.states.iter().zip(own_labels.iter()) {
            let mut edges = Vec::new();
            for (edge, label) in state.edges.iter().zip(own_labels) {
                let push = edge.push.map(|context| classes[context]);
                let label = LabelId::new(labels.insert_full(Label { push, ..label.clone() }).0);
                let letters = match &edge.on {
                    Input::Letters(letters) => &letters[..],
                    Input::Pop(context) => &[Letter::new(letter_count + context.index())],
                };
                edges.extend(letters.iter().map(|&letter| (letter, moved(edge.target), label)));
            }
            edges.sort_unstable();
            let row = (state.must_pop, edges.iter().map(|&(.., label)| label).collect());
            states.push(State {
                edges: edges.iter().map(|&(letter, target, _)| (letter, target)).collect(),
                outcome: Some(RowId::new(rows.insert_full(row).0)),
            });
        }
        let dfa = Dfa { states }.minimize();
        Self { dfa, rows, labels, lists: IndexSet::new(), context_letters: IdVec::default() }
    }

    pub(super) fn must_pop(&self, state: StateId) -> bool {
        self.dfa.states[state].outcome.is_some_and(|row| self.rows[row.index()].0)
    }

    /// The letter, the target and the label of each edge of a state other than the DFA's own start.
    pub(super) fn edges(&self, state: StateId) -> impl Iterator<Item = (Letter, StateId, LabelId)> {
        let state = &self.dfa.states[state];
        let labels = state.outcome.into_iter().flat_map(|row| &self.rows[row.index()].1);
        state.edges.iter().zip(labels).map(|(&(letter, target), &label)| (letter, target, label))
    }

    /// The commonest label of the moves from a state to itself that can be made for a whole run of
    /// characters at once: each thread stays the same, and reports nothing or the characters as items.
    pub(super) fn run_label(&self, state: StateId) -> Option<LabelId> {
        let can_repeat = |(index, origin): (u32, &Origin)| {
            let events: Vec<_> =
                self.lists[origin.label as usize].iter().copied().map(Event::decode).collect();
            origin.thread == index && matches!(events[..], [] | [Event::Read, Event::Items(_)])
        };
        let loops =
            self.edges(state).filter(|&(_, target, _)| target == state && !self.must_pop(state));
        let labels = grouped(loops.map(|(letter, _, label)| (label, letter)).collect())
            .into_iter()
            .filter(|(label, _)| {
                let label = &self.labels[label.index()];
                label.push.is_none() && (0..).zip(&label.origins).all(can_repeat)
            });
        labels.max_by_key(|(_, letters)| letters.len()).map(|(label, _)| label)
    }

    /// Each state that has an edge on a letter, with that edge's target and label.
    fn column(&self, letter: Letter) -> Vec<(StateId, StateId, LabelId)> {
        let popping = self.dfa.states.ids().filter(|&state| self.must_pop(state));
        let edge = |state| {
            let (_, target, label) = self.edges(state).find(|&(own, ..)| own == letter)?;
            Some((state, target, label))
        };
        popping.filter_map(edge).collect()
    }
}

fn label(edge: &Edge, graph: &Graph, lists: &mut IndexSet<Vec<u32>>) -> Label {
    let context = if let Input::Pop(context) = edge.on { Some(context) } else { edge.push };
    let has_holes = context.is_some_and(|context| graph.holes[context] > 1);
    let relabel = |&Origin { thread, label }: &Origin| match edge.on {
        Input::Pop(_) if has_holes => Origin { thread, label },
        Input::Pop(_) => Origin { thread, label: 0 },
        Input::Letters(_) => {
            Origin { thread, label: lists.insert_full(fused(&graph.lists[&label])).0 as u32 }
        }
    };
    let origins: Vec<_> = edge.origins.iter().map(relabel).collect();
    let is_unchanged =
        |(index, origin): (u32, &Origin)| *origin == Origin { thread: index, label: 0 };
    if !has_holes && (0..).zip(&origins).all(is_unchanged) {
        return Label::default();
    }
    Label { push: None, has_holes, origins, width: graph.states[edge.target].threads }
}

/// The same events in fewer steps.
fn fused(events: &[u32]) -> Vec<u32> {
    let mut fused = Vec::new();
    for event in events.iter().copied().map(Event::decode) {
        let (replaced, event) = match (&fused[..], event) {
            ([.., Event::Begin], Event::End(kind)) => (1, Event::EmptyToken(kind)),
            ([.., Event::Begin, Event::Read], Event::End(kind)) => (2, Event::Character(kind)),
            _ => (0, event),
        };
        fused.truncate(fused.len() - replaced);
        fused.push(event);
    }
    fused.pop_if(|last| *last == Event::Read);
    fused.into_iter().map(Event::encode).collect()
}
