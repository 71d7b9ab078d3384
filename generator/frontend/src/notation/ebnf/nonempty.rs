//! ISO's `{ x }-`, which is `{ x }` without the empty word.
//!
//! As a rule that is just `x+`. But if `x` can be empty, so can `x+`, and then what repeats must be
//! `x` without the empty word. For that, each rule that can be empty gets a variant that cannot:
//! `x = a?, b?` gives `x′ = a, b? | b`. Trees show a variant under the name of its rule.

use crate::expr::Name;
use crate::notation::common::build::repeated;
use crate::notation::common::nullable::Nullable;
use crate::source::Span;
use crate::syntax::{Alternative, Expr, ExprKind, Grammar, Rule, RuleKind};
use indexmap::IndexSet;
use std::collections::HashMap;

pub(super) struct NonEmpty {
    nullable: Nullable,
    /// The rules whose variant is used.
    wanted: IndexSet<String>,
}

impl NonEmpty {
    pub(super) fn new(grammar: &Grammar) -> Self {
        Self { nullable: Nullable::new(&grammar.rules), wanted: IndexSet::new() }
    }

    /// An expression for the words of `expr` but the empty one.
    pub(super) fn of(&mut self, expr: &Expr) -> Expr {
        choice_of(self.branches(expr), expr.span)
    }

    fn branches(&mut self, expr: &Expr) -> Vec<Vec<Expr>> {
        if !self.nullable.can_be_empty(expr) {
            return vec![vec![expr.clone()]];
        }
        match (&expr.kind, expr.used_name()) {
            (_, Some(name)) => {
                self.wanted.insert(name.to_owned());
                vec![vec![Expr::name(variant_name(name), expr.span)]]
            }
            (ExprKind::Sequence(parts), _) => self.of_sequence(parts),
            (ExprKind::Choice(parts), _) => {
                parts.iter().flat_map(|part| self.branches(part)).collect()
            }
            (ExprKind::Optional(item), _) => self.branches(item),
            (ExprKind::Repeat { item, max, .. }, _) => {
                vec![vec![repeated(self.of(item), 1, *max, expr.span)]]
            }
            _ => Vec::new(),
        }
    }

    /// If all parts can be empty, a word that is not has a first part that is not.
    fn of_sequence(&mut self, parts: &[Expr]) -> Vec<Vec<Expr>> {
        if !parts.iter().all(|part| self.nullable.can_be_empty(part)) {
            return vec![parts.to_vec()];
        }
        let mut branches = Vec::new();
        for (first, part) in parts.iter().enumerate() {
            let own = self.branches(part);
            if !own.is_empty() {
                branches.push([&[choice_of(own, part.span)], &parts[first + 1..]].concat());
            }
        }
        branches
    }

    /// Adds the variants that [`Self::of`] has used, and those that these use.
    pub(super) fn add_variants(mut self, grammar: &mut Grammar) {
        let rules: HashMap<_, _> =
            grammar.rules.iter().map(|rule| (&rule.name.text, rule)).collect();
        let mut variants = Vec::new();
        while let Some(name) = self.wanted.get_index(variants.len()) {
            let rule = rules[name];
            let mut variant = Rule::new(Name::new(variant_name(name), rule.name.span));
            variant.kind = match &rule.kind {
                RuleKind::Exception(excepted) => RuleKind::Exception(excepted.clone()),
                _ => RuleKind::Variant { of: name.clone() },
            };
            for alternative in &rule.alternatives {
                let bodies = match rule.kind {
                    RuleKind::Exception(_) => vec![vec![
                        self.of(&Expr::sequence(alternative.items.clone(), alternative.span)),
                    ]],
                    _ => self.of_sequence(&alternative.items),
                };
                variant.alternatives.extend(
                    bodies.into_iter().map(|items| Alternative::new(items, alternative.span)),
                );
            }
            variants.push(variant);
        }
        grammar.rules.append(&mut variants);
    }
}

fn choice_of(branches: Vec<Vec<Expr>>, span: Span) -> Expr {
    Expr::choice(branches.into_iter().map(|items| Expr::sequence(items, span)).collect(), span)
}

/// No rule of the author's can have this name.
fn variant_name(name: &str) -> String {
    format!("({name} - ε)")
}
