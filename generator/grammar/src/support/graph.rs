//! Directed graphs over typed indices. Nothing here recurses.

use crate::support::id_set::IdSet;
use crate::support::index::{Id, IdVec};

/// For each node, the nodes it leads to.
pub type Graph<I> = IdVec<I, Vec<I>>;

/// The strongly connected components (Tarjan, 1972), each after all those it leads to.
///
/// A depth-first search keeps the nodes of unfinished components on the stack `open`. `low` is the
/// least height in it that a node is known to lead back to. A node that leads no lower than itself
/// closes a component: for `a -> b -> a` and `b -> c`, first `[c]` and then `[a, b]`.
pub fn components<I: Id>(graph: &Graph<I>) -> Vec<Vec<I>> {
    const UNSEEN: usize = 0;
    const DONE: usize = usize::MAX;
    let mut low = IdVec::<I, _>::filled(UNSEEN, graph.len());
    let mut open = Vec::new();
    let mut components = Vec::new();
    // A node, its height in `open`, and its next edge.
    let mut calls: Vec<(I, usize, usize)> = Vec::new();
    for root in graph.ids() {
        let mut entering = (low[root] == UNSEEN).then_some(root);
        loop {
            if let Some(node) = entering.take() {
                open.push(node);
                low[node] = open.len();
                calls.push((node, open.len(), 0));
            }
            let Some(&mut (node, height, ref mut edge)) = calls.last_mut() else { break };
            match graph[node].get(*edge) {
                Some(&target) if low[target] == UNSEEN => entering = Some(target),
                Some(&target) => {
                    low[node] = low[node].min(low[target]);
                    *edge += 1;
                }
                None => {
                    calls.pop();
                    if low[node] == height {
                        let component = open.split_off(height - 1);
                        for &member in component.iter() {
                            low[member] = DONE;
                        }
                        components.push(component);
                    }
                }
            }
        }
    }
    components
}

/// The components in which a node leads back to itself.
pub fn cycles<I: Id>(graph: &Graph<I>) -> Vec<Vec<I>> {
    let mut cycles = components(graph);
    cycles.retain(|members| members.len() > 1 || graph[members[0]].contains(&members[0]));
    cycles
}

/// Adds to each node's set those of all the nodes it leads to (the digraph algorithm of DeRemer
/// and Pennello, 1982). All nodes of a component end up with the same set, so it is made once.
pub fn gather<I: Id, Member: Id>(graph: &Graph<I>, sets: &mut IdVec<I, IdSet<Member>>) {
    for component in components(graph) {
        let mut all = IdSet::default();
        for &member in &component {
            all.add_all(&sets[member]);
            for &target in &graph[member] {
                all.add_all(&sets[target]);
            }
        }
        for &member in component[1..].iter() {
            sets[member] = all.clone();
        }
        sets[component[0]] = all;
    }
}

/// All nodes, each after those it leads to, but for the edges that close a cycle.
pub fn postorder<I: Id>(graph: &Graph<I>) -> Vec<I> {
    let mut order = Vec::new();
    let mut seen = IdSet::default();
    let mut path = Vec::new();
    for root in graph.ids() {
        if seen.insert(root) {
            path.push((root, 0));
        }
        while let Some((node, edge)) = path.pop() {
            let Some(&target) = graph[node].get(edge) else {
                order.push(node);
                continue;
            };
            path.push((node, edge + 1));
            if seen.insert(target) {
                path.push((target, 0));
            }
        }
    }
    order
}

/// The roots and all they lead to.
pub fn reachable<I: Id>(graph: &Graph<I>, roots: impl IntoIterator<Item = I>) -> IdSet<I> {
    let mut reached = IdSet::default();
    let mut pending: Vec<_> = roots.into_iter().collect();
    while let Some(node) = pending.pop() {
        if reached.insert(node) {
            pending.extend_from_slice(&graph[node]);
        }
    }
    reached
}

pub fn reversed<I: Id>(graph: &Graph<I>) -> Graph<I> {
    let mut reversed = Graph::filled(Vec::new(), graph.len());
    for (node, targets) in graph.entries() {
        for &target in targets.iter() {
            reversed[target].push(node);
        }
    }
    reversed
}
