//! The normal forms of monotone grammars.
//!
//! In Kuroda's form (1964) a production is `AB -> CD`, `A -> BC`, `A -> B` or `A -> a`. A longer one
//! hands over its right side a symbol at a time, and a new nonterminal carries what is left to do:
//! `ABC -> DEFG` becomes `AB -> DX`, `XC -> EY` and `Y -> FG`. In Révész's form (1974), a
//! production on two symbols changes only one of them, so that it is context-sensitive in the strict
//! sense.

use super::rules::{Production, Rules, SymbolId};
use crate::toolbox::normalize::Form;
use crate::toolbox::printed::Step;
use std::collections::HashMap;

/// A step shows a grammar only up to this many productions.
const MAX_SHOWN: usize = 200;

impl Rules {
    /// Records a step, and the rules after it.
    pub(super) fn note(&self, explanation: &str, steps: &mut Vec<Step>) {
        let rules = if self.productions.len() <= MAX_SHOWN { self.lines() } else { Vec::new() };
        steps.push(Step { explanation: explanation.to_owned(), rules });
    }

    /// The first production that keeps a monotone grammar out of a form.
    pub(super) fn outside(&self, form: Form) -> Option<&Production> {
        self.productions.iter().find(|Production { left, right, .. }| {
            let has_terminal = left.iter().chain(right).any(|&symbol| self.is_terminal(symbol));
            match (&left[..], &right[..]) {
                (&[only], [] | [_]) => self.is_terminal(only),
                ([_], [_, _]) => has_terminal,
                ([a, b], [c, d]) => has_terminal || form == Form::Revesz && a != c && b != d,
                _ => true,
            }
        })
    }

    /// The grammar must be monotone.
    pub(super) fn bring_to(&mut self, form: Form, steps: &mut Vec<Step>) {
        if self.wrap_terminals(|production| production.left.len() + production.right.len() > 2) {
            self.note("Give each terminal in a longer production a rule of its own.", steps);
        }
        if self.cut_long_productions() {
            let explanation = "Cut long productions. Each piece writes one symbol of the right side, \
                and a new nonterminal\nthat goes on with the rest.";
            self.note(explanation, steps);
        }
        if form == Form::Revesz && self.change_one_at_a_time() {
            let explanation = "AB -> CD becomes AB -> AX, AX -> YX, YX -> YD and YD -> CD, with \
                new X and Y.";
            self.note(explanation, steps);
        }
    }

    /// Replaces terminals by new nonterminals that derive just them: in the productions that
    /// `is_meant` picks, and everywhere if some left side has them, as they may yet be rewritten.
    /// Returns whether there were any.
    pub(super) fn wrap_terminals(&mut self, is_meant: impl Fn(&Production) -> bool) -> bool {
        let on_left: Vec<_> = self.productions.iter().flat_map(|it| it.left.clone()).collect();
        let mut wrappers = HashMap::new();
        let mut added = Vec::new();
        for mut production in std::mem::take(&mut self.productions) {
            let is_meant = is_meant(&production);
            let span = production.span;
            for symbol in production.left.iter_mut().chain(&mut production.right) {
                if self.is_terminal(*symbol) && (is_meant || on_left.contains(symbol)) {
                    *symbol = *wrappers.entry(*symbol).or_insert_with_key(|&terminal| {
                        let initial = self
                            .text(terminal)
                            .get(..1)
                            .filter(|&it| it != "<")
                            .unwrap_or_default();
                        let wrapper = self.fresh(&initial.to_ascii_uppercase());
                        added.push(Production { left: vec![wrapper], right: vec![terminal], span });
                        wrapper
                    });
                }
            }
            self.productions.push(production);
        }
        self.productions.extend(added);
        !wrappers.is_empty()
    }

    fn cut_long_productions(&mut self) -> bool {
        let count = self.productions.len();
        for Production { mut left, mut right, span } in std::mem::take(&mut self.productions) {
            while right.len() > 2 {
                let carrier = self.fresh("");
                let taken = left.splice(..left.len().min(2), [carrier]).collect();
                let written = vec![right.remove(0), carrier];
                self.productions.push(Production { left: taken, right: written, span });
            }
            self.productions.push(Production { left, right, span });
        }
        self.productions.len() > count
    }

    fn change_one_at_a_time(&mut self) -> bool {
        let count = self.productions.len();
        for production in std::mem::take(&mut self.productions) {
            let (&[a, b], &[c, d]) = (&production.left[..], &production.right[..]) else {
                self.productions.push(production);
                continue;
            };
            let way: Vec<[SymbolId; 2]> = if a == c || b == d {
                vec![[a, b], [c, d]]
            } else {
                let (x, y) = (self.fresh("X"), self.fresh("Y"));
                vec![[a, b], [a, x], [y, x], [y, d], [c, d]]
            };
            self.productions.extend(way.windows(2).map(|pair| Production {
                left: pair[0].to_vec(),
                right: pair[1].to_vec(),
                span: production.span,
            }));
        }
        self.productions.len() > count
    }
}
