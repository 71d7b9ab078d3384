//! Replaces each name by the index of its rule or token.
//!
//! Each distinct use of a rule with parameters, such as `pair<key, "=">`, becomes a rule of its
//! own, called an *instance*. Binding an instance's body may ask for further instances, so they
//! wait in a queue.

use crate::diagnostic::{Cause, Diagnostic};
use crate::expr::display::Show;
use crate::expr::{ADJACENT, ListKind, MAX_NESTING, Name, SPANNED, too_deep};
use crate::grammar::dependencies::Dependencies;
use crate::grammar::{
    Alternative, Effect, Expr, ExprKind, Grammar, LexicalContext, Operator, OperatorId,
    OperatorKind, Rule, RuleId, RuleKind, Skip, Start, Starts, Symbol, Token, TokenBody,
};
use crate::source::Span;
use crate::support::id_set::IdSet;
use crate::support::index::IdVec;
use crate::syntax::{self, Atom, Reference};
use std::collections::{HashMap, HashSet, VecDeque};

/// The most instances that a grammar may have.
const MAX_INSTANCES: usize = 10_000;
/// The most bytes that the name of an instance may take.
const MAX_SPELLING: usize = 2_000;
/// The most items that all instances may hold together.
const MAX_ITEMS: usize = 1_000_000;

/// A grammar whose names are bound, but whose exceptions are still to be worked out.
pub(super) struct Bound {
    pub(super) grammar: Grammar,
    /// For each rule that stands for `a - b`, the `b`. The rule's alternative is the `a`.
    pub(super) exceptions: Vec<(RuleId, Expr)>,
    /// Each variant of a rule, with that rule. A rule counts as used if its variant is.
    variants: Vec<(RuleId, RuleId)>,
    /// The rules that allow no skipped text between their items.
    pub(super) explicit_rules: IdSet<RuleId>,
}

impl Bound {
    pub(super) fn dependencies(&self) -> Dependencies {
        let mut dependencies = Dependencies::new(&self.grammar);
        for (rule, excepted) in &self.exceptions {
            dependencies.add(Symbol::Rule(*rule), excepted);
        }
        for &(variant, rule) in &self.variants {
            dependencies.add(Symbol::Rule(variant), &Expr::rule(rule, Span::TOP));
        }
        dependencies
    }
}

/// Binds a grammar that has passed the checks of names and precedence. If it declares no start
/// rule, the result starts from its first rule.
pub(super) fn bind(
    written: &syntax::Grammar,
    limit_scale: usize,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Bound, Diagnostic> {
    let (templates, rules): (Vec<_>, Vec<_>) =
        written.rules.iter().partition(|rule| !rule.parameters.is_empty());
    if rules.is_empty() {
        return Err(Diagnostic::error(Span::TOP, "the grammar has no rule to start from")
            .because(Cause::NoRules));
    }
    let mut binder = Binder::new(written, &rules, &templates, limit_scale);
    binder.precedence(&written.precedence);
    binder.starts(&written.starts);

    let mut exceptions = Vec::new();
    let mut variants = Vec::new();
    let mut explicit_rules = IdSet::default();
    for (id, rule) in binder.grammar.rules.ids().zip(rules) {
        binder.grammar.rules[id].alternatives = binder.alternatives(rule, &[])?;
        if rule.has_explicit_whitespace {
            explicit_rules.insert(id);
        }
        if let syntax::RuleKind::Variant { of } = &rule.kind
            && let Some(&Symbol::Rule(original)) = binder.symbols.get(of.as_str())
        {
            variants.push((id, original));
        }
        if let syntax::RuleKind::Exception(excepted) = &rule.kind {
            exceptions.push((id, binder.body(excepted, &[])?));
        }
    }
    for (id, token) in binder.grammar.tokens.ids().zip(&written.tokens) {
        binder.grammar.tokens[id].context =
            LexicalContext { tier: token.tier, ..binder.context(&token.context) };
        binder.grammar.tokens[id].body = match &token.body {
            syntax::TokenBody::Defined(body) => TokenBody::Defined(binder.body(body, &[])?),
            syntax::TokenBody::Declared | syntax::TokenBody::Alias(_) => TokenBody::Undefined,
            syntax::TokenBody::External => TokenBody::External,
        };
    }
    for skip in &written.skips {
        let body = binder.body(&skip.body, &[])?;
        let context = binder.context(&skip.context);
        binder.grammar.skips.push(Skip { name: skip.name.clone(), body, context });
    }

    let mut used = HashSet::new();
    while let Some(Instance { id, template, arguments }) = binder.pending.pop_front() {
        used.insert(&template.name.text);
        let bindings: Vec<_> = template.parameters.iter().zip(arguments).collect();
        binder.grammar.rules[id].alternatives = binder.alternatives(template, &bindings)?;
        if let syntax::RuleKind::Exception(excepted) = &template.kind {
            binder.grammar.rules[id].kind = RuleKind::Exception;
            exceptions.push((id, binder.body(excepted, &bindings)?));
        }
    }
    let written_templates =
        templates.iter().filter(|template| matches!(template.kind, syntax::RuleKind::Written));
    for name in written_templates.map(|template| &template.name) {
        if !used.contains(&name.text) {
            warnings.push(Diagnostic::warning(name.span, format!("`{}` is never used", name.text)));
        }
    }
    Ok(Bound { grammar: binder.grammar, exceptions, variants, explicit_rules })
}

/// Each parameter of the rule being bound, with its argument.
type Bindings<'a> = [(&'a Name, Expr)];

