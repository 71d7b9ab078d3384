//! Finds out whether a rule embeds itself, which means that it derives itself with text on both
//! sides.
//!
//! If no rule does, the language is regular (Chomsky, 1959), and each strongly connected component
//! of rules recurses on one side only (Nederhof, 2000). `A ::= "(" A ")" | "x"` embeds itself. So
//! do `A ::= "(" B | "x"` and `B ::= A ")"` together, although each alone is linear.

use super::analysis::RuleSet;
use super::productions::{Cfg, RuleId, Symbol};
use crate::support::graph;

/// A strongly connected component of rules that recurses on at most one side.
pub struct LinearComponent {
    pub rules: Vec<RuleId>,
    /// The rules use one another at the start of their productions. Otherwise they do so at the
    /// end, or not at all.
    pub is_left_linear: bool,
}

impl Cfg {
    /// The components, each after those that it uses, or else a rule that embeds itself. The
    /// grammar must have no useless productions.
    pub fn linear_components(&self) -> Result<Vec<LinearComponent>, RuleId> {
        let with_text = self.with_text();
        let mut components = Vec::new();
        for rules in graph::components(&self.graph(&|body| body)) {
            let members: RuleSet = rules.iter().copied().collect();
            let mut has_text_before = false;
            let mut has_text_after = false;
            for body in rules.iter().flat_map(|&rule| self.bodies(rule)) {
                let body = without_empty_rules(body, &with_text);
                for (at, symbol) in body.iter().enumerate() {
                    if symbol.rule().is_some_and(|rule| members.contains(rule)) {
                        has_text_before |= at > 0;
                        has_text_after |= at + 1 < body.len();
                    }
                }
            }
            if has_text_before && has_text_after {
                return Err(members.iter().next().unwrap_or(rules[0]));
            }
            components.push(LinearComponent { rules, is_left_linear: has_text_after });
        }
        Ok(components)
    }

    /// The rules that derive more than the empty word.
    pub fn with_text(&self) -> RuleSet {
        let has_terminal =
            |&rule: &RuleId| self.bodies(rule).flatten().any(|symbol| symbol.terminal().is_some());
        graph::reachable(
            &graph::reversed(&self.graph(&|body| body)),
            self.rules.ids().filter(has_terminal),
        )
    }
}

/// A body without the rules that derive only the empty word.
pub fn without_empty_rules(body: &[Symbol], with_text: &RuleSet) -> Vec<Symbol> {
    body.iter()
        .copied()
        .filter(|symbol| symbol.rule().is_none_or(|rule| with_text.contains(rule)))
        .collect()
}
