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

use super::analysis::RuleSet;
use super::conditions::{self, Spread};
use super::exact::{self, Literals};
use super::flatten::Flat;
use super::guarding::Guarding;
use super::guards::{Condition, Guard};
use super::operators::{self, Declared, MAX_SPREAD};
use super::orders;
use super::origin::{Alternative, Item, Lowered, Origin, Role, Spanned, Spelling};
use super::productions::{Precedence, Production, RuleId, Symbol};
use super::repetition::{Bounds, Repetitions};
use super::terminals::{Terminals, show};
use crate::diagnostic::{Diagnostic, Errors};
use crate::expr::ListKind;
use crate::expr::display::Show;
use crate::grammar::dependencies::Dependencies;
use crate::grammar::{self, Expr, ExprKind, Grammar, ModeId, ModeUse, RuleKind};

use crate::source::Span;
use crate::support::index::Id;
use crate::support::sorted::sort_by_key;
use naur_runtime::v1::Shape;
use std::collections::{BTreeMap, HashMap};

/// The most characters of an expression that name its helper rule.
const MAX_NAME: usize = 60;
const MAX_WARNINGS: usize = 10;

/// The productions of a grammar, over its terminals as they are written.
pub(super) fn lower(grammar: &Grammar) -> Result<(Lowered, Terminals<'_>), Diagnostic> {
    let mut lowered = Lowered {
        limit_scale: grammar.limit_scale,
        is_ordered: grammar.is_ordered,
        can_declare_levels: grammar.conventions.has_levels,
        has_ordered_tokens: grammar.has_ordered_tokens,
        core_rules: grammar
            .rules
            .ids()
            .filter(|&id| grammar.rules[id].kind == RuleKind::Core)
            .collect(),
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
        guarding: Guarding::new(grammar),
    };
    let fragments = fragments(grammar);
    for (id, rule) in grammar.rules.entries().filter(|&(id, _)| !fragments.contains(id)) {
        lowering.rule(id, rule)?;
    }
    if grammar.is_ordered {
        orders::rank_operators(grammar, &mut lowering.lowered)?;
    }
    lowering.guarding.replace_stand_ins(&mut lowering.lowered);
    operators::apply_precedence(&mut lowering.lowered, &lowering.declared);
    Ok((lowering.lowered, lowering.terminals))
}

/// The rules of an ordered grammar that only tokens are made of. They get no productions, because
/// every literal in a production of such a grammar is a token.
fn fragments(grammar: &Grammar) -> RuleSet {
    if !grammar.is_ordered {
        return RuleSet::default();
    }
    let dependencies = Dependencies::new(grammar);
    dependencies.token_parts().difference(&dependencies.outside_tokens(grammar))
}

impl Lowered {
    /// The productions of a grammar, and what a lexer must match for its terminals.
    pub fn new(grammar: &Grammar, literals: Literals) -> Result<Self, Errors> {
        Self::with_spread(grammar, literals, Spread::FirstFew)
    }

