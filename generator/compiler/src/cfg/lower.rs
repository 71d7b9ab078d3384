//! From EBNF to plain productions. This is the only place where a grammar is lowered.
//!
//! Each operator and group becomes one helper rule, which all its equal uses share, so the result
//! is linear in the size of the grammar. For example, `s ::= ("a" t)* "b"?;` becomes
//!
//! ```text
//! s        ::= ("a" t)* "b"?
//! ("a" t)* ::= ε | ("a" t)* ("a" t)
//! ("a" t)  ::= "a" t
//! "b"?     ::= "b" | ε
//! ```

use super::exact::{self, Literals};
use super::operators::{self, Declared, MAX_SPREAD};
use super::origin::{Alternative, Item, Lowered, Origin, Role, Spelling};
use super::productions::{Precedence, Production, RuleId, Symbol, TerminalId};
use super::repetition::{Bounds, Repetitions};
use super::terminals::{Terminals, show};
use crate::diagnostic::{Diagnostic, Errors};
use crate::expr::ListKind;
use crate::expr::display::Show;
use crate::grammar::{self, Expr, ExprKind, Grammar, ModeId, ModeUse, RuleKind};

use crate::source::Span;
use crate::support::index::Id;
use naur_runtime::v1::Shape;
use std::collections::{BTreeMap, HashMap};

/// The most characters of an expression that name its helper rule.
const MAX_NAME: usize = 60;
const MAX_WARNINGS: usize = 10;

/// The productions of a grammar, over its terminals as they are written.
pub(super) fn lower(grammar: &Grammar) -> Result<(Lowered, Terminals<'_>), Diagnostic> {
    if let Some(condition) = grammar.condition_in_rules() {
        let message = "only a token or a skip can have a test, and `adjacent` is not supported";
        return Err(Diagnostic::error(condition.span, message));
    }
    let mut lowered = Lowered {
        limit_scale: grammar.limit_scale,
        modes: grammar.modes.clone(),
        start_modes: grammar
            .starts
            .iter()
            .map(|start| start.mode.unwrap_or(ModeUse { mode: ModeId::MAIN, span: Span::TOP }))
            .collect(),
        ..Lowered::default()
    };
    let terminals = Terminals::new(grammar, &mut lowered);
    for rule in grammar.rules.iter() {
        lowered.add_rule(rule.name.text.clone(), rule.name.span, Role::Token);
    }
    lowered.cfg.lr_type = grammar.table.lr_type;
    lowered.cfg.starts = grammar.starts.rules().collect();
    let mut lowering = Lowering {
        grammar,
        lowered,
        terminals,
        helpers: HashMap::new(),
        repetitions: Repetitions::default(),
        declared: Declared::default(),
    };
    for (id, rule) in grammar.rules.entries() {
        lowering.rule(id, rule)?;
    }
    operators::apply_precedence(&mut lowering.lowered, &lowering.declared);
    Ok((lowering.lowered, lowering.terminals))
}

impl Lowered {
    /// The productions of a grammar, and what a lexer must match for its terminals.
    pub fn new(grammar: &Grammar, literals: Literals) -> Result<Self, Errors> {
        let (mut lowered, terminals) = lower(grammar)?;
        if !grammar.conventions.rules_are_derived {
            lowered.warn_of_unproductive_rules();
        } else if !lowered.cfg.productive().contains(lowered.cfg.starts[0]) {
            lowered.warnings.push(Diagnostic::warning(Span::TOP, "the language is empty"));
        }
        lowered.is_exact = grammar.is_exact();
        if lowered.is_exact {
            exact::make_exact(&mut lowered, grammar.ignores_whitespace, literals);
        } else {
            terminals.define(&mut lowered)?;
        }
        Ok(lowered)
    }

    fn warn_of_unproductive_rules(&mut self) {
        let written = self.as_written(&self.cfg);
        let productive = written.productive();
        let reachable = written.reachable();
        let endless = reachable
            .iter()
            .filter(|&rule| self.roles[rule].is_written() && !productive.contains(rule));
        for id in endless.take(MAX_WARNINGS) {
            let rule = &self.cfg.rules[id];
            let consequence = if self.cfg.starts.contains(&id) {
                "the language is empty"
            } else {
                "no input matches it"
            };
            let warning = Diagnostic::warning(
                rule.span,
                format!("`{}` derives no word, so {consequence}", rule.name),
            );
            self.warnings
                .push(warning.help("every rule needs an alternative that ends its recursion"));
        }
    }
}

