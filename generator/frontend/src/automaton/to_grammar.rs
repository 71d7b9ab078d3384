//! The grammar of an automaton.
//!
//! A finite automaton gives a right-linear grammar: the move `δ(p, a) = q` is `p -> a q`. A pushdown
//! automaton gives the grammar of the triple construction (Hopcroft and Ullman, 1979). Its rule
//! `[p,X,q]` derives what can be read on the way from p to q while X leaves the stack, so the move
//! `δ(p, a, X) = (r, YZ)` is `[p,X,q] -> a [r,Y,s] [s,Z,q]` for all states s and q. Either way, each
//! alternative stands for a move, and a leftmost derivation spells out a run.

use super::acceptance::{by_empty_stack, with_simple_moves};
use super::machine::{Automaton, Move, MoveId, StackId};
use super::names::Names;
use super::summaries::Summaries;
use crate::define_id;
use crate::diagnostic::Diagnostic;
use crate::expr::Name;
use crate::regular::automaton::StateId;
use crate::source::Span;
use crate::support::budget::{Budget, Exhausted};
use crate::support::graph;
use crate::support::id_set::IdSet;
use crate::support::index::Id;
use crate::support::index::IdVec;
use crate::syntax::{Alternative, Conventions, Expr, Grammar, Rule};
use std::collections::HashMap;

const MAX_STEPS: usize = 2_000_000;

define_id!(RuleId);

/// An automaton that a grammar was made from.
#[derive(Clone, Debug)]
pub struct WrittenAutomaton {
    pub automaton: Automaton,
    /// For each rule by its name, the move that each alternative stands for, if any.
    moves: HashMap<String, Vec<Option<MoveId>>>,
}

impl WrittenAutomaton {
    pub fn move_of(&self, rule: &str, alternative: usize) -> Option<&Move> {
        Some(&self.automaton.moves[self.moves.get(rule)?[alternative]?])
    }
}

/// The rules so far. The first is the start.
#[derive(Default)]
struct Draft {
    names: Names<RuleId>,
    /// Each alternative, with the move of the author's that it stands for.
    bodies: IdVec<RuleId, Vec<(Alternative, Option<MoveId>)>>,
}

impl Draft {
    fn add(&mut self, name: &str) -> RuleId {
        self.bodies.push(Vec::new());
        self.names.fresh(name)
    }

    /// Adds an alternative that reads nothing and stands for no move.
    fn add_silent(&mut self, rule: RuleId, rules: &[RuleId]) {
        let items = rules.iter().map(|&used| Expr::name(&self.names[used], Span::TOP)).collect();
        self.bodies[rule].push((Alternative::new(items, Span::TOP), None));
    }

    fn add_move(&mut self, rule: RuleId, step: &Move, written: Option<MoveId>, rules: &[RuleId]) {
        let read = step.read.iter().map(|label| label.to_expr(step.span));
        let items = read.chain(rules.iter().map(|&used| Expr::name(&self.names[used], step.span)));
        self.bodies[rule].push((Alternative::new(items.collect(), step.span), written));
    }
}

/// The grammar has none of the rules that no run to acceptance uses.
pub fn grammar_of(automaton: Automaton) -> Result<(Grammar, WrittenAutomaton), Diagnostic> {
    let too_large = |Exhausted| {
        let message =
            format!("the grammar of this automaton is past the limit of {MAX_STEPS} steps");
        Diagnostic::error(Span::TOP, message)
    };
    let mut draft = if automaton.is_finite() {
        right_linear(&automaton)
    } else {
        triples(&automaton, &mut Budget::new(MAX_STEPS)).map_err(too_large)?
    };
    let conventions =
        Conventions { is_finite_state: automaton.is_finite(), ..Conventions::DERIVED };
    let mut grammar = Grammar::new(conventions);
    let mut moves = HashMap::new();
    for (id, name) in draft.names.entries() {
        let (alternatives, written): (Vec<_>, _) =
            std::mem::take(&mut draft.bodies[id]).into_iter().unzip();
        let span = alternatives.first().map_or(Span::TOP, |first| first.span);
        grammar.rules.push(Rule { alternatives, ..Rule::new(Name::new(name, span)) });
        moves.insert(name.clone(), written);
    }
    grammar.starts.push(grammar.rules[0].name.clone());
    Ok((grammar, WrittenAutomaton { automaton, moves }))
}

