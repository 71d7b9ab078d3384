//! One-turn pushdown automata, whose stack first grows and then shrinks. They accept just the linear
//! languages (Ginsburg and Spanier, 1966).

use super::constructor::Constructor;
use super::letters::labels_of;
use super::pda::symbol_name;
use crate::toolbox::normalize::{Form, normalized};
use naur_compiler::cfg::Symbol::{Rule, Terminal};
use naur_compiler::diagnostic::Diagnostic;
use naur_compiler::support::graph;
use naur_frontend::automaton::{Automaton, Kind, Move};
use std::collections::HashMap;

/// Why the states do not fall into two sets, one before the turn and one after.
pub(super) enum SecondTurn<'a> {
    /// This move shortens the stack in a state that must be in the start's set.
    AtStart(&'a Move),
    /// The first move shortens the stack, and the second can lengthen it afterwards.
    Regrowth(&'a Move, &'a Move),
}

/// The second set must have each state with a move that shortens the stack, and all that those
/// lead to. Any further state could only do harm, so that is the one set to try.
pub(super) fn second_turn(pda: &Automaton) -> Option<SecondTurn<'_>> {
    let onward = pda.successors();
    let shortening = || pda.moves.iter().filter(|step| step.push.len() < step.pop.len());
    let second = graph::reachable(&onward, shortening().map(|step| step.from));
    let cause = |state| {
        let earlier = graph::reachable(&graph::reversed(&onward), [state]);
        shortening().find(|step| earlier.contains(step.from))
    };
    let grows = |step: &&Move| second.contains(step.from) && step.push.len() > step.pop.len();
    match pda.starts.iter().find_map(|&start| cause(start)) {
        Some(step) => Some(SecondTurn::AtStart(step)),
        None => {
            let growing = pda.moves.iter().find(grows)?;
            Some(SecondTurn::Regrowth(cause(growing.from)?, growing))
        }
    }
}

impl Constructor<'_> {
    pub(super) fn one_turn_pda(&mut self) -> Result<Automaton, Diagnostic> {
        let is_done = |pda: &&Automaton| !pda.is_finite() && second_turn(pda).is_none();
        if let Some(written) = self.written().filter(is_done) {
            return Ok(written.clone());
        }
        let plain = self.plain()?;
        let plain = self.regular_instead(&plain, Form::Linear).unwrap_or(plain);
        let (plain, steps) = normalized(plain, Form::Linear)?;
        self.steps.extend(steps);
        self.note(
            "Each rule is a state. A -> aB reads a, and A -> Ba pushes a, which is read later.\n\
             A -> a reads a and turns: from then on, each symbol is popped as it is read.",
            Vec::new(),
        );
        let mut pda = Automaton { kind: Kind::ByEmptyStack, ..Automaton::default() };
        let mut states = HashMap::new();
        let mut state = |pda: &mut Automaton, rule| {
            *states.entry(rule).or_insert_with(|| pda.states.fresh(plain.cfg.name(Rule(rule))))
        };
        pda.starts = vec![state(&mut pda, plain.cfg.starts[0])];
        let turned = pda.states.fresh("turned");
        let bottom = pda.symbols.fresh("Z");
        pda.initial = vec![bottom];
        let reads =
            |terminal| labels_of(&plain.terminals[terminal]).into_iter().map(Some).collect();
        let mut owed = HashMap::new();
        for (_, production) in plain.cfg.listed() {
            let from = state(&mut pda, production.rule);
            let (reads, to, push): (Vec<_>, _, _) = match production.symbols[..] {
                [Terminal(first), Rule(rule)] => (reads(first), state(&mut pda, rule), None),
                [Rule(rule), Terminal(last)] => {
                    let symbol = *owed.entry(last).or_insert_with(|| {
                        let symbol = pda.symbols.fresh(symbol_name(&plain, Terminal(last)));
                        for read in reads(last) {
                            pda.add(turned, read, &[symbol], turned, &[]);
                        }
                        symbol
                    });
                    (vec![None], state(&mut pda, rule), Some(symbol))
                }
                [Terminal(only)] => (reads(only), turned, None),
                _ => (vec![None], turned, None),
            };
            for read in reads {
                pda.add(from, read, &[], to, push.as_slice());
            }
        }
        pda.add(turned, None, &[bottom], turned, &[]);
        Ok(pda)
    }
}
