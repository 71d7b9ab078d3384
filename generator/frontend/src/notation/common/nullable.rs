//! Which rules can be empty, while they are still known only by their names.

use crate::syntax::{Expr, ExprKind, Rule, RuleKind};
use std::collections::{HashMap, HashSet};

#[derive(Default)]
pub struct Nullable(HashSet<String>);

impl Nullable {
    /// Finds the rules that can be empty. Each is looked at again when one that it uses is found.
    pub fn new(rules: &[Rule]) -> Self {
        let mut users: HashMap<&str, Vec<&Rule>> = HashMap::new();
        for rule in rules {
            for item in rule.alternatives.iter().flat_map(|alternative| &alternative.items) {
                item.walk(&mut |expr| {
                    if let Some(name) = expr.used_name() {
                        users.entry(name).or_default().push(rule);
                    }
                });
            }
        }
        let mut found = Self::default();
        let mut pending: Vec<&Rule> = rules.iter().collect();
        while let Some(rule) = pending.pop() {
            let is_excepted =
                matches!(&rule.kind, RuleKind::Exception(it) if found.can_be_empty(it));
            let mut bodies = rule.alternatives.iter().map(|alternative| &alternative.items);
            if !is_excepted
                && bodies.any(|items| items.iter().all(|item| found.can_be_empty(item)))
                && found.0.insert(rule.name.text.clone())
            {
                pending.extend(users.get(rule.name.text.as_str()).into_iter().flatten());
            }
        }
        found
    }

    pub fn can_be_empty(&self, expr: &Expr) -> bool {
        match &expr.kind {
            ExprKind::Ref(_) => expr.used_name().is_some_and(|name| self.0.contains(name)),
            ExprKind::Literal { text, .. } => text.is_empty(),
            ExprKind::Class(_) | ExprKind::Pattern(_) => false,
            ExprKind::Sequence(parts) => parts.iter().all(|part| self.can_be_empty(part)),
            ExprKind::Choice(parts) => parts.iter().any(|part| self.can_be_empty(part)),
            ExprKind::Optional(_) | ExprKind::Lookahead { .. } | ExprKind::End => true,
            ExprKind::Adjacent(item) => self.can_be_empty(item),
            ExprKind::Repeat { item, min, .. } => *min == 0 || self.can_be_empty(item),
            ExprKind::List { item, kind, .. } => kind.may_be_empty() || self.can_be_empty(item),
        }
    }
}
