//! The tokens that an LL parser can take after each step.
//!
//! They are those that the rest of the body can begin with. If the rest can be empty, they include
//! those that the parser can take after the current goal. That is the *follow set of this call*,
//! which is exact where the FOLLOW set of the goal is a union over all calls. A parser in code
//! passes it to each goal as an argument, so no goal has to be copied.

use super::bounds::Bounds;
use crate::cfg::TerminalId;
use crate::cfg::sets::TerminalSet;
use crate::machine::scheme::{GoalId, Kind, Scheme, Step};
use crate::support::index::IdVec;

/// What some steps do with the next token.
#[derive(Clone, Default, Eq, PartialEq)]
pub(super) struct Rest {
    /// They take these.
    pub(super) takes: TerminalSet,
    /// They can be empty before these. A loop of operators that are not associative passes on all
    /// tokens but those.
    pub(super) passes: TerminalSet,
}

impl Rest {
    fn then(&self, next: &Self) -> Self {
        let mut takes = next.takes.intersection(&self.passes);
        takes.add_all(&self.takes);
        Self { takes, passes: next.passes.intersection(&self.passes) }
    }

    /// The bounds before the steps, given those after them.
    pub(super) fn before(&self, follow: &Bounds) -> Bounds {
        let before = |after: &TerminalSet| {
            let mut tokens = after.intersection(&self.passes);
            tokens.add_all(&self.takes);
            tokens
        };
        Bounds { sure: before(&follow.sure), possible: before(&follow.possible) }
    }
}

pub(super) struct LlBounds {
    /// For each step of each body of each goal, the steps after it.
    pub(super) rests: IdVec<GoalId, Vec<Vec<Rest>>>,
    /// For each goal, the bounds after it over all its calls.
    pub(super) follow: IdVec<GoalId, Bounds>,
}

impl LlBounds {
    pub(super) fn new(scheme: &Scheme, terminals: &TerminalSet) -> Self {
        let empty = Rest { takes: TerminalSet::default(), passes: terminals.clone() };
        let mut whole = IdVec::filled(Rest::default(), scheme.goals.len());
        let mut rests = IdVec::filled(Vec::new(), scheme.goals.len());
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            // Goals are numbered from the starts, so backwards most callees come first.
            for (id, goal) in scheme.goals.entries().rev() {
                let mut all = Rest::default();
                rests[id].clear();
                for body in &goal.bodies {
                    let (of_body, after_steps) = suffixes(body, &empty, &whole);
                    all.takes.add_all(&of_body.takes);
                    all.passes.add_all(&of_body.passes);
                    rests[id].push(after_steps);
                }
                if let Kind::Greedy(forbidden) = &goal.kind {
                    forbidden.iter().for_each(|&terminal| all.passes.remove(terminal));
                }
                has_changed |= all != whole[id];
                whole[id] = all;
            }
        }
        Self { follow: follow(scheme, &rests, terminals), rests }
    }
}

/// What a body does with the next token, and what the steps after each of its steps do.
fn suffixes(body: &[Step], empty: &Rest, goals: &IdVec<GoalId, Rest>) -> (Rest, Vec<Rest>) {
    let mut rest = empty.clone();
    let mut after_steps = Vec::new();
    for &step in body.iter().rev() {
        let from_step = match step {
            Step::Token(terminal) => {
                Rest { takes: [terminal].into_iter().collect(), ..Rest::default() }
            }
            Step::Call(callee) => goals[callee].then(&rest),
            Step::Reduce(_) => rest.clone(),
        };
        after_steps.push(std::mem::replace(&mut rest, from_step));
    }
    after_steps.reverse();
    (rest, after_steps)
}

fn follow(
    scheme: &Scheme,
    rests: &IdVec<GoalId, Vec<Vec<Rest>>>,
    terminals: &TerminalSet,
) -> IdVec<GoalId, Bounds> {
    let uncalled = Bounds { sure: terminals.clone(), possible: TerminalSet::default() };
    let mut follow = IdVec::filled(uncalled, scheme.goals.len());
    let end: TerminalSet = [TerminalId::END].into_iter().collect();
    for &start in &scheme.starts {
        follow[start] = Bounds { sure: end.clone(), possible: end.clone() };
    }
    let mut has_changed = true;
    while std::mem::take(&mut has_changed) {
        for (id, goal) in scheme.goals.entries() {
            for (step, rest) in goal.bodies.iter().flatten().zip(rests[id].iter().flatten()) {
                if let Step::Call(callee) = *step {
                    let after = rest.before(&follow[id]);
                    has_changed |= follow[callee].widen(&after);
                }
            }
        }
    }
    follow
}
