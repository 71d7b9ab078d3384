//! Removes the threads that are no ancestor of the preferred parse of any text.
//!
//! With `ws "," ws` before `ws "["`, a space after the comma has a thread in each `ws`. The second
//! loses whenever it gets anywhere, because the first gets there too. Without such threads most
//! states have just one, and their moves can be reported at once.

use super::graph::{ContextId, Edge, Graph, Input};
use crate::regular::automaton::StateId;
use crate::support::index::IdVec;
use naur_runtime::__generator::Origin;

struct Useful {
    threads: IdVec<StateId, Vec<bool>>,
    holes: IdVec<ContextId, Vec<bool>>,
}

impl Useful {
    /// The origins of the useful threads in the useful holes.
    fn origins<'a>(&'a self, edge: &'a Edge) -> impl Iterator<Item = Origin> {
        let threads = &self.threads[edge.target];
        let is_useful = move |index: usize| {
            threads[index % threads.len()]
                && edge.push.is_none_or(|context| self.holes[context][index / threads.len()])
        };
        edge.origins
            .iter()
            .enumerate()
            .filter(move |&(index, _)| is_useful(index))
            .map(|(_, &it)| it)
    }
}

pub(super) fn prune(graph: &mut Graph) {
    let useful = find_useful(graph);
    let count = |flags: &[bool]| flags.iter().filter(|&&is_useful| is_useful).count();
    for id in graph.states.ids() {
        let state = &mut graph.states[id];
        state.threads = count(&useful.threads[id]);
        for edge in &mut state.edges {
            let renumber = |Origin { thread, label }| Origin {
                thread: count(&useful.threads[id][..thread as usize]) as u32,
                label: match edge.on {
                    Input::Pop(context) => count(&useful.holes[context][..label as usize]) as u32,
                    Input::Letters(_) => label,
                },
            };
            edge.origins = useful.origins(edge).map(renumber).collect();
        }
        state.edges.retain(|edge| !edge.origins.is_empty());
    }
    graph.holes = useful.holes.iter().map(|holes| count(holes)).collect();
}

/// Follows origins backwards from the end of the input.
fn find_useful(graph: &Graph) -> Useful {
    let mut useful = Useful {
        threads: graph.states.iter().map(|state| vec![false; state.threads]).collect(),
        holes: graph.holes.iter().map(|&holes| vec![false; holes]).collect(),
    };
    let mut into_state = IdVec::filled(Vec::new(), graph.states.len());
    let mut pushing = IdVec::filled(Vec::new(), graph.holes.len());
    let mut pending = Vec::new();
    for (source, state) in graph.states.entries() {
        for edge in &state.edges {
            into_state[edge.target].push((source, edge));
            edge.push.inspect(|&context| pushing[context].push((source, edge)));
            if edge.reads_end() {
                useful.threads[edge.target][0] = true;
                pending.push((source, edge));
            }
        }
    }
    while let Some((source, edge)) = pending.pop() {
        let (mut has_new_thread, mut has_new_hole) = (false, false);
        for Origin { thread, label } in useful.origins(edge).collect::<Vec<_>>() {
            has_new_thread |=
                !std::mem::replace(&mut useful.threads[source][thread as usize], true);
            if let Input::Pop(context) = edge.on {
                has_new_hole |=
                    !std::mem::replace(&mut useful.holes[context][label as usize], true);
            }
        }
        if has_new_thread {
            pending.extend(&into_state[source]);
        }
        if let Input::Pop(context) = edge.on
            && has_new_hole
        {
            pending.extend(&pushing[context]);
        }
    }
    useful
}
