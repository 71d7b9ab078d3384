//! Turns the rules for whitespace into skips.
//!
//! In REx, whitespace may be a syntax rule, and so may nest. A skip is regular, so such a rule is taken
//! apart. `Comment ::= '(:' ( Text | Comment )* ':)'` becomes a mode, which `'(:'` pushes and `':)'`
//! pops, and in which `Text` is skipped.

use crate::define_id;
use crate::expr::Name;
use crate::grammar::ModeId;
use crate::support::graph::{self, Graph};
use crate::support::id_set::IdSet;
use crate::support::index::Id;
use crate::syntax::{
    Alternative, Effect, Expr, ExprKind, Grammar, LexicalContext, Rule, RuleKind, Skip,
};
use std::collections::{HashMap, HashSet};

define_id!(
    /// A rule or, after all the rules, a token.
    SymbolId
);

struct Symbols {
    ids: HashMap<String, SymbolId>,
    uses: Graph<SymbolId>,
}

impl Symbols {
    fn new(grammar: &Grammar) -> Self {
        let names = grammar.defined_names().map(|name| name.text.clone());
        let mut symbols =
            Self { ids: names.zip((0..).map(SymbolId::new)).collect(), uses: Graph::default() };
        symbols.uses = bodies(grammar).map(|body| symbols.used_in(body)).collect();
        symbols
    }

    fn of(&self, expr: &Expr) -> Option<SymbolId> {
        self.ids.get(expr.used_name()?).copied()
    }

    fn used_in<'a>(&self, exprs: impl IntoIterator<Item = &'a Expr>) -> Vec<SymbolId> {
        let mut used = Vec::new();
        for expr in exprs {
            expr.walk(&mut |part| used.extend(self.of(part)));
        }
        used
    }
}

/// The expressions of each rule and token.
fn bodies(grammar: &Grammar) -> impl Iterator<Item = Vec<&Expr>> {
    let tokens = grammar.tokens.iter().map(|token| Vec::from_iter(token.expr()));
    grammar.rules.iter().map(|rule| rule.exprs().collect()).chain(tokens)
}

/// Gives the names of the rules that are more than whitespace.
pub(super) fn make_skips(grammar: &mut Grammar) -> HashSet<String> {
    let symbols = Symbols::new(grammar);
    let skipped_by = |skips: &[Skip]| {
        graph::reachable(&symbols.uses, symbols.used_in(skips.iter().map(|skip| &skip.body)))
    };
    let skipped = skipped_by(&grammar.skips);
    let rules = symbols.uses.ids().zip(&grammar.rules);
    let parts = rules.clone().filter(|(_, rule)| matches!(rule.kind, RuleKind::Core));
    let parts = graph::reachable(&symbols.uses, parts.map(|(id, _)| id));
    let roots = rules.map(|(id, _)| id).filter(|&id| !skipped.contains(id) && !parts.contains(id));
    let parsed = graph::reachable(
        &symbols.uses,
        roots.chain([SymbolId(0)]).filter(|_| !grammar.rules.is_empty()),
    );
    grammar.skips = Divider::new(grammar, &symbols).skips();

    // What only whitespace uses needs to be no token, and what has been taken apart is gone.
    let still_skipped = skipped_by(&grammar.skips);
    let id = |name: &Name| symbols.ids[&name.text];
    grammar.rules.retain(|rule| {
        let id = id(&rule.name);
        parsed.contains(id) || still_skipped.contains(id)
    });
    let parsed_names = grammar.rules.iter().filter(|rule| parsed.contains(id(&rule.name)));
    let parsed_names = parsed_names.map(|rule| rule.name.text.clone()).collect();
    for token in grammar.tokens.extract_if(.., |token| !parsed.contains(id(&token.name))) {
        let alternatives = token.expr().map(|body| Alternative::new(vec![body.clone()], body.span));
        grammar.rules.push(Rule {
            alternatives: Vec::from_iter(alternatives),
            kind: RuleKind::Core,
            ..Rule::new(token.name)
        });
    }
    parsed_names
}

