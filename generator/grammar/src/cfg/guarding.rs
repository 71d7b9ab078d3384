//! Fills the table of guards while a grammar is lowered.
//!
//! In `(!"*/" any)*`, trees and actions must see a repetition of `any`, and no group. So an operand
//! that is one item with conditions gets a *stand-in*: a rule without productions, which keeps the
//! repetition apart from a plain `any*`. At the end, the item and its guards take its place.

use super::flatten::Flat;
use super::guards::{Condition, Guard, Test, TestId};
use super::origin::{Lowered, Role};
use super::productions::{RuleId, Symbol};
use super::terminals::Terminals;
use crate::diagnostic::Diagnostic;
use crate::expr::display::Show;
use crate::grammar::{self, Expr, ExprKind, Grammar};
use std::collections::HashMap;

pub(super) struct Guarding<'a> {
    grammar: &'a Grammar,
    is_exact: bool,
    /// Tests that are written alike are the same.
    tests: HashMap<String, TestId>,
    stand_ins: HashMap<RuleId, (Symbol, Vec<Guard>)>,
}

impl<'a> Guarding<'a> {
    pub(super) fn new(grammar: &'a Grammar) -> Self {
        let is_exact = grammar.is_exact();
        Self { grammar, is_exact, tests: HashMap::new(), stand_ins: HashMap::new() }
    }

    pub(super) fn guards(
        &mut self,
        flat: &Flat<'a>,
        terminals: &mut Terminals<'a>,
        lowered: &mut Lowered,
    ) -> Result<Vec<Guard>, Diagnostic> {
        let mut guards = Vec::new();
        for (expr, inside) in &flat.conditions {
            let condition = match expr.as_test() {
                Some(_) => Condition::Test(self.test(expr, terminals, lowered)?),
                None => Condition::Adjacent { length: inside.len() },
            };
            guards.push(Guard { position: inside.start, condition, span: expr.span });
        }
        Ok(guards)
    }

    fn test(
        &mut self,
        expr: &'a Expr,
        terminals: &mut Terminals<'a>,
        lowered: &mut Lowered,
    ) -> Result<TestId, Diagnostic> {
        let text = self.grammar.show(expr);
        if let Some(&known) = self.tests.get(&text) {
            return Ok(known);
        }
        let (is_negated, branches) = expr.as_test().expect("it is a test");
        let mut test = Test { text: text.clone(), is_negated, ..Test::default() };
        for branch in branches {
            if matches!(branch.kind, ExprKind::End) {
                test.matches_end = true;
            } else if let Some(class) = branch.as_class(self.grammar)? {
                test.texts.push(vec![class]);
            } else if self.is_exact {
                test.texts.extend(branch.places());
            } else {
                let token = self.first_token(branch);
                test.terminals.extend(terminals.of(token, lowered));
                terminals.add_twins(std::slice::from_ref(token), &mut test.terminals, lowered);
            }
        }
        let id = lowered.guards.tests.push(test);
        self.tests.insert(text, id);
        Ok(id)
    }

    /// The only rule in a test is an operator of `%split`, which is known by its first token.
    fn first_token(&self, operand: &'a Expr) -> &'a Expr {
        match operand.symbol() {
            Some(grammar::Symbol::Rule(whole)) => {
                self.grammar.rules[whole].items().next().unwrap_or(operand)
            }
            _ => operand,
        }
    }

    pub(super) fn add_stand_in(&mut self, rule: RuleId, item: Symbol, guards: Vec<Guard>) {
        self.stand_ins.insert(rule, (item, guards));
    }

    /// The item that a symbol stands in for, or else the symbol itself.
    pub(super) fn item(&self, symbol: Symbol) -> Symbol {
        symbol.rule().and_then(|rule| self.stand_ins.get(&rule)).map_or(symbol, |(item, _)| *item)
    }

    pub(super) fn replace_stand_ins(&self, lowered: &mut Lowered) {
        if self.stand_ins.is_empty() {
            return;
        }
        for symbol in lowered.roles.iter_mut().flat_map(Role::symbols_mut) {
            *symbol = self.item(*symbol);
        }
        for id in lowered.cfg.productions.ids() {
            let mut guards = lowered.guards.of(id).to_vec();
            for (at, symbol) in lowered.cfg.productions[id].symbols.iter_mut().enumerate() {
                if let Some((item, own)) = symbol.rule().and_then(|rule| self.stand_ins.get(&rule))
                {
                    *symbol = *item;
                    let moved = |guard: &Guard| Guard { position: guard.position + at, ..*guard };
                    guards.extend(own.iter().map(moved));
                }
            }
            lowered.guards.set(id, guards);
        }
    }
}
