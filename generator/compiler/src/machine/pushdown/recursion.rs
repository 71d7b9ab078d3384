//! Sorts the recursion of a grammar into loops, and nesting that needs a stack.
//!
//! A call after which its routine only reports is a *tail call*. A cycle of tail calls, as in
//! `list ::= item "," list | item`, is a loop: its calls become jumps. Every other cycle nests, and
//! is *cut* at one routine, whose calls can be put on the stack. Few cuts mean few pushes.

use super::routines::{Operation, Routine, RoutineId};
use crate::support::graph::{self, Graph};
use crate::support::id_set::IdSet;
use crate::support::index::IdVec;
use crate::support::sorted::sort_by_key;

pub(super) struct Recursion {
    /// For each routine, the first of the cycle of tail calls that it is on, or else itself.
    loops: IdVec<RoutineId, RoutineId>,
    /// The loops, by their first routines, that have something to report after a tail call.
    deferring: IdSet<RoutineId>,
    pub(super) cuts: IdSet<RoutineId>,
}

/// One call in a body.
#[derive(Clone, Copy)]
pub(super) struct Call<'a> {
    pub(super) caller: RoutineId,
    pub(super) callee: RoutineId,
    pub(super) rest: &'a [Operation],
}

impl Call<'_> {
    fn is_tail(&self) -> bool {
        self.rest.iter().all(|operation| matches!(operation, Operation::Report(_)))
    }
}

impl Recursion {
    pub(super) fn new(routines: &IdVec<RoutineId, Routine>) -> Self {
        let mut calls = Vec::new();
        for (caller, routine) in routines.entries() {
            for body in routine {
                calls.extend(body.iter().enumerate().filter_map(
                    |(at, operation)| match *operation {
                        Operation::Call(callee) => {
                            Some(Call { caller, callee, rest: &body[at + 1..] })
                        }
                        _ => None,
                    },
                ));
            }
        }
        let loops = components(routines.len(), calls.iter().filter(|call| call.is_tail()));
        let mut recursion = Self { loops, deferring: IdSet::default(), cuts: IdSet::default() };
        let deferring =
            calls.iter().filter(|call| recursion.is_jump(call) && !call.rest.is_empty());
        recursion.deferring = deferring.map(|call| recursion.loops[call.callee]).collect();
        recursion.cuts = recursion.few_cuts(&calls);
        recursion
    }

    /// Whether a call closes a loop.
    pub(super) fn is_jump(&self, call: &Call) -> bool {
        call.is_tail() && self.loops[call.caller] == self.loops[call.callee]
    }

    /// Whether a routine is on a loop that leaves events waiting.
    pub(super) fn defers(&self, routine: RoutineId) -> bool {
        self.deferring.contains(self.loops[routine])
    }

    /// Begins with every routine that a nesting call leads to, and then leaves out all that it can,
    /// from the one with the fewest such calls.
    fn few_cuts(&self, calls: &[Call]) -> IdSet<RoutineId> {
        let cycles = components(self.loops.len(), calls.iter());
        let on_cycles: Vec<_> =
            calls.iter().filter(|call| cycles[call.caller] == cycles[call.callee]).collect();
        let mut counts = IdVec::filled(0, self.loops.len());
        for call in on_cycles.iter().filter(|call| !self.is_jump(call)) {
            counts[call.callee] += 1;
        }
        let mut candidates: Vec<RoutineId> = counts.ids().filter(|&id| counts[id] > 0).collect();
        sort_by_key(&mut candidates, |&id| counts[id]);
        let mut cuts: IdSet<_> = candidates.iter().copied().collect();
        for candidate in candidates.into_iter().take(MAX_TRIED) {
            cuts.remove(candidate);
            let uncut =
                on_cycles.iter().filter(|call| self.is_jump(call) || !cuts.contains(call.callee));
            let left = components(self.loops.len(), uncut.clone().copied());
            if uncut
                .into_iter()
                .any(|call| !self.is_jump(call) && left[call.caller] == left[call.callee])
            {
                cuts.insert(candidate);
            }
        }
        cuts
    }
}

/// Each try is a pass over the grammar. A cut too many costs only speed.
const MAX_TRIED: usize = 64;

/// For each routine, the first of those that it is on a cycle of these calls with, or else itself.
fn components<'a>(
    count: usize,
    calls: impl Iterator<Item = &'a Call<'a>>,
) -> IdVec<RoutineId, RoutineId> {
    let mut graph = Graph::filled(Vec::new(), count);
    for call in calls {
        graph[call.caller].push(call.callee);
    }
    let mut first: IdVec<RoutineId, RoutineId> = graph.ids().collect();
    for component in graph::components(&graph) {
        for &member in &component {
            first[member] = component[0];
        }
    }
    first
}