/// An instance whose body is not bound yet.
struct Instance<'a> {
    id: RuleId,
    template: &'a syntax::Rule,
    arguments: Vec<Expr>,
}

struct Binder<'a> {
    grammar: Grammar,
    symbols: HashMap<&'a str, Symbol>,
    templates: HashMap<&'a str, &'a syntax::Rule>,
    operators: HashMap<&'a Atom, OperatorId>,
    /// Uses that are written alike share one instance.
    instances: HashMap<String, RuleId>,
    pending: VecDeque<Instance<'a>>,
    /// How many items the instances hold so far.
    items: usize,
}

impl<'a> Binder<'a> {
    /// Gives each rule and token its index, and leaves its body for later.
    fn new(
        written: &'a syntax::Grammar,
        rules: &[&'a syntax::Rule],
        templates: &[&'a syntax::Rule],
        limit_scale: usize,
    ) -> Self {
        let mut symbols = HashMap::new();
        let mut declared_rules = IdVec::default();
        for rule in rules {
            let kind = match &rule.kind {
                syntax::RuleKind::Variant { of } => RuleKind::Instance { template: of.clone() },
                syntax::RuleKind::Written => RuleKind::Written,
                syntax::RuleKind::Core => RuleKind::Core,
                syntax::RuleKind::Prose => RuleKind::Prose,
                syntax::RuleKind::Exception(_) => RuleKind::Exception,
            };
            let name = rule.name.clone();
            let declared = Rule {
                display: rule.display.clone(),
                docs: rule.docs.clone(),
                kind,
                ..Rule::new(name, Vec::new())
            };
            symbols.insert(rule.name.text.as_str(), Symbol::Rule(declared_rules.push(declared)));
        }
        let mut grammar = Grammar {
            ignores_whitespace: written.ignores_whitespace,
            is_ordered: written.is_ordered,
            has_ordered_tokens: written.is_ordered || written.has_ordered_tokens,
            has_ordered_choices: written.is_ordered || written.has_ordered_choices,
            semantics: written.semantics.clone(),
            table: written.table.clone(),
            conventions: written.conventions,
            limit_scale,
            ..Grammar::of_rules(declared_rules, RuleId(0))
        };
        for token in &written.tokens {
            let id = grammar.tokens.push(Token {
                display: token.display.clone(),
                value_type: token.value_type.clone(),
                docs: token.docs.clone(),
                ..Token::new(token.name.clone(), TokenBody::Undefined)
            });
            symbols.insert(&token.name.text, Symbol::Token(id));
        }
        Self {
            grammar,
            symbols,
            templates: templates.iter().map(|&rule| (rule.name.text.as_str(), rule)).collect(),
            operators: HashMap::new(),
            instances: HashMap::new(),
            pending: VecDeque::new(),
            items: 0,
        }
    }

    fn precedence(&mut self, levels: &'a [syntax::PrecedenceLevel]) {
        for declared in levels {
            let level = self.grammar.levels.push(declared.associativity);
            for member in &declared.members {
                let kind = match member.atom.clone() {
                    Atom::Literal { text, any_case } => OperatorKind::Literal { text, any_case },
                    Atom::Name(name) => match self.symbols.get(name.as_str()) {
                        Some(&Symbol::Token(token)) => OperatorKind::Token(token),
                        _ => OperatorKind::Placeholder(name),
                    },
                };
                let id = self.grammar.operators.push(Operator { kind, level, span: member.span });
                self.operators.insert(&member.atom, id);
            }
        }
    }

    fn starts(&mut self, names: &[Name]) {
        let mut starts = names.iter().map(|name| match self.symbols[name.text.as_str()] {
            Symbol::Rule(rule) => Start::new(rule, name.span),
            Symbol::Token(_) => unreachable!("a token was refused as a start rule"),
        });
        if let Some(main) = starts.next() {
            self.grammar.starts = Starts { main, others: starts.collect() };
        }
    }

    fn context(&mut self, context: &syntax::LexicalContext) -> LexicalContext {
        LexicalContext {
            modes: context.modes.iter().map(|name| self.grammar.use_mode(name)).collect(),
            effects: context.effects.iter().map(|effect| self.effect(effect)).collect(),
            ..LexicalContext::default()
        }
    }

    fn effect(&mut self, effect: &syntax::Effect) -> Effect {
        match effect {
            syntax::Effect::Push(name) => Effect::Push(self.grammar.use_mode(name)),
            syntax::Effect::Switch(name) => Effect::Switch(self.grammar.use_mode(name)),
            syntax::Effect::Pop => Effect::Pop,
            syntax::Effect::Retype(name) => match self.symbols[name.text.as_str()] {
                Symbol::Token(token) => Effect::Retype(token),
                Symbol::Rule(_) => unreachable!("a rule was refused as a type"),
            },
            syntax::Effect::More => Effect::More,
            syntax::Effect::Finish(function) => Effect::Finish(function.clone()),
        }
    }

    fn alternatives(
        &mut self,
        rule: &syntax::Rule,
        bindings: &Bindings,
    ) -> Result<Vec<Alternative>, Diagnostic> {
        let mut alternatives = Vec::new();
        for written in &rule.alternatives {
            let items = written.items.iter().map(|item| self.body(item, bindings));
            alternatives.push(Alternative {
                items: items.collect::<Result<_, _>>()?,
                label: written.label.clone(),
                action: written.action.clone(),
                precedence: written
                    .precedence
                    .as_ref()
                    .map(|operand| self.operators[&operand.atom]),
                preference: written.preference,
                docs: written.docs.clone(),
                span: written.span,
            });
        }
        Ok(alternatives)
    }

    /// An outermost expression. Arguments may have made it deeper than it was written.
    fn body(&mut self, written: &syntax::Expr, bindings: &Bindings) -> Result<Expr, Diagnostic> {
        let body = self.expr(written, bindings).map_err(|error| *error)?;
        if body.nesting() > MAX_NESTING { Err(too_deep(body.span)) } else { Ok(body) }
    }

    fn expr(&mut self, written: &syntax::Expr, bindings: &Bindings) -> Binding<Expr> {
        if !bindings.is_empty() {
            self.items += 1;
        }
        let kind = match &written.kind {
            syntax::ExprKind::Ref(target) => return self.reference(target, written, bindings),
            syntax::ExprKind::Literal { text, any_case } => {
                ExprKind::Literal { text: text.clone(), any_case: *any_case }
            }
            syntax::ExprKind::Class(set) => ExprKind::Class(set.clone()),
            syntax::ExprKind::Pattern(pattern) => ExprKind::Pattern(pattern.clone()),
            syntax::ExprKind::Sequence(parts) => ExprKind::Sequence(self.exprs(parts, bindings)?),
            syntax::ExprKind::Choice(parts) => ExprKind::Choice(self.exprs(parts, bindings)?),
            syntax::ExprKind::Optional(item) => ExprKind::Optional(self.boxed(item, bindings)?),
            syntax::ExprKind::Repeat { item, min, max } => {
                ExprKind::Repeat { item: self.boxed(item, bindings)?, min: *min, max: *max }
            }
            syntax::ExprKind::List { item, separator, kind } => ExprKind::List {
                item: self.boxed(item, bindings)?,
                separator: self.boxed(separator, bindings)?,
                kind: *kind,
            },
            syntax::ExprKind::Lookahead { is_negated, operand } => ExprKind::Lookahead {
                is_negated: *is_negated,
                operand: self.boxed(operand, bindings)?,
            },
            syntax::ExprKind::End => ExprKind::End,
            syntax::ExprKind::Adjacent(item) => ExprKind::Adjacent(self.boxed(item, bindings)?),
        };
        let mut expr = Expr {
            field: written.field.clone(),
            is_lazy: written.is_lazy,
            ..Expr::new(kind, written.span)
        };
        span_choice_of_tokens(&mut expr);
        Ok(expr)
    }

    fn boxed(&mut self, written: &syntax::Expr, bindings: &Bindings) -> Binding<Box<Expr>> {
        self.expr(written, bindings).map(Box::new)
    }

    fn exprs(&mut self, written: &[syntax::Expr], bindings: &Bindings) -> Binding<Vec<Expr>> {
        let mut exprs = Vec::with_capacity(written.len());
        for expr in written {
            exprs.push(self.expr(expr, bindings)?);
        }
        Ok(exprs)
    }

    fn reference(
        &mut self,
        target: &Reference,
        written: &syntax::Expr,
        bindings: &Bindings,
    ) -> Binding<Expr> {
        let span = written.span;
        let expr = match target {
            Reference::Unquoted(text) => Expr::literal(text, span),
            Reference::Name { name, arguments } if !arguments.is_empty() => {
                let arguments = self.exprs(arguments, bindings)?;
                if name == SPANNED && !self.templates.contains_key(SPANNED) {
                    spanned(arguments)
                } else {
                    Expr::new(self.apply(name, arguments, span)?, span)
                }
            }
            Reference::Name { name, .. }
            | Reference::Prose { rule: name, .. }
            | Reference::Capitals(name) => {
                match bindings.iter().find(|(parameter, _)| parameter.text == *name) {
                    Some((_, argument)) => {
                        self.items += argument.size();
                        argument.clone()
                    }
                    None => Expr::reference(self.symbols[name.as_str()], span),
                }
            }
        };
        let max_items = MAX_ITEMS * self.grammar.limit_scale;
        if self.items > max_items {
            return Err(too_large(expr.span, &format!("{max_items} items")));
        }
        Ok(Expr { field: written.field.clone(), ..expr })
    }

    /// The meaning of `name<arguments>`.
    fn apply(&mut self, name: &str, mut arguments: Vec<Expr>, span: Span) -> Binding<ExprKind> {
        if let Some(&template) = self.templates.get(name) {
            return Ok(ExprKind::Ref(Symbol::Rule(self.instance(template, arguments, span)?)));
        }
        if name == ADJACENT {
            return Ok(ExprKind::Adjacent(Box::new(arguments.remove(0))));
        }
        let pair = <[Expr; 2]>::try_from(arguments).expect("argument counts were checked");
        let [item, separator] = pair.map(Box::new);
        let kind = ListKind::named(name).expect("names were checked");
        Ok(ExprKind::List { item, separator, kind })
    }

    fn instance(
        &mut self,
        template: &'a syntax::Rule,
        arguments: Vec<Expr>,
        span: Span,
    ) -> Binding<RuleId> {
        let name = &template.name.text;
        let with_field = |argument| Expr::find(argument, &|part| part.field.is_some());
        if let Some(Expr { field: Some(field), .. }) = arguments.iter().find_map(with_field) {
            let error = Diagnostic::error(field.span, "an argument cannot hold a field");
            return Err(error.help(format!("name the field inside `{name}`")).into());
        }
        let spelling = format!("{name}<{}>", self.grammar.show_all(&arguments, ", "));
        if let Some(&known) = self.instances.get(&spelling) {
            return Ok(known);
        }
        if spelling.len() > MAX_SPELLING {
            let limit = format!("{MAX_SPELLING} bytes for the arguments of a use");
            return Err(too_large(span, &limit));
        }
        let max_instances = MAX_INSTANCES * self.grammar.limit_scale;
        if self.instances.len() == max_instances {
            return Err(too_large(span, &format!("{max_instances} rules")));
        }
        let id = self.grammar.rules.push(Rule {
            display: template.display.clone(),
            docs: template.docs.clone(),
            kind: RuleKind::Instance { template: name.clone() },
            ..Rule::new(Name::new(&spelling, template.name.span), Vec::new())
        });
        self.instances.insert(spelling, id);
        self.pending.push_back(Instance { id, template, arguments });
        Ok(id)
    }
}

/// The meaning of `spanned<x>`.
fn spanned(mut arguments: Vec<Expr>) -> Expr {
    let mut item = arguments.remove(0);
    if item.field.is_some() {
        let span = item.span;
        item = Expr::new(ExprKind::Sequence(vec![item]), span);
    }
    Expr { is_spanned: true, ..item }
}

/// Makes `(spanned<"+"> | spanned<"-">)` into `spanned<("+" | "-")>`. That has the same value, and is
/// a choice of tokens, which precedence can see into.
fn span_choice_of_tokens(expr: &mut Expr) {
    let ExprKind::Choice(branches) = &mut expr.kind else { return };
    if branches.iter().all(|it| it.is_spanned && it.field.is_none() && it.places().is_some()) {
        for branch in branches {
            branch.is_spanned = false;
            expr.is_spanned = true;
        }
    }
}

/// The error is boxed to keep the frames of the recursion small.
type Binding<T> = Result<T, Box<Diagnostic>>;

fn too_large(span: Span, limit: &str) -> Box<Diagnostic> {
    Diagnostic::error(span, format!("expanding rules with parameters passes the limit of {limit}"))
        .help("a rule that uses itself with a larger argument expands without end")
        .into()
}