/// What makes two helper rules the same.
#[derive(Eq, Hash, PartialEq)]
enum Helper {
    Group(Vec<Vec<(Symbol, bool, Option<String>)>>),
    Tokens(Vec<TerminalId>),
    Optional(Symbol, Option<Precedence>),
}

/// Where an alternative gets its precedence.
#[derive(Clone, Copy, Eq, PartialEq)]
enum Rank {
    Stated(Option<Precedence>),
    OfLastToken,
}

struct Lowering<'a> {
    grammar: &'a Grammar,
    lowered: Lowered,
    terminals: Terminals<'a>,
    helpers: HashMap<Helper, RuleId>,
    repetitions: Repetitions,
    declared: Declared,
}

impl<'a> Lowering<'a> {
    fn rule(&mut self, id: RuleId, rule: &'a grammar::Rule) -> Result<(), Diagnostic> {
        let name = match &rule.kind {
            RuleKind::Written | RuleKind::Core | RuleKind::Prose => rule.name.text.clone(),
            RuleKind::Instance { template } => template.clone(),
            RuleKind::Exception => return self.leaf(id, rule, Spelling::at(rule.name.span)),
            RuleKind::SplitOperator { text } => {
                return self.leaf(id, rule, Spelling::of(&Expr::literal(text, rule.name.span)));
            }
        };
        let mut alternatives = BTreeMap::new();
        for index in by_preference(&rule.alternatives) {
            let written = &rule.alternatives[index];
            let rank = match written.precedence {
                Some(operator) => Rank::Stated(Some(self.terminals.precedence(operator))),
                None if written.preference.lacks_precedence => Rank::Stated(None),
                None => Rank::OfLastToken,
            };
            let alternative = self.alternative(&written.items, rank, written.span)?;
            self.add_productions(id, index, &alternative, rank);
            let (label, docs) = (written.label.clone(), written.docs.to_markdown());
            alternatives.insert(index, Alternative { label, docs, ..alternative });
        }
        let alternatives = alternatives.into_values().collect();

        self.lowered.roles[id] =
            Role::Written { name, docs: rule.docs.to_markdown(), alternatives };
        Ok(())
    }

    /// A rule that trees show as one token.
    fn leaf(
        &mut self,
        id: RuleId,
        rule: &'a grammar::Rule,
        spelling: Spelling,
    ) -> Result<(), Diagnostic> {
        let leaf = self.lowered.leaves.push((rule.name.text.clone(), spelling));
        for written in &rule.alternatives {
            let items = self.alternative(&written.items, Rank::OfLastToken, written.span)?.items;
            self.lowered.add_helper(
                id,
                items.iter().map(|item| item.symbol).collect(),
                Origin::Leaf(leaf),
            );
        }
        Ok(())
    }

    fn alternative(
        &mut self,
        exprs: &'a [Expr],
        rank: Rank,
        span: Span,
    ) -> Result<Alternative, Diagnostic> {
        let mut flat = Vec::new();
        for expr in exprs.iter() {
            flatten(expr, &mut flat);
        }
        let mut items: Vec<Item> = Vec::new();
        for (index, expr) in flat.iter().enumerate() {
            let symbol = match &expr.kind {
                // Leaving out a last optional ends the alternative, so it binds as that would:
                // this is how precedence settles `"if" … ("else" …)?`.
                ExprKind::Optional(item) if index + 1 == flat.len() => {
                    let precedence = self.precedence(rank, items.iter().map(|item| item.symbol));
                    self.optional(expr, item, precedence)?
                }
                _ => self.symbol(expr)?,
            };
            let is_fixed = match &expr.kind {
                ExprKind::Class(set) => set.as_single().is_some(),
                ExprKind::Literal { .. } => true,
                _ => self.grammar.split_literal(expr).is_some(),
            };
            items.push(Item { symbol, is_argument: !is_fixed, field: expr.field.clone() });
        }
        let words: Vec<_> = flat.iter().map(|expr| self.grammar.show(expr)).collect();
        let text = if words.is_empty() { "ε".to_owned() } else { words.join(" ") };
        Ok(Alternative { items, label: None, docs: String::new(), text, span })
    }