/// The states that lie on a path from a start to a final state.
pub fn live_states(automaton: &Automaton) -> IdSet<StateId> {
    let onward = automaton.successors();
    let reached = graph::reachable(&onward, automaton.starts.clone());
    reached.intersection(&graph::reachable(
        &graph::reversed(&onward),
        automaton.finals.iter().collect::<Vec<_>>(),
    ))
}

fn right_linear(automaton: &Automaton) -> Draft {
    let live = live_states(automaton);
    let mut draft = Draft::default();
    let mut rules = IdVec::filled(None, automaton.states.len());
    match automaton.starts[..] {
        [start] => rules[start] = Some(draft.add(&automaton.states[start])),
        _ => {
            draft.add("S");
        }
    }
    for state in live.iter() {
        let rule = *rules[state].get_or_insert_with(|| draft.add(&automaton.states[state]));
        if automaton.starts.len() > 1 && automaton.starts.contains(&state) {
            draft.add_silent(RuleId(0), &[rule]);
        }
    }
    for (id, step) in automaton.moves.entries().filter(|(_, step)| live.contains(step.to)) {
        if let (Some(from), Some(to)) = (rules[step.from], rules[step.to]) {
            draft.add_move(from, step, Some(id), &[to]);
        }
    }
    for state in automaton.finals.iter() {
        if let Some(rule) = rules[state] {
            draft.add_silent(rule, &[]);
        }
    }
    draft
}

fn triples(automaton: &Automaton, budget: &mut Budget) -> Result<Draft, Exhausted> {
    let (simple, origins) = with_simple_moves(by_empty_stack(automaton), budget)?;
    let summaries = Summaries::new(&simple, budget)?;
    let mut draft = Draft::default();
    let start = draft.add("S");
    let head = (simple.starts[0], simple.initial[0]);
    let mut rules = HashMap::new();
    let mut rule_of = |triple @ (from, top, to): (StateId, StackId, StateId),
                       draft: &mut Draft,
                       pending: &mut Vec<_>| {
        *rules.entry(triple).or_insert_with(|| {
            let rule = draft.add(&format!(
                "[{},{},{}]",
                simple.states[from], simple.symbols[top], simple.states[to]
            ));
            pending.push((triple, rule));
            rule
        })
    };
    let mut pending = Vec::new();
    let mut next = 0;
    for &end in &summaries.of(head).ends {
        let rule = rule_of((head.0, head.1, end), &mut draft, &mut pending);
        draft.add_silent(start, &[rule]);
    }
    while let Some(&((from, top, end), rule)) = pending.get(next) {
        next += 1;
        for &id in &summaries.of((from, top)).moves {
            let step = &simple.moves[id];
            // The moves that `by_empty_stack` adds come after the written ones.
            let written = origins[id].filter(|origin| origin.index() < automaton.moves.len());
            // The states in which each pushed symbol comes to the top, and the one after all.
            let mut chains = vec![vec![step.to]];
            while let Some(chain) = chains.pop() {
                budget.spend(1 + chain.len() / 8)?;
                let last = chain[chain.len() - 1];
                if let Some(&top) = step.push.get(chain.len() - 1) {
                    for &state in summaries.of((last, top)).ends.iter().rev() {
                        chains.push([&chain[..], &[state]].concat());
                    }
                } else if last == end {
                    budget.spend(4 * chain.len())?;
                    let mut body = Vec::new();
                    for (at, &top) in step.push.iter().enumerate() {
                        body.push(rule_of(
                            (chain[at], top, chain[at + 1]),
                            &mut draft,
                            &mut pending,
                        ));
                    }
                    draft.add_move(rule, step, written, &body);
                }
            }
        }
    }
    Ok(draft)
}
