//! A finite automaton for an expression or a regular grammar.

use super::constructor::Constructor;
use super::letters::{labels_of, words_are_letters};
use super::method::Method;
use crate::toolbox::normalize::is_right_linear;
use naur_compiler::cfg::plain::Plain;
use naur_compiler::cfg::{RuleId, Symbol, TerminalId};
use naur_compiler::diagnostic::Diagnostic;
use naur_compiler::grammar::{Expr, ExprKind};
use naur_compiler::machine::regular::tokens;
use naur_compiler::options::Notation;
use naur_compiler::support::graph::{self, Graph};
use naur_compiler::support::id_set::IdSet;
use naur_compiler::support::index::IdVec;
use naur_compiler::support::sorted::distinct;
use naur_frontend::automaton::live_states;
use naur_frontend::automaton::{Automaton, Label, StateId};

/// Thompson's construction (1968). Adds the moves for `expr`, starting at `from`, and returns the
/// state in which they end. Two parts of a sequence share the state between them, so `ab` has
/// three states. No new move enters `from`, which makes that sharing safe.
fn thompson(nfa: &mut Automaton, expr: &Expr, from: StateId) -> StateId {
    let (branches, is_optional) = match &expr.kind {
        ExprKind::Sequence(parts) => {
            return parts.iter().fold(from, |from, part| thompson(nfa, part, from));
        }
        ExprKind::Choice(parts) => (&parts[..], false),
        ExprKind::Optional(item) => (std::slice::from_ref(&**item), true),
        ExprKind::Repeat { item, min, .. } => (std::slice::from_ref(&**item), *min == 0),
        _ => {
            let to = nfa.numbered_state();
            for label in labels_of(expr) {
                nfa.link(from, Some(label), to);
            }
            return to;
        }
    };
    let mut ends = Vec::new();
    if is_optional {
        ends.push(from);
    }
    for branch in branches {
        let entry = nfa.numbered_state();
        nfa.link(from, None, entry);
        let end = thompson(nfa, branch, entry);
        if matches!(expr.kind, ExprKind::Repeat { .. }) && end != entry {
            nfa.link(end, None, entry);
        }
        ends.push(end);
    }
    let to = nfa.numbered_state();
    for end in ends {
        nfa.link(end, None, to);
    }
    to
}

