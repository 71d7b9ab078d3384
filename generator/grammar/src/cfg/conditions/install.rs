//! Makes rules of the copies. The first copy of a rule takes the place of the rule itself.

use super::blocks::Piece;
use super::copies::{Copies, CopyId};
use crate::cfg::analysis::RuleSet;
use crate::cfg::origin::{Origin, Role};
use crate::cfg::{Cfg, Lowered, Production, ProductionId, RuleId, Symbol, TerminalId};
use crate::diagnostic::Diagnostic;
use crate::support::graph;
use crate::support::index::IdVec;
use naur_runtime::v1::Shape;
use std::collections::HashMap;

pub(super) fn install(copies: &Copies, useful: &Cfg, lowered: &mut Lowered) {
    let empty_starts: Vec<_> = copies.empty_starts.iter().map(|&at| useful.starts[at]).collect();
    let mut taken: RuleSet = empty_starts.iter().copied().collect();
    for start in empty_starts.into_iter().filter(|&rule| useful.bodies(rule).next().is_some()) {
        let rule = &mut lowered.cfg.rules[start];
        rule.productions.clear();
        let message =
            format!("no text passes the tests in `{}`, so the language is empty", rule.name);
        lowered.warnings.push(Diagnostic::warning(rule.span, message));
    }
    let place = |rule| if taken.insert(rule) { rule } else { lowered.add_copy(rule) };
    let rules = copies.all.iter().map(|copy| copy.rule).map(place).collect();
    let mut installer = Installer { lowered, rules, choices: HashMap::new() };
    for (id, copy) in copies.all.entries() {
        let rule = installer.rules[id];
        let bodies =
            copy.bodies.iter().map(|(source, pieces)| (*source, installer.symbols(pieces)));
        let bodies: Vec<_> = bodies.collect();
        if rule != copy.rule || !are_unchanged(&bodies, rule, useful) {
            installer.replace(rule, bodies);
        }
    }
    mark_outer_repetitions(useful, lowered);
}

fn are_unchanged(bodies: &[(ProductionId, Vec<Symbol>)], rule: RuleId, useful: &Cfg) -> bool {
    let old = useful.rules[rule].productions.iter().copied().zip(useful.bodies(rule));
    bodies.iter().map(|(source, symbols)| (*source, symbols.as_slice())).eq(old)
}

/// A list or a counted repetition also names the productions of the rules that it is made of.
fn mark_outer_repetitions(useful: &Cfg, lowered: &mut Lowered) {
    let mut parts = useful.graph(&|body| &body[..body.len().min(1)]);
    for rule in parts.ids() {
        let is_repetition = |rule: RuleId| lowered.roles[rule].is_repetition();
        parts[rule].retain(|&part| is_repetition(rule) && is_repetition(part));
    }
    let changed = useful.rules.ids().filter(|&rule| lowered.reshaped.contains(rule));
    let outer = graph::reachable(&graph::reversed(&parts), changed);
    lowered.reshaped.add_all(&outer);
}

struct Installer<'a> {
    lowered: &'a mut Lowered,
    rules: IdVec<CopyId, RuleId>,
    /// The rule for each choice among the terminals of one token.
    choices: HashMap<Vec<TerminalId>, RuleId>,
}

impl Installer<'_> {
    fn symbols(&mut self, pieces: &[Piece<CopyId>]) -> Vec<Symbol> {
        let symbol = |piece: &Piece<CopyId>| match piece {
            Piece::Copy(copy) => Symbol::Rule(self.rules[*copy]),
            Piece::Terminals(terminals) => match terminals[..] {
                [only] => Symbol::Terminal(only),
                _ => Symbol::Rule(self.choice(terminals)),
            },
        };
        pieces.iter().map(symbol).collect()
    }

    fn choice(&mut self, terminals: &[TerminalId]) -> RuleId {
        *self.choices.entry(terminals.to_vec()).or_insert_with(|| {
            let lowered = &mut *self.lowered;
            let name = lowered.cfg.terminals[terminals[0]].name.clone();
            let rule = lowered.add_rule(name, lowered.spellings[terminals[0]].span, Role::Token);
            for &terminal in terminals {
                let symbols = vec![Symbol::Terminal(terminal)];
                lowered.add_helper(rule, symbols, Origin::Helper(Shape::Pass));
            }
            rule
        })
    }

    /// Of several trees the one with the earliest production is chosen, so all are added anew.
    fn replace(&mut self, rule: RuleId, bodies: Vec<(ProductionId, Vec<Symbol>)>) {
        self.lowered.cfg.rules[rule].productions.clear();
        self.lowered.reshaped.insert(rule);
        for (source, symbols) in bodies {
            let production = Production { rule, symbols, ..self.lowered.cfg.productions[source] };
            let id = self.lowered.add_like(source, production);
            self.lowered.cfg.sources.insert(id, source);
        }
    }
}