    pub fn with_spread(
        grammar: &Grammar,
        literals: Literals,
        spread: Spread,
    ) -> Result<Self, Errors> {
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
        conditions::apply(&mut lowered, spread)?;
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
    Group(Vec<(Vec<ItemKey>, GuardKey)>),
    Tokens(Vec<Symbol>),
    Optional { item: Symbol, precedence: Option<Precedence>, is_lazy: bool },
    StandIn(Symbol, GuardKey),
}

type ItemKey = (Symbol, bool, Option<String>, Spanned);
type GuardKey = Vec<(usize, Condition)>;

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
    guarding: Guarding<'a>,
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
            let (alternative, guards) = self.alternative(&written.items, rank, written.span)?;
            self.add_productions(id, index, &alternative, &guards, rank);
            let (label, docs) = (written.label.clone(), written.docs.to_markdown());
            let action = written.action.clone();
            alternatives.insert(index, Alternative { label, action, docs, ..alternative });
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
            let (Alternative { items, .. }, _) =
                self.alternative(&written.items, Rank::OfLastToken, written.span)?;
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
    ) -> Result<(Alternative, Vec<Guard>), Diagnostic> {
        let flat = Flat::new(exprs);
        let mut items: Vec<Item> = Vec::new();
        for (index, expr) in flat.items.iter().enumerate() {
            let symbol = match &expr.kind {
                // Leaving out a last optional ends the alternative, so it binds as that would:
                // this is how precedence settles `"if" … ("else" …)?`.
                ExprKind::Optional(item) if index + 1 == flat.items.len() => {
                    let precedence = self.precedence(rank, items.iter().map(|item| item.symbol));
                    self.optional(expr, item, precedence)?
                }
                _ => self.symbol(expr)?,
            };
            let is_fixed_literal = match &expr.kind {
                ExprKind::Class(set) => set.as_single().is_some(),
                ExprKind::Literal { .. } => true,
                _ => self.grammar.split_literal(expr).is_some(),
            };
            let spanned = Spanned { whole: expr.is_spanned, each: has_spanned_operand(expr) };
            items.push(Item { symbol, is_fixed_literal, field: expr.field.clone(), spanned });
        }
        let guards = self.guarding.guards(&flat, &mut self.terminals, &mut self.lowered)?;
        let shown = if guards.is_empty() { flat.items } else { exprs.iter().collect() };
        let words: Vec<_> = shown.iter().map(|expr| self.grammar.show(expr)).collect();
        let text = if words.is_empty() { "ε".to_owned() } else { words.join(" ") };
        Ok((
            Alternative { items, label: None, action: None, docs: String::new(), text, span },
            guards,
        ))
    }

    /// One production, or one for each operator of a choice such as `("+" | "-")`: precedence
    /// sees only the tokens that stand in the production itself.
    fn add_productions(
        &mut self,
        rule: RuleId,
        index: usize,
        alternative: &Alternative,
        guards: &[Guard],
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
            self.lowered.guards.set(id, guards.to_vec());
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
                let last = symbols.rev().find_map(|symbol| self.guarding.item(symbol).terminal());
                self.lowered.cfg.terminals[last?].precedence
            }
        }
    }

    /// It is on the stack twice for each level of brackets, so its frame must stay small.
    fn symbol(&mut self, expr: &'a Expr) -> Result<Symbol, Diagnostic> {
        if let Some(symbol) = self.terminal_with_twins(expr) {
            return Ok(symbol);
        }
        match &expr.kind {
            ExprKind::Ref(grammar::Symbol::Rule(rule)) => Ok(Symbol::Rule(*rule)),
            // Of these, only the empty literal is no terminal.
            ExprKind::Ref(_)
            | ExprKind::Literal { .. }
            | ExprKind::Class(_)
            | ExprKind::Pattern(_) => self.group(expr, &[&[]]),
            ExprKind::Lookahead { .. } | ExprKind::End | ExprKind::Adjacent(_) => {
                self.sequence(expr, std::slice::from_ref(expr))
            }
            ExprKind::Sequence(parts) => self.sequence(expr, parts),
            ExprKind::Choice(choices) => self.choice(expr, choices),
            ExprKind::Optional(item) => self.optional(expr, item, None),
            ExprKind::Repeat { item, min, max } => self.repetition(expr, item, None, *min, *max),
            ExprKind::List { item, separator, kind } => {
                self.repetition(expr, item, Some(separator), u32::from(!kind.may_be_empty()), None)
            }
        }
    }

    fn terminal_with_twins(&mut self, expr: &'a Expr) -> Option<Symbol> {
        let terminal = self.terminals.of(expr, &mut self.lowered)?;
        let mut tokens = vec![terminal];
        self.terminals.add_twins(std::slice::from_ref(expr), &mut tokens, &mut self.lowered);
        Some(if tokens.len() > 1 {
            self.one_of(tokens.into_iter().map(Symbol::Terminal).collect(), expr)
        } else {
            Symbol::Terminal(terminal)
        })
    }

    fn repetition(
        &mut self,
        expr: &'a Expr,
        item: &'a Expr,
        separator: Option<&'a Expr>,
        min: u32,
        max: Option<u32>,
    ) -> Result<Symbol, Diagnostic> {
        let item = self.one_node(item)?;
        let separator = separator.map(|separator| self.one_node(separator)).transpose()?;
        let may_trail = matches!(expr.kind, ExprKind::List { kind: ListKind::Trailing, .. });
        let bounds = Bounds { item, separator, may_trail, min, max, is_lazy: expr.is_lazy };
        let name = helper_name(expr, self.grammar);
        let rule = self.repetitions.rule(bounds, name, expr.span, &mut self.lowered)?;
        if expr.is_lazy {
            orders::mark_lazy(rule, &mut self.lowered.cfg);
        }
        Ok(Symbol::Rule(rule))
    }

    /// A symbol that leaves exactly one node in a tree, as the operand of an operator must.
    fn one_node(&mut self, expr: &'a Expr) -> Result<Symbol, Diagnostic> {
        if needs_group(expr) {
            self.group(expr, &[std::slice::from_ref(expr)])
        } else {
            self.symbol(expr)
        }
    }

    /// A group, unless it is only one item with conditions around it.
    fn sequence(&mut self, expr: &'a Expr, parts: &'a [Expr]) -> Result<Symbol, Diagnostic> {
        let flat = Flat::new(parts);
        let Some(item) = flat.guarded_item().filter(|item| !needs_group(item)) else {
            return self.group(expr, &[parts]);
        };
        let item = self.symbol(item)?;
        let guards = self.guarding.guards(&flat, &mut self.terminals, &mut self.lowered)?;
        Ok(self.helper(Helper::StandIn(item, guard_key(&guards)), expr, |this, rule| {
            this.guarding.add_stand_in(rule, item, guards);
            Role::Group(Vec::new())
        }))
    }

    fn choice(&mut self, expr: &'a Expr, choices: &'a [Expr]) -> Result<Symbol, Diagnostic> {
        let guarded_item = |choice| Flat::new(std::slice::from_ref(choice)).guarded_item();
        let token = |choice: &'a Expr| {
            let item = guarded_item(choice).unwrap_or(choice);
            let has_value = matches!(item.symbol(), Some(grammar::Symbol::Token(token)) if self.grammar.tokens[token].value_type.is_some());
            self.terminals
                .of(item, &mut self.lowered)
                .filter(|_| !item.is_annotated() && !has_value)
        };
        let Some(mut tokens) = choices.iter().map(token).collect::<Option<Vec<_>>>() else {
            return self.group(expr, &choices.iter().map(std::slice::from_ref).collect::<Vec<_>>());
        };
        let tokens = if choices.iter().any(|choice| guarded_item(choice).is_some()) {
            choices.iter().map(|choice| self.symbol(choice)).collect::<Result<_, _>>()?
        } else {
            self.terminals.add_twins(choices, &mut tokens, &mut self.lowered);
            tokens.into_iter().map(Symbol::Terminal).collect()
        };
        Ok(self.one_of(tokens, expr))
    }

    fn one_of(&mut self, tokens: Vec<Symbol>, expr: &Expr) -> Symbol {
        self.helper(Helper::Tokens(tokens.clone()), expr, |this, rule| {
            let first = tokens.first().and_then(|token| token.terminal());
            if first.is_some_and(|name| this.terminals.is_plain_name(name, &this.lowered)) {
                this.declared.names.insert(rule);
            }
            for token in tokens {
                this.lowered.add_helper(rule, vec![token], Origin::Helper(Shape::Pass));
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
            let field = item.field.as_ref().map(|field| field.text.clone());
            (item.symbol, item.is_fixed_literal, field, item.spanned)
        };
        let key: Vec<_> = alternatives
            .iter()
            .map(|(it, guards)| (it.items.iter().map(key).collect(), guard_key(guards)))
            .collect();
        Ok(self.helper(Helper::Group(key), expr, |this, rule| {
            for (index, (alternative, guards)) in alternatives.iter().enumerate() {
                this.add_productions(rule, index, alternative, guards, Rank::OfLastToken);
            }
            Role::Group(alternatives.into_iter().map(|(alternative, _)| alternative).collect())
        }))
    }

    fn optional(
        &mut self,
        expr: &'a Expr,
        item: &'a Expr,
        precedence: Option<Precedence>,
    ) -> Result<Symbol, Diagnostic> {
        let item = self.one_node(item)?;
        let is_lazy = expr.is_lazy;
        Ok(self.helper(Helper::Optional { item, precedence, is_lazy }, expr, |this, rule| {
            this.lowered.add_helper(rule, vec![item], Origin::Helper(Shape::Pass));
            let absent = this.lowered.add_helper(rule, Vec::new(), Origin::Helper(Shape::Absent));
            this.lowered.cfg.productions[absent].precedence = precedence;
            if is_lazy {
                orders::mark_lazy(rule, &mut this.lowered.cfg);
            }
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
    sort_by_key(&mut weighted, |&index| std::cmp::Reverse(weight(index)));
    for (place, index) in places.into_iter().zip(weighted) {
        order[place] = index;
    }
    order
}

/// An operand of an operator must leave exactly one node, which these do not.
fn needs_group(expr: &Expr) -> bool {
    let is_operator = matches!(
        expr.kind,
        ExprKind::Optional(_) | ExprKind::Repeat { .. } | ExprKind::List { .. }
    );
    is_operator || expr.field.is_some()
}

/// Whether it is like `spanned<x>*`. An operand that becomes a group is spanned within that group.
fn has_spanned_operand(expr: &Expr) -> bool {
    let (ExprKind::Optional(operand)
    | ExprKind::Repeat { item: operand, .. }
    | ExprKind::List { item: operand, .. }) = &expr.kind
    else {
        return false;
    };
    let operand = Flat::new(std::slice::from_ref(operand)).guarded_item().unwrap_or(operand);
    operand.is_spanned && !needs_group(operand)
}

/// What makes two lists of guards the same.
fn guard_key(guards: &[Guard]) -> GuardKey {
    guards.iter().map(|guard| (guard.position, guard.condition)).collect()
}

fn helper_name(expr: &Expr, grammar: &Grammar) -> String {
    let name = show(expr, grammar);
    match name.char_indices().nth(MAX_NAME) {
        Some((cut, _)) => format!("{}…", &name[..cut]),
        None => name,
    }
}
