//! The regular and the linear form, in which a body has one terminal and at most one rule.
//!
//! Once empty and unit productions are gone, the terminals of a body are peeled off one at a time,
//! first from the left and then from the right. `S -> aSbb` becomes `S -> aX`, `X -> Yb` and
//! `Y -> Sb`. A right-linear body has none on the right of its rule, so it ends up regular.

use super::normalizer::{Normalizer, TooLarge};
use naur_compiler::cfg::plain::Body;
use naur_compiler::cfg::{RuleId, Symbol};
use std::collections::HashMap;

pub(crate) fn is_linear(body: &[Symbol]) -> bool {
    body.iter().filter_map(|symbol| symbol.rule()).count() < 2
}

pub(crate) fn is_right_linear(body: &[Symbol]) -> bool {
    body.iter().rev().skip(1).all(|symbol| symbol.rule().is_none())
}

impl Normalizer {
    /// Every useful body must be linear.
    pub(super) fn make_linear(&mut self) -> Result<(), TooLarge> {
        self.remove_useless();
        self.remove_empty();
        self.remove_units()?;
        let mut rests = HashMap::new();
        for rule in self.plain.cfg.rules.ids() {
            let bodies = self.plain.bodies(rule).into_iter();
            let bodies: Vec<_> = bodies.map(|body| self.peel(&body, rule, &mut rests)).collect();
            self.plain.set(rule, bodies);
        }
        if !rests.is_empty() {
            self.note("Peel the terminals off each long body one at a time, with a new rule for the rest.");
        }
        Ok(())
    }

    /// Builds the body up from its innermost symbol. `rests` has the new rule for each body.
    fn peel(&mut self, body: &[Symbol], owner: RuleId, rests: &mut HashMap<Body, Symbol>) -> Body {
        let Some(last) = body.len().checked_sub(1) else { return Body::new() };
        let core = body.iter().position(|symbol| symbol.rule().is_some()).unwrap_or(last);
        let mut peeled = vec![body[core]];
        for at in (core + 1..body.len()).chain((0..core).rev()) {
            let inner = match peeled[..] {
                [only @ Symbol::Rule(_)] => only,
                _ => *rests.entry(peeled).or_insert_with_key(|rest| {
                    let fresh = self.plain.add_numbered(owner);
                    self.plain.set(fresh, [rest.clone()]);
                    Symbol::Rule(fresh)
                }),
            };
            peeled = if at > core { vec![inner, body[at]] } else { vec![body[at], inner] };
        }
        peeled
    }
}