    /// One production, or one for each operator of a choice such as `("+" | "-")`: precedence
    /// sees only the tokens that stand in the production itself.
    fn add_productions(
        &mut self,
        rule: RuleId,
        index: usize,
        alternative: &Alternative,
        rank: Rank,
    ) {
        let mut bodies = vec![Vec::new()];
        for item in &alternative.items {
            match self
                .operators(item.symbol)
                .filter(|operators| bodies.len() * operators.len() <= MAX_SPREAD)
            {
                Some(operators) => {
                    let extended = |body: Vec<Symbol>| {
                        operators.iter().map(move |&operator| [&body[..], &[operator]].concat())
                    };
                    bodies = bodies.into_iter().flat_map(extended).collect();
                }
                None => {
                    for body in &mut bodies {
                        body.push(item.symbol);
                    }
                }
            }
        }
        for symbols in bodies {
            let precedence = self.precedence(rank, symbols.iter().copied());
            let id = self.lowered.cfg.add_production(Production {
                rule,
                symbols,
                precedence,
                span: alternative.span,
            });
            self.lowered.origins.push(Origin::Alternative(index));
            if rank != Rank::OfLastToken {
                self.declared.stated.insert(id);
            }
        }
    }

    /// The tokens of a choice of tokens, if any of them has a precedence.
    fn operators(&self, symbol: Symbol) -> Option<Vec<Symbol>> {
        let rule = symbol.rule().filter(|rule| rule.index() >= self.grammar.rules.len())?;
        let Role::Token = self.lowered.roles[rule] else { return None };
        if self.declared.names.contains(rule) {
            return None;
        }
        let tokens: Vec<_> = self.lowered.cfg.bodies(rule).map(|body| body[0]).collect();
        tokens
            .iter()
            .any(|&token| self.precedence(Rank::OfLastToken, [token].into_iter()).is_some())
            .then_some(tokens)
    }

    fn precedence(
        &self,
        rank: Rank,
        symbols: impl DoubleEndedIterator<Item = Symbol>,
    ) -> Option<Precedence> {
        match rank {
            Rank::Stated(precedence) => precedence,
            Rank::OfLastToken => {
                self.lowered.cfg.terminals[symbols.rev().find_map(Symbol::terminal)?].precedence
            }
        }
    }

    fn symbol(&mut self, expr: &'a Expr) -> Result<Symbol, Diagnostic> {
        if let Some(terminal) = self.terminals.of(expr, &mut self.lowered) {
            let mut tokens = vec![terminal];
            self.terminals.add_twins(std::slice::from_ref(expr), &mut tokens, &mut self.lowered);
            return Ok(if tokens.len() > 1 {
                self.one_of(tokens, expr)
            } else {
                Symbol::Terminal(terminal)
            });
        }
        let (item, separator, min, max) = match &expr.kind {
            ExprKind::Ref(grammar::Symbol::Rule(rule)) => return Ok(Symbol::Rule(*rule)),
            // Of these, only the empty literal is no terminal.
            ExprKind::Ref(_)
            | ExprKind::Literal { .. }
            | ExprKind::Class(_)
            | ExprKind::Pattern(_) => {
                return self.group(expr, &[&[]]);
            }
            ExprKind::Lookahead { .. } | ExprKind::End => return self.group(expr, &[&[]]),
            ExprKind::Adjacent(item) => return self.symbol(item),
            ExprKind::Sequence(parts) => return self.group(expr, &[parts]),
            ExprKind::Choice(choices) => return self.choice(expr, choices),
            ExprKind::Optional(item) => return self.optional(expr, item, None),
            ExprKind::Repeat { item, min, max } => (self.one_node(item)?, None, *min, *max),
            ExprKind::List { item, separator, kind } => (
                self.one_node(item)?,
                Some(self.one_node(separator)?),
                u32::from(!kind.may_be_empty()),
                None,
            ),
        };
        let may_trail = matches!(expr.kind, ExprKind::List { kind: ListKind::Trailing, .. });
        let bounds = Bounds { item, separator, may_trail, min, max };
        self.repetitions
            .rule(bounds, helper_name(expr, self.grammar), expr.span, &mut self.lowered)
            .map(Symbol::Rule)
    }

    /// A symbol that leaves exactly one node in a tree, as the operand of an operator must.
    fn one_node(&mut self, expr: &'a Expr) -> Result<Symbol, Diagnostic> {
        let is_operator = matches!(
            expr.kind,
            ExprKind::Optional(_) | ExprKind::Repeat { .. } | ExprKind::List { .. }
        );
        if is_operator || expr.field.is_some() {
            self.group(expr, &[std::slice::from_ref(expr)])
        } else {
            self.symbol(expr)
        }
    }

