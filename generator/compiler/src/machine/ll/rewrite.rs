//! The textbook rewritings that bring a scheme closer to LL(1). Each maps derivations one to one.
//!
//! | rewriting | before | after |
//! | --- | --- | --- |
//! | left-recursion removal | `A ::= A x \| y` | `A ::= y R`, `R ::= x R \| ε` |
//! | left factoring | `A ::= x y \| x z` | `A ::= x R`, `R ::= y \| z` |
//! | substitution | `A ::= B y \| x z`, `B ::= x` | `A ::= x y \| x z` |

use super::predict::{ContestedGoal, Predictor};
use crate::cfg::Cfg;
use crate::machine::scheme::{Body, GoalId, Kind, Scheme, Step};
use crate::support::graph;
use crate::support::index::{Id, IdVec};
use crate::support::sorted::sort_by_key;
use std::collections::HashMap;

/// Left recursion cannot be removed: a report precedes it, or the scheme would grow too large.
pub(super) struct Stuck;

/// Removes left recursion by Paull's algorithm, and returns whether there was any. Within each
/// strongly connected component, the goals that are done are substituted into the next one, which
/// leaves it with only direct left recursion.
pub(super) fn remove_left_recursion(
    scheme: &mut Scheme,
    written: &Cfg,
    max_size: usize,
) -> Result<bool, Stuck> {
    let cycles = left_cycles(scheme, written);
    if cycles.is_empty() {
        return Ok(false);
    }
    let mut size = scheme.size();
    for mut cycle in cycles {
        // Goals are numbered from the start outwards. The goal through which the cycle is entered
        // is handled last, so that it is the only one that needs a loop.
        sort_by_key(&mut cycle, |&goal| std::cmp::Reverse(goal));
        for &goal in &cycle {
            let is_done = |callee: GoalId| {
                callee > goal && cycle.binary_search_by(|member| callee.cmp(member)).is_ok()
            };
            let mut pending = std::mem::take(&mut scheme.goals[goal].bodies);
            pending.reverse();
            while let Some(body) = pending.pop() {
                match body[..] {
                    [Step::Call(first), ..] if is_done(first) => {
                        let expanded = expand(scheme, &body, 0).ok_or(Stuck)?;
                        size += expanded.iter().map(Vec::len).sum::<usize>();
                        if size > max_size {
                            return Err(Stuck);
                        }
                        pending.extend(expanded.into_iter().rev());
                    }
                    _ => scheme.goals[goal].bodies.push(body),
                }
            }
            scheme.remove_direct_left_recursion(goal);
        }
    }
    if is_left_recursive(scheme, written) { Err(Stuck) } else { Ok(true) }
}

pub(crate) fn is_left_recursive(scheme: &Scheme, written: &Cfg) -> bool {
    !left_cycles(scheme, written).is_empty()
}

fn left_cycles(scheme: &Scheme, written: &Cfg) -> Vec<Vec<GoalId>> {
    let cfg = scheme.cfg(written);
    let cycles = graph::cycles(&cfg.left_corners(&cfg.nullable()));
    cycles.into_iter().map(|cycle| cycle.into_iter().map(GoalId::of).collect()).collect()
}

/// Replaces the call at `at` by each body of its goal. Only a plain goal can be expanded.
pub(super) fn expand(scheme: &Scheme, body: &[Step], at: usize) -> Option<Vec<Body>> {
    let Step::Call(callee) = body[at] else { return None };
    let callee = &scheme.goals[callee];
    if callee.kind != Kind::Plain {
        return None;
    }
    Some(callee.bodies.iter().map(|inner| [&body[..at], inner, &body[at + 1..]].concat()).collect())
}

/// Left-factors every goal. Returns whether any bodies had a common prefix.
pub(super) fn factor(scheme: &mut Scheme, written: &Cfg) -> bool {
    let goals_before = scheme.goals.len();
    // The goals that factoring adds are factored in their turn.
    let mut next = 0;
    while next < scheme.goals.len() {
        let goal = GoalId::new(next);
        next += 1;
        for mut group in by_first_step(std::mem::take(&mut scheme.goals[goal].bodies)) {
            let body = if group.len() == 1 {
                group.remove(0)
            } else {
                share_prefix(scheme, goal, group, written)
            };
            scheme.goals[goal].bodies.push(body);
        }
    }
    scheme.goals.len() > goals_before
}