struct Divider<'a> {
    grammar: &'a Grammar,
    symbols: &'a Symbols,
    /// What leads to recursion or to a lookahead. Neither can stand within a repetition of a skip.
    irregular: IdSet<SymbolId>,
    /// Each expression that is still to be skipped, with its mode.
    pending: Vec<(&'a Expr, Option<Name>)>,
    visited: HashSet<(SymbolId, Option<String>)>,
    modes: HashSet<String>,
    skips: Vec<Skip>,
}

impl<'a> Divider<'a> {
    fn new(grammar: &'a Grammar, symbols: &'a Symbols) -> Self {
        let has_test =
            |body: &Vec<&Expr>| body.iter().any(|item| item.find(&Expr::is_test).is_some());
        let tested = symbols.uses.ids().zip(bodies(grammar)).filter(|(_, body)| has_test(body));
        let roots = graph::cycles(&symbols.uses).into_iter().flatten().chain(tested.map(|it| it.0));
        let irregular = graph::reachable(&graph::reversed(&symbols.uses), roots);
        let pending = grammar.skips.iter().rev().map(|skip| (&skip.body, None)).collect();
        let (visited, modes, skips) = Default::default();
        Self { grammar, symbols, irregular, pending, visited, modes, skips }
    }

    fn skips(mut self) -> Vec<Skip> {
        while let Some((expr, mode)) = self.pending.pop() {
            let symbol = self.symbols.of(expr);
            let rule = symbol.and_then(|id| self.grammar.rules.get(id.index()));
            let is_irregular =
                self.symbols.used_in([expr]).into_iter().any(|id| self.irregular.contains(id));
            match (&expr.kind, symbol.zip(rule)) {
                (ExprKind::Choice(_) | ExprKind::Optional(_) | ExprKind::Repeat { .. }, _)
                    if is_irregular || mode.is_some() =>
                {
                    self.pending
                        .extend(expr.children().into_iter().rev().map(|it| (it, mode.clone())));
                }
                (_, Some((id, rule))) if is_irregular && matches!(rule.kind, RuleKind::Written) => {
                    if self.visited.insert((id, mode.clone().map(|mode| mode.text))) {
                        self.divide(rule, &mode);
                    }
                }
                _ => self.add(std::slice::from_ref(expr), &mode, None),
            }
        }
        self.skips
    }

    fn divide(&mut self, rule: &'a Rule, mode: &Option<Name>) {
        for (index, Alternative { items, .. }) in rule.alternatives.iter().enumerate() {
            let is_loop = |item: &Expr| {
                matches!(item.kind, ExprKind::Repeat { min: 0, .. })
                    && self
                        .symbols
                        .used_in([item])
                        .into_iter()
                        .any(|id| self.irregular.contains(id))
            };
            match items.iter().position(is_loop).filter(|&at| at > 0 && at + 1 < items.len()) {
                Some(at) => {
                    let is_unique = index == 0 && rule.name.text != ModeId::MAIN_NAME;
                    let number = if is_unique { String::new() } else { format!("_{}", index + 1) };
                    let inner = Name::new(format!("{}{number}", rule.name.text), rule.name.span);
                    self.add(&items[..at], mode, Some(Effect::Push(inner.clone())));
                    if self.modes.insert(inner.text.clone()) {
                        self.add(&items[at + 1..], &Some(inner.clone()), Some(Effect::Pop));
                        self.pending.push((&items[at], Some(inner)));
                    }
                }
                None if items.len() == 1 => self.pending.push((&items[0], mode.clone())),
                None => self.add(items, mode, None),
            }
        }
    }

    fn add(&mut self, items: &[Expr], mode: &Option<Name>, effect: Option<Effect>) {
        let Some(first) = items.first() else { return };
        let context =
            LexicalContext { modes: Vec::from_iter(mode.clone()), effects: Vec::from_iter(effect) };
        self.skips.push(Skip { context, ..Skip::new(Expr::sequence(items.to_vec(), first.span)) });
    }
}