impl Constructor<'_> {
    /// An NFA for the grammar. A terminal of several characters stays one letter if the grammar
    /// ignores whitespace and no other terminal begins it. Otherwise the letters are characters.
    pub(super) fn nfa(&mut self) -> Result<Automaton, Diagnostic> {
        let nfa = self.nfa_over_terminals()?;
        Ok(if self.ignores_whitespace() && words_are_letters(nfa.labels()) {
            nfa
        } else {
            nfa.by_characters()
        })
    }

    pub(super) fn nfa_over_terminals(&mut self) -> Result<Automaton, Diagnostic> {
        if let Some(written) = self.written().filter(|written| written.is_finite()) {
            return Ok(written.clone());
        }
        let mut nfa = Automaton::default();
        let explanation = if self.grammar.notation() == Notation::Regex
            && let Some(expr) = self.expression()
        {
            if self.method == Some(Method::Splitting) {
                return self.nfa_by_splitting(expr);
            }
            let start = nfa.numbered_state();
            let end = thompson(&mut nfa, &expr, start);
            nfa.starts = vec![start];
            nfa.finals = IdSet::from_iter([end]);
            "Thompson's construction: a move for each letter, and empty moves around each \
                 union and star."
        } else {
            let plain = self.plain()?;

            if plain.cfg.listed().all(|(_, production)| is_right_linear(&production.symbols)) {
                nfa = of_right_linear(&plain);
                "Each rule is a state. A -> aB is a move from A to B on a, and A -> ε \
                     makes A final."
            } else {
                nfa = self.rule_by_rule(&plain)?;
                "No rule embeds itself, so each has an automaton, made from those of the \
                     rules that it uses."
            }
        };
        self.spend(nfa.moves.len())?;
        self.note(explanation, self.lines(&nfa));
        Ok(nfa)
    }

    fn rule_by_rule(&mut self, plain: &Plain) -> Result<Automaton, Diagnostic> {
        let components = plain.cfg.linear_components().map_err(|rule| {
            let rule = &plain.cfg.rules[rule];
            let cause = if self.written().is_some() {
                "the stack can grow and be read back".to_owned()
            } else {
                format!("`{}` embeds itself", rule.name)
            };
            Diagnostic::error(rule.span, format!("the language may not be regular: {cause}"))
                .note("whether a context-free language is regular cannot be decided")
        })?;
        let dfa = tokens::automata(&plain.cfg, &components, &mut self.budget)
            .map_err(self.too_large())?
            .remove(0);
        let mut nfa = Automaton { starts: vec![StateId::START], ..Automaton::default() };
        for (from, state) in dfa.states.entries() {
            nfa.numbered_state();
            if state.outcome.is_some() {
                nfa.finals.insert(from);
            }
            for &(letter, to) in &state.edges {
                let labels = labels_of(&plain.terminals[TerminalId(letter.0)]);
                self.spend(labels.len())?;
                for label in labels {
                    nfa.link(from, Some(label), to);
                }
            }
        }
        Ok(nfa)
    }

    /// Replaces each move on a range by a move for each of its characters.
    pub(super) fn letter_by_letter(&mut self, mut nfa: Automaton) -> Result<Automaton, Diagnostic> {
        for step in std::mem::take(&mut nfa.moves).iter() {
            let Some(Label::Range(low, high)) = step.read else {
                nfa.moves.push(step.clone());
                continue;
            };
            self.spend(20 * (low..=high).count())?;
            for only in low..=high {
                nfa.link(step.from, Some(Label::Range(only, only)), step.to);
            }
        }
        Ok(nfa)
    }

    pub(super) fn without_empty_moves(&mut self, nfa: Automaton) -> Result<Automaton, Diagnostic> {
        if nfa.moves.iter().all(|step| step.read.is_some()) {
            return Ok(nfa);
        }
        let mut silent = Graph::filled(Vec::new(), nfa.states.len());
        let mut reading = IdVec::filled(Vec::new(), nfa.states.len());
        let mut entered: IdSet<StateId> = nfa.starts.iter().copied().collect();
        for step in nfa.moves.iter() {
            match &step.read {
                Some(label) => {
                    reading[step.from].push((label, step.to));
                    entered.insert(step.to);
                }
                None => silent[step.from].push(step.to),
            }
        }
        let mut new = Automaton { moves: IdVec::default(), ..nfa.clone() };
        for state in entered.iter() {
            let closure = graph::reachable(&silent, [state]);
            let moves: Vec<_> = closure.iter().flat_map(|member| reading[member].clone()).collect();
            self.spend(closure.len() + moves.len())?;
            for (label, to) in distinct(moves) {
                new.link(state, Some(label.clone()), to);
            }
            if !closure.intersection(&nfa.finals).is_empty() {
                new.finals.insert(state);
            }
        }
        let new = new.keeping(&live_states(&new));
        self.note(
            "Remove empty moves: a state gets the moves of those that it reaches by them, \
             and is final if one of those is.",
            self.lines(&new),
        );
        Ok(new)
    }
}

fn of_right_linear(plain: &Plain) -> Automaton {
    let cfg = &plain.cfg;
    let mut nfa = Automaton::default();
    let mut end = None;
    let is_used = |id| id == cfg.starts[0] || !cfg.rules[id].productions.is_empty();
    let states: IdVec<RuleId, _> = cfg
        .rules
        .entries()
        .map(|(id, rule)| if is_used(id) { nfa.states.fresh(&rule.name) } else { StateId::START })
        .collect();
    nfa.starts.push(states[cfg.starts[0]]);
    for (_, production) in cfg.listed() {
        let mut from = states[production.rule];
        let terminals: Vec<_> =
            production.symbols.iter().filter_map(|symbol| symbol.terminal()).collect();
        let target = match production.symbols.last() {
            Some(&Symbol::Rule(rule)) => states[rule],
            Some(_) => *end.get_or_insert_with(|| nfa.states.fresh("end")),
            None => {
                nfa.finals.insert(from);
                continue;
            }
        };
        if terminals.is_empty() {
            nfa.link(from, None, target);
        }
        for (at, &terminal) in terminals.iter().enumerate() {
            let to = if at + 1 == terminals.len() {
                target
            } else {
                nfa.states.fresh(&cfg.rules[production.rule].name)
            };
            for label in labels_of(&plain.terminals[terminal]) {
                nfa.link(from, Some(label), to);
            }
            from = to;
        }
    }
    if let Some(end) = end {
        nfa.finals.insert(end);
    }
    nfa
}