/// Groups the bodies that begin with the same step. Each empty body is a group of its own.
fn by_first_step(bodies: Vec<Body>) -> Vec<Vec<Body>> {
    let mut groups: Vec<Vec<Body>> = Vec::new();
    let mut indices: HashMap<Step, usize> = HashMap::new();
    for body in bodies {
        let index = match body.first() {
            Some(&first) => *indices.entry(first).or_insert(groups.len()),
            None => groups.len(),
        };
        if index == groups.len() {
            groups.push(Vec::new());
        }
        groups[index].push(body);
    }
    groups
}

/// One body for the group: its longest common prefix, then a call of a new goal for the rest.
fn share_prefix(scheme: &mut Scheme, goal: GoalId, mut group: Vec<Body>, written: &Cfg) -> Body {
    let first = &group[0];
    let is_shared = |&at: &usize| group.iter().all(|other| other.get(at) == Some(&first[at]));
    let len = (0..first.len()).take_while(is_shared).count();
    let mut prefix = first[..len].to_vec();
    for body in &mut group {
        body.drain(..len);
    }

    // Each step leaves one value, and may consume some. The new goal inherits what remains.
    let mut values = scheme.goals[goal].inherits;
    for &step in &prefix {
        let consumed = match step {
            Step::Token(_) => 0,
            Step::Call(callee) => scheme.goals[callee].inherits,
            Step::Reduce(production) => written.productions[production].symbols.len(),
        };
        values = values + 1 - consumed;
    }
    prefix.push(Step::Call(scheme.add(scheme.goals[goal].rule, values, group)));
    prefix
}

/// Where bodies can begin with the same token, replaces a leading call by the callee's bodies, so
/// that factoring may find a common prefix. Returns whether that was possible for every conflict.
pub(super) fn substitute(scheme: &mut Scheme, predictor: &Predictor) -> bool {
    let heights = left_corner_heights(predictor);
    let old = scheme.clone();
    for conflict in &predictor.conflicts {
        let Some(bodies) = substituted(&old, conflict, &heights) else { return false };
        scheme.goals[conflict.goal].bodies = bodies;
        if old.goals[conflict.goal].kind != Kind::Plain {
            return false;
        }
    }
    true
}

/// For each goal, the length of the longest chain of calls that it can begin with.
fn left_corner_heights(predictor: &Predictor) -> IdVec<GoalId, usize> {
    let mut heights = IdVec::filled(0, predictor.cfg.rules.len());
    let corners = predictor.cfg.left_corners(&predictor.first.nullable);
    for rule in graph::components(&corners).into_iter().flatten() {
        let height = corners[rule].iter().map(|&corner| heights[GoalId::of(corner)] + 1).max();
        heights[GoalId::of(rule)] = height.unwrap_or(0);
    }
    heights
}

/// The goal's bodies with their highest leading calls expanded. The lower calls wait, because the
/// higher ones may turn out to begin with them.
fn substituted(
    scheme: &Scheme,
    conflict: &ContestedGoal,
    heights: &IdVec<GoalId, usize>,
) -> Option<Vec<Body>> {
    let bodies = &scheme.goals[conflict.goal].bodies;
    let leading_call = |index: usize| {
        let at = bodies[index].iter().position(|step| !step.is_report())?;
        let Step::Call(callee) = bodies[index][at] else { return None };
        let is_candidate =
            scheme.goals[callee].kind == Kind::Plain && conflict.bodies.contains(&index);
        is_candidate.then_some((at, heights[callee]))
    };
    let highest = (0..bodies.len()).filter_map(leading_call).map(|(_, height)| height).max()?;
    let mut substituted = Vec::new();
    for (index, body) in bodies.iter().enumerate() {
        if let Some((at, height)) = leading_call(index)
            && height == highest
            && let Some(expanded) = expand(scheme, body, at)
        {
            substituted.extend(expanded);
        } else {
            substituted.push(body.clone());
        }
    }
    Some(substituted)
}
