//! `ws: explicit` as REx means it: nothing is skipped between the items of the rule, whatever they are.
//!
//! Each item that follows another becomes `adjacent`. The first does not, because the caller decides
//! what may come before it. An `adjacent` item cannot be empty, so for `a?` it goes onto the `a`, and
//! for a rule that can be empty into a variant of that rule.

use crate::diagnostic::Diagnostic;
use crate::expr::Name;
use crate::notation::common::build::repeated;
use crate::notation::common::nullable::Nullable;
use crate::source::Span;
use crate::syntax::{Expr, ExprKind, Grammar, Rule, RuleKind};
use indexmap::IndexSet;
use std::collections::{HashMap, HashSet};

/// Each optional item at the start of a sequence doubles the rest of it.
const MAX_COPIED: usize = 10_000;

struct Gluer<'a> {
    rules: HashMap<&'a str, &'a Rule>,
    nullable: Nullable,
    /// The rules whose variant is used.
    wanted: IndexSet<&'a str>,
    copied: usize,
    /// The places next to which text is skipped all the same.
    gaps: Vec<Span>,
}

/// `parsed` are the rules that are more than whitespace.
pub(super) fn apply(
    grammar: &mut Grammar,
    parsed: &HashSet<String>,
    warnings: &mut Vec<Diagnostic>,
) {
    let written = grammar.rules.clone();
    let mut gluer = Gluer {
        rules: written.iter().map(|rule| (rule.name.text.as_str(), rule)).collect(),
        nullable: Nullable::new(&written),
        wanted: IndexSet::new(),
        copied: 0,
        gaps: Vec::new(),
    };
    for rule in &mut grammar.rules {
        if std::mem::take(&mut rule.has_explicit_whitespace) && parsed.contains(&rule.name.text) {
            for alternative in &mut rule.alternatives {
                alternative.items = gluer.leading(&alternative.items, alternative.span);
            }
        }
    }
    let mut done = 0;
    while let Some(&name) = gluer.wanted.get_index(done) {
        done += 1;
        let mut variant = gluer.rules[name].clone();
        variant.name = Name::new(variant_name(name), variant.name.span);
        variant.kind = RuleKind::Variant { of: name.to_owned() };
        variant.has_explicit_whitespace = false;
        for alternative in &mut variant.alternatives {
            alternative.items = gluer.following(&alternative.items);
        }
        grammar.rules.push(variant);
    }
    if let Some(&gap) = gluer.gaps.first() {
        let message = "`ws: explicit` has no effect next to this item, because it can be empty";
        let help = "write an item that cannot be empty, and make it optional with `?`";
        warnings.push(Diagnostic::warning(gap, message).help(help));
    }
}

fn variant_name(name: &str) -> String {
    format!("adjacent<{name}>")
}

impl<'a> Gluer<'a> {
    /// A sequence that may have skipped text before its first token only.
    fn leading(&mut self, items: &[Expr], span: Span) -> Vec<Expr> {
        let mut branches = Vec::new();
        let mut rest = items;
        while let Some((first, after)) = rest.split_first() {
            let present =
                self.if_present(first).filter(|_| self.copied < MAX_COPIED && !after.is_empty());
            let Some(present) = present else { break };
            self.copied += after.iter().map(Expr::size).sum::<usize>();
            branches.push([vec![self.first(&present)], self.following(after)].concat());
            rest = after;
        }
        let mut last = Vec::new();
        if let Some((first, after)) = rest.split_first() {
            last.push(self.first(first));
            match after.split_first().filter(|_| self.nullable.can_be_empty(first)) {
                Some((second, others)) => {
                    self.gaps.push(first.span);
                    last.push(self.first(second));
                    last.extend(self.following(others));
                }
                None => last.extend(self.following(after)),
            }
        }
        if branches.is_empty() {
            return last;
        }
        let branches = branches.into_iter().chain([last]).map(|items| Expr::sequence(items, span));
        vec![Expr::choice(branches.collect(), span)]
    }

    /// `a` for `a?`, and `a+` for `a*`.
    fn if_present(&self, expr: &Expr) -> Option<Expr> {
        let present = match &expr.kind {
            ExprKind::Optional(item) => (**item).clone(),
            ExprKind::Repeat { item, min: 0, .. } => repeated((**item).clone(), 1, None, expr.span),
            _ => return None,
        };
        (!self.nullable.can_be_empty(&present)).then_some(present)
    }

    /// An item that may have skipped text before its first token only.
    fn first(&mut self, expr: &Expr) -> Expr {
        let span = expr.span;
        match &expr.kind {
            ExprKind::Sequence(items) => Expr::sequence(self.leading(items, span), span),
            ExprKind::Choice(branches) => {
                Expr::choice(branches.iter().map(|it| self.first(it)).collect(), span)
            }
            ExprKind::Optional(item) => Expr::optional(self.first(item), span),
            ExprKind::Repeat { item, min, .. } if self.copied < MAX_COPIED => {
                self.copied += item.size();
                let all = Expr::sequence(
                    vec![self.first(item), Expr::star(self.glued(item), span)],
                    span,
                );
                if *min == 0 { Expr::optional(all, span) } else { all }
            }
            ExprKind::Repeat { .. } => {
                self.gaps.push(span);
                expr.clone()
            }
            _ => expr.clone(),
        }
    }

    fn following(&mut self, items: &[Expr]) -> Vec<Expr> {
        items.iter().map(|item| self.glued(item)).collect()
    }

    /// An item with nothing skipped before it or between its parts.
    fn glued(&mut self, expr: &Expr) -> Expr {
        let mut glued = expr.clone();
        self.glue(&mut glued);
        glued
    }

    fn glue(&mut self, expr: &mut Expr) {
        if !expr.children().is_empty() {
            return expr.children_mut().into_iter().for_each(|child| self.glue(child));
        }
        if !self.nullable.can_be_empty(expr) && !expr.is_test() {
            expr.kind = ExprKind::Adjacent(Box::new(expr.clone()));
        } else if let Some(&rule) = expr.used_name().and_then(|name| self.rules.get(name)) {
            // A variant glues all its items, which is right only if there is no gap between them.
            let is_single = |items: &[Expr]| {
                items.len() < 2 && items.iter().all(|it| it.find(&has_gap).is_none())
            };
            if rule.has_explicit_whitespace
                || rule.alternatives.iter().all(|it| is_single(&it.items))
            {
                self.wanted.insert(&rule.name.text);
                *expr = Expr::name(variant_name(&rule.name.text), expr.span);
            } else {
                self.gaps.push(expr.span);
            }
        }
    }
}

fn has_gap(expr: &Expr) -> bool {
    matches!(&expr.kind, ExprKind::Repeat { .. })
        || matches!(&expr.kind, ExprKind::Sequence(items) if items.len() > 1)
}
