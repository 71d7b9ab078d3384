//! Lowering repetitions and lists to left recursion, which an LR parser reads in constant stack.
//!
//! `a*` becomes `ε | a* a`. For counts, each item has one chain of rules `a{1} ::= a`,
//! `a{2} ::= a{1} a` and so on, which all its repetitions share: `a{2,3}` is `a{2} | a{3}`.

use super::origin::{Lowered, Origin, Repetition, Role};
use super::productions::{ProductionId, RuleId, Symbol};
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use naur_runtime::v1::Shape;
use std::collections::HashMap;

/// The most productions that counted repetitions may bring a grammar to.
const MAX_PRODUCTIONS: usize = 200_000;

#[derive(Clone, Copy, Eq, Hash, PartialEq)]
pub(super) struct Bounds {
    pub(super) item: Symbol,
    pub(super) separator: Option<Symbol>,
    /// A separator may follow the last item.
    pub(super) may_trail: bool,
    pub(super) min: u32,
    pub(super) max: Option<u32>,
    pub(super) is_lazy: bool,
}

#[derive(Default)]
pub(super) struct Repetitions {
    rules: HashMap<Bounds, RuleId>,
    /// For each item, the productions of exactly one, two, … of it.
    counted: HashMap<Symbol, Vec<ProductionId>>,
}

impl Repetitions {
    pub(super) fn rule(
        &mut self,
        bounds: Bounds,
        name: String,
        span: Span,
        lowered: &mut Lowered,
    ) -> Result<RuleId, Diagnostic> {
        if let Some(&rule) = self.rules.get(&bounds) {
            return Ok(rule);
        }
        let Bounds { item, separator, may_trail, min, max, .. } = bounds;
        let limit = MAX_PRODUCTIONS * lowered.limit_scale;
        if lowered.cfg.productions.len() + 2 * max.unwrap_or(min) as usize > limit {
            let message =
                format!("this repetition takes the grammar past the limit of {limit} productions");
            return Err(Diagnostic::error(span, message)
                .help("each count adds a production; `*` and `+` add two in all"));
        }
        let rule = lowered.add_rule(name.clone(), span, Role::Counted(item));
        let add = |lowered: &mut Lowered, symbols, shape| {
            lowered.add_helper(rule, symbols, Origin::Helper(shape))
        };
        let none = (min == 0).then(|| add(lowered, Vec::new(), Shape::NoItems));
        let mut trailing = None;
        let (first, next) = match (separator, max) {
            (Some(separator), _) if min == 0 => {
                let some = self.rule(
                    Bounds { min: 1, may_trail: false, ..bounds },
                    name.trim_start_matches("trailing_").replacen("list", "list1", 1),
                    span,
                    lowered,
                )?;
                add(lowered, vec![Symbol::Rule(some)], Shape::AllItems);
                let symbols = vec![Symbol::Rule(some), separator];
                trailing = may_trail.then(|| add(lowered, symbols, Shape::TrailingSeparator));
                let productions = &lowered.cfg.rules[some].productions;
                (Some(productions[0]), Some(productions[1]))
            }
            (Some(separator), _) => {
                let first = add(lowered, vec![item], Shape::FirstItem);
                (
                    Some(first),
                    Some(add(
                        lowered,
                        vec![Symbol::Rule(rule), separator, item],
                        Shape::SeparatedItem,
                    )),
                )
            }
            (None, None) if min < 2 => {
                let first = (min == 1).then(|| add(lowered, vec![item], Shape::FirstItem));
                (first, Some(add(lowered, vec![Symbol::Rule(rule), item], Shape::NextItem)))
            }
            (None, _) => {
                let counted = self.counted(item, max.unwrap_or(min), span, lowered);
                for &exactly in counted.iter().skip(min.max(1) as usize - 1) {
                    add(
                        lowered,
                        vec![Symbol::Rule(lowered.cfg.productions[exactly].rule)],
                        Shape::AllItems,
                    );
                }
                if max.is_none() {
                    add(lowered, vec![Symbol::Rule(rule), item], Shape::NextItem);
                }
                (counted.first().copied(), counted.get(1).copied())
            }
        };
        lowered.roles[rule] =
            Role::Repetition(Repetition { item, separator, min, max, none, first, next, trailing });
        self.rules.insert(bounds, rule);
        Ok(rule)
    }

    fn counted(
        &mut self,
        item: Symbol,
        most: u32,
        span: Span,
        lowered: &mut Lowered,
    ) -> &[ProductionId] {
        let counted = self.counted.entry(item).or_default();
        while counted.len() < most as usize {
            let name = format!("{}{{{}}}", lowered.cfg.name(item), counted.len() + 1);
            let rule = lowered.add_rule(name, span, Role::Counted(item));
            let (symbols, shape) = match counted.last() {
                Some(&fewer) => {
                    (vec![Symbol::Rule(lowered.cfg.productions[fewer].rule), item], Shape::NextItem)
                }
                None => (vec![item], Shape::FirstItem),
            };
            counted.push(lowered.add_helper(rule, symbols, Origin::Helper(shape)));
        }
        &counted[..most as usize]
    }
}