    fn choice(&mut self, expr: &'a Expr, choices: &'a [Expr]) -> Result<Symbol, Diagnostic> {
        let token = |choice: &'a Expr| {
            self.terminals.of(choice, &mut self.lowered).filter(|_| choice.field.is_none())
        };
        let Some(mut tokens) = choices.iter().map(token).collect::<Option<Vec<_>>>() else {
            return self.group(expr, &choices.iter().map(std::slice::from_ref).collect::<Vec<_>>());
        };
        self.terminals.add_twins(choices, &mut tokens, &mut self.lowered);
        Ok(self.one_of(tokens, expr))
    }

    fn one_of(&mut self, tokens: Vec<TerminalId>, expr: &Expr) -> Symbol {
        self.helper(Helper::Tokens(tokens.clone()), expr, |this, rule| {
            if tokens.first().is_some_and(|&name| this.terminals.is_plain_name(name, &this.lowered))
            {
                this.declared.names.insert(rule);
            }
            for token in tokens {
                this.lowered.add_helper(
                    rule,
                    vec![Symbol::Terminal(token)],
                    Origin::Helper(Shape::Pass),
                );
            }
            Role::Token
        })
    }

    fn group(&mut self, expr: &'a Expr, bodies: &[&'a [Expr]]) -> Result<Symbol, Diagnostic> {
        let span = |body: &[Expr]| if let [only] = body { only.span } else { expr.span };
        // A plain loop keeps the frames of the recursion few.
        let mut alternatives = Vec::new();
        for body in bodies {
            alternatives.push(self.alternative(body, Rank::OfLastToken, span(body))?);
        }
        let key = |item: &Item| {
            (item.symbol, item.is_argument, item.field.as_ref().map(|field| field.text.clone()))
        };
        let key: Vec<_> = alternatives
            .iter()
            .map(|alternative| alternative.items.iter().map(key).collect())
            .collect();
        Ok(self.helper(Helper::Group(key), expr, |this, rule| {
            for (index, alternative) in alternatives.iter().enumerate() {
                this.add_productions(rule, index, alternative, Rank::OfLastToken);
            }
            Role::Group(alternatives)
        }))
    }

    fn optional(
        &mut self,
        expr: &'a Expr,
        item: &'a Expr,
        precedence: Option<Precedence>,
    ) -> Result<Symbol, Diagnostic> {
        let item = self.one_node(item)?;
        Ok(self.helper(Helper::Optional(item, precedence), expr, |this, rule| {
            this.lowered.add_helper(rule, vec![item], Origin::Helper(Shape::Pass));
            let absent = this.lowered.add_helper(rule, Vec::new(), Origin::Helper(Shape::Absent));
            this.lowered.cfg.productions[absent].precedence = precedence;
            Role::Optional(item)
        }))
    }

    fn helper(
        &mut self,
        key: Helper,
        expr: &Expr,
        fill: impl FnOnce(&mut Self, RuleId) -> Role,
    ) -> Symbol {
        if let Some(&rule) = self.helpers.get(&key) {
            return Symbol::Rule(rule);
        }
        let rule = self.lowered.add_rule(
            helper_name(expr, self.grammar),
            expr.span,
            Role::Group(Vec::new()),
        );
        self.lowered.roles[rule] = fill(self, rule);
        self.helpers.insert(key, rule);
        Symbol::Rule(rule)
    }
}

/// The indices of the alternatives, in the order that their productions must have: of several
/// trees, the one with the earliest production is chosen. Those with a `%dprec` trade places among
/// themselves, so that the highest comes first.
fn by_preference(alternatives: &[grammar::Alternative]) -> Vec<usize> {
    let weight = |index: usize| alternatives[index].preference.weight;
    let mut order: Vec<_> = (0..alternatives.len()).collect();
    let places: Vec<_> = order.iter().copied().filter(|&index| weight(index).is_some()).collect();
    let mut weighted = places.clone();
    weighted.sort_by_key(|&index| std::cmp::Reverse(weight(index)));
    for (place, index) in places.into_iter().zip(weighted) {
        order[place] = index;
    }
    order
}

/// Brackets that only group a sequence, and empty words, are no items.
fn flatten<'a>(expr: &'a Expr, flat: &mut Vec<&'a Expr>) {
    match &expr.kind {
        ExprKind::Sequence(parts) if expr.field.is_none() => {
            for part in parts {
                flatten(part, flat);
            }
        }
        ExprKind::Literal { text, .. } if text.is_empty() => {}
        _ => flat.push(expr),
    }
}

fn helper_name(expr: &Expr, grammar: &Grammar) -> String {
    let name = show(expr, grammar);
    match name.char_indices().nth(MAX_NAME) {
        Some((cut, _)) => format!("{}…", &name[..cut]),
        None => name,
    }
}
