//! The type of the value that each symbol hands to actions.
//!
//! These types follow from the grammar alone, and leave the values of written rules open. In
//! `call ::= NAME "(" (expr ",")* ")"`, the arguments are `Text` and `Vec(Rule(expr))`.
//!
//! A symbol has one type in which its values are stored. The type of an argument can differ from
//! that by its spans, as `spans` explains.

use super::spans::{SpanCarriers, operand};
use super::variants::Variants;
use naur_compiler::cfg::analysis::RuleSet;
use naur_compiler::cfg::origin::{Adjacency, Alternative, Item, LeafId, Origin, Role, Spanned};
use naur_compiler::cfg::sets::TerminalSet;
use naur_compiler::cfg::{Cfg, Lowered, RuleId, Symbol, TerminalId};
use naur_compiler::define_id;
use naur_compiler::semantics::Action;
use naur_compiler::support::index::IdVec;
use naur_compiler::support::sorted::distinct;
use naur_runtime::v1::Shape;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use std::collections::{HashMap, HashSet};
use std::ops::Index;

define_id!(
    /// A value type. Equal types have the same id.
    TypeId
);

impl TypeId {
    pub(crate) const TEXT: Self = Self(0);
}

#[derive(Clone, Debug, Eq, Hash, PartialEq)]
pub(crate) enum ValueType {
    Text,
    /// The value that a token of the user's own lexer carries.
    Carried(TerminalId),
    /// A value and its span.
    Spanned(TypeId),
    /// The `()` of a rule that is used only inside leaves.
    Hidden,
    /// Whatever type the actions choose for a written rule.
    Rule(RuleId),
    Option(TypeId),
    Vec(TypeId),
    /// The arguments of an alternative of a group.
    Tuple(Vec<TypeId>),
    /// A group whose alternatives differ in type.
    Choice(Vec<TypeId>),
}

/// Where a type is written, which decides the paths that it can use.
#[derive(Clone, Copy)]
pub(crate) enum Site {
    /// In the private module, where the prelude and `v1` are in scope.
    PrivateModule,
    /// Among the user's items, which may shadow any name.
    UserModule,
}

pub(crate) struct ValueTypes {
    /// Each type comes after its parts.
    all: IdVec<TypeId, ValueType>,
    ids: HashMap<ValueType, TypeId>,
    of_rule: IdVec<RuleId, Option<TypeId>>,
    /// The groups that wrap the values of their alternatives in a `Choice`. Another group can have
    /// the same type by passing on the value of one of these.
    choice_groups: RuleSet,
    /// Only the terminals that are an argument somewhere have a value.
    of_terminal: IdVec<TerminalId, Option<TypeId>>,
    of_leaf: IdVec<LeafId, TypeId>,
    of_argument: HashMap<(Symbol, Spanned), TypeId>,
    spans: SpanCarriers,
}

impl ValueTypes {
    pub(super) fn new(
        lowered: &Lowered,
        useful: &Cfg,
        variants: &Variants,
        reachable: &RuleSet,
    ) -> Self {
        let mut types = Self {
            all: IdVec::default(),
            ids: HashMap::new(),
            of_rule: IdVec::filled(None, useful.rules.len()),
            choice_groups: groups_with_fields_for_blocks(lowered, variants, reachable),
            of_terminal: IdVec::filled(None, lowered.spellings.len()),
            of_leaf: IdVec::default(),
            of_argument: HashMap::new(),
            spans: SpanCarriers::new(lowered, reachable),
        };
        types.intern(ValueType::Text);
        for terminal in terminals_with_values(lowered, useful, reachable).iter() {
            types.of_terminal[terminal] =
                Some(types.compute(Symbol::Terminal(terminal), lowered, variants));
        }
        for leaf in lowered.leaves.ids() {
            let value_type = types.with_span_if(types.spans.leaves.contains(leaf), TypeId::TEXT);
            types.of_leaf.push(value_type);
        }
        for rule in reachable.iter() {
            types.compute(Symbol::Rule(rule), lowered, variants);
            for (_, item) in variants.of(rule).flat_map(|variant| variant.alternative.arguments()) {
                types.compute_argument(item, lowered, variants);
            }
        }
        // The repetitions of one item share productions, so they must have one type.
        let repeated: HashSet<Symbol> =
            reachable.iter().filter_map(|rule| repeated_item(lowered, rule)).collect();
        for rule in lowered.inside_leaves(useful).iter().filter(|&rule| !reachable.contains(rule)) {
            if repeated_item(lowered, rule).is_some_and(|item| repeated.contains(&item)) {
                types.compute(Symbol::Rule(rule), lowered, variants);
            } else {
                types.of_rule[rule] = Some(types.intern(ValueType::Hidden));
            }
        }
        for (&copy, &original) in &lowered.copies {
            types.of_rule[copy] = types.of_rule[original];
        }
        types
    }

    /// The recursion stops at written rules, so it is only as deep as one expression nests.
    fn compute(&mut self, symbol: Symbol, lowered: &Lowered, variants: &Variants) -> TypeId {
        let rule = match symbol {
            Symbol::Rule(rule) => rule,
            Symbol::Terminal(terminal) => {
                let terminal = lowered.as_seen(terminal);
                let id = match lowered.spellings[terminal].value_type {
                    Some(_) => self.intern(ValueType::Carried(terminal)),
                    None => TypeId::TEXT,
                };
                return self.with_span_if(self.spans.contains(symbol), id);
            }
        };
        if let Some(id) = self.of_rule[rule] {
            return id;
        }
        let value_type = match &lowered.roles[rule] {
            Role::Written { .. } => ValueType::Rule(rule),
            Role::Token | Role::Leaf(_) => ValueType::Text,
            Role::Optional(item) => ValueType::Option(self.compute(*item, lowered, variants)),
            Role::Counted(item) => ValueType::Vec(self.compute(*item, lowered, variants)),
            Role::Repetition(repetition) => {
                ValueType::Vec(self.compute(repetition.item, lowered, variants))
            }
            Role::Group(_) => self.compute_group(rule, lowered, variants),
        };
        let id = self.intern(value_type);
        let id = self.with_span_if(self.spans.contains(symbol), id);
        self.of_rule[rule] = Some(id);
        id
    }

    fn compute_argument(&mut self, item: &Item, lowered: &Lowered, variants: &Variants) -> TypeId {
        let mut id = self.compute(item.symbol, lowered, variants);
        if self.spans.contains(item.symbol) {
            id = self.without_span(id);
        }
        let operand = operand(lowered, item.symbol);
        if operand.is_some_and(|operand| self.spans.contains(operand)) && !item.spanned.each {
            id = match self.all[id] {
                ValueType::Option(each) => self.intern(ValueType::Option(self.without_span(each))),
                ValueType::Vec(each) => self.intern(ValueType::Vec(self.without_span(each))),
                _ => id,
            };
        }
        id = self.with_span_if(item.spanned.whole, id);
        self.of_argument.insert((item.symbol, item.spanned), id);
        id
    }

    fn with_span_if(&mut self, is_spanned: bool, id: TypeId) -> TypeId {
        if is_spanned { self.intern(ValueType::Spanned(id)) } else { id }
    }

    pub(crate) fn without_span(&self, id: TypeId) -> TypeId {
        if let ValueType::Spanned(inner) = self.all[id] { inner } else { id }
    }

    /// Whether a symbol's values are stored with their spans.
    pub(crate) fn carries_span(&self, symbol: Symbol) -> bool {
        self.spans.contains(symbol) && symbol.rule().is_none_or(|rule| !self.is_hidden(rule))
    }

    fn compute_group(
        &mut self,
        group: RuleId,
        lowered: &Lowered,
        variants: &Variants,
    ) -> ValueType {
        let mut options = Vec::new();
        for variant in variants.of(group) {
            let arguments = variant.alternative.arguments();
            let parts: Vec<TypeId> =
                arguments.map(|(_, item)| self.compute_argument(item, lowered, variants)).collect();
            options.push(match parts[..] {
                [] => TypeId::TEXT,
                [only] => only,
                _ => self.intern(ValueType::Tuple(parts)),
            });
        }
        let first = options.first().copied().unwrap_or(TypeId::TEXT);
        if options.iter().all(|&option| option == first) && !self.choice_groups.contains(group) {
            return self.all[first].clone();
        }
        self.choice_groups.insert(group);
        ValueType::Choice(options)
    }

    fn intern(&mut self, value_type: ValueType) -> TypeId {
        *self.ids.entry(value_type).or_insert_with_key(|new| self.all.push(new.clone()))
    }

    pub(crate) fn of_rule(&self, rule: RuleId) -> TypeId {
        self.of_rule[rule].expect("the rule is reachable")
    }

    /// Whether a rule is used only inside leaves, so that it needs neither a node nor a value.
    pub(crate) fn is_hidden(&self, rule: RuleId) -> bool {
        self.all[self.of_rule(rule)] == ValueType::Hidden
    }

    /// The type of a symbol's value, unless it is a terminal that has none.
    pub(crate) fn of(&self, symbol: Symbol) -> Option<TypeId> {
        match symbol {
            Symbol::Terminal(terminal) => self.of_terminal[terminal],
            Symbol::Rule(rule) => Some(self.of_rule(rule)),
        }
    }

    pub(crate) fn of_leaf(&self, leaf: LeafId) -> TypeId {
        self.of_leaf[leaf]
    }

    pub(crate) fn argument(&self, item: &Item) -> TypeId {
        self.of_argument[&(item.symbol, item.spanned)]
    }

    pub(crate) fn arguments(&self, alternative: &Alternative) -> Vec<TypeId> {
        alternative.arguments().map(|(_, item)| self.argument(item)).collect()
    }

    /// The written rules whose values a type is made of.
    pub(crate) fn rules_in(&self, id: TypeId) -> Vec<RuleId> {
        match &self.all[id] {
            ValueType::Text | ValueType::Carried(_) | ValueType::Hidden => Vec::new(),
            ValueType::Rule(rule) => vec![*rule],
            ValueType::Option(item) | ValueType::Vec(item) | ValueType::Spanned(item) => {
                self.rules_in(*item)
            }
            ValueType::Tuple(parts) | ValueType::Choice(parts) => {
                parts.iter().flat_map(|&part| self.rules_in(part)).collect()
            }
        }
    }

    /// Whether a group wraps the value of each alternative in a variant of a `Choice`.
    pub(crate) fn wraps_in_choice(&self, group: RuleId) -> bool {
        self.choice_groups.contains(group)
    }

    /// The sizes of the `Choice` enums that are used, in ascending order.
    pub(crate) fn choice_arities(&self) -> Vec<usize> {
        let arities = self.all.iter().filter_map(|value_type| match value_type {
            ValueType::Choice(options) => Some(options.len()),
            _ => None,
        });
        distinct(arities.collect())
    }

    /// A type as Rust, or `None` if it contains a rule for which `of_rule` has no type.
    pub(crate) fn to_rust(
        &self,
        id: TypeId,
        site: Site,
        of_rule: &dyn Fn(RuleId) -> Option<TokenStream>,
    ) -> Option<TokenStream> {
        match self.all[id] {
            ValueType::Rule(rule) => of_rule(rule),
            _ => self.compose(id, site, &|part| self.to_rust(part, site, of_rule)),
        }
    }

    /// A type as Rust, given the Rust of its parts. It is `None` for a rule, which has no parts.
    pub(crate) fn compose(
        &self,
        id: TypeId,
        site: Site,
        of_part: &dyn Fn(TypeId) -> Option<TokenStream>,
    ) -> Option<TokenStream> {
        let part = |&id: &TypeId| of_part(id);
        let parts = |ids: &[TypeId]| ids.iter().map(part).collect::<Option<Vec<_>>>();
        let prefix = |path: TokenStream| match site {
            Site::PrivateModule => TokenStream::new(),
            Site::UserModule => path,
        };
        Some(match &self.all[id] {
            ValueType::Text => {
                let prefix = prefix(quote!(::core::primitive::));
                quote!(&'i #prefix str)
            }
            ValueType::Hidden => quote!(()),
            ValueType::Rule(_) => return None,
            ValueType::Carried(terminal) => {
                let alias = carried_alias(*terminal);
                match site {
                    Site::PrivateModule => quote!(super::#alias<'i>),
                    Site::UserModule => quote!(#alias<'i>),
                }
            }
            ValueType::Spanned(value) => {
                let value = part(value)?;
                quote!((#value, ::naur::Span))
            }
            ValueType::Option(item) => {
                let prefix = prefix(quote!(::core::option::));
                let item = part(item)?;
                quote!(#prefix Option<#item>)
            }
            ValueType::Vec(item) => {
                let prefix = prefix(quote!(::naur::));
                let item = part(item)?;
                quote!(#prefix v1::Vec<#item>)
            }
            ValueType::Tuple(fields) => {
                let fields = parts(fields)?;
                quote!((#(#fields),*))
            }
            ValueType::Choice(options) => {
                let prefix = prefix(quote!(self::__naur::));
                let name = choice_name(options.len());
                let options = parts(options)?;
                quote!(#prefix #name<#(#options),*>)
            }
        })
    }
}

impl Index<TypeId> for ValueTypes {
    type Output = ValueType;

    fn index(&self, id: TypeId) -> &ValueType {
        &self.all[id]
    }
}

/// The alias, in the user's module, of the type that a token carries.
pub(crate) fn carried_alias(terminal: TerminalId) -> Ident {
    format_ident!("__Carried{}", terminal.0)
}

/// The choices from which a block takes fields. Their values must tell which alternative matched,
/// even if all have one type.
fn groups_with_fields_for_blocks(
    lowered: &Lowered,
    variants: &Variants,
    reachable: &RuleSet,
) -> RuleSet {
    let mut groups = RuleSet::default();
    for variant in reachable.iter().flat_map(|rule| variants.of(rule)) {
        if let Some(Action::Block(_)) = variant.alternative.action {
            find_fields(variant.alternative, lowered, variants, &mut groups);
        }
    }
    groups
}

/// Returns whether an alternative has fields, and adds the choices on the way to them.
fn find_fields(
    alternative: &Alternative,
    lowered: &Lowered,
    variants: &Variants,
    groups: &mut RuleSet,
) -> bool {
    let mut has_fields = false;
    for item in &alternative.items {
        let operands = std::iter::successors(Some(item.symbol), |&symbol| operand(lowered, symbol));
        let is_group = |&rule: &RuleId| matches!(lowered.roles[rule], Role::Group(_));
        if item.field.is_some() {
            has_fields = true;
        } else if let Some(group) = operands.last().and_then(Symbol::rule).filter(is_group) {
            let inner = variants
                .of(group)
                .filter(|it| find_fields(it.alternative, lowered, variants, groups));
            if inner.count() > 0 {
                has_fields = true;
                groups.extend((variants.of(group).len() > 1).then_some(group));
            }
        }
    }
    has_fields
}

fn repeated_item(lowered: &Lowered, rule: RuleId) -> Option<Symbol> {
    match &lowered.roles[rule] {
        Role::Repetition(repetition) => Some(repetition.item),
        Role::Counted(item) => Some(*item),
        _ => None,
    }
}

fn terminals_with_values(lowered: &Lowered, useful: &Cfg, reachable: &RuleSet) -> TerminalSet {
    let mut terminals = TerminalSet::default();
    for (id, production) in useful.listed().filter(|(_, it)| reachable.contains(it.rule)) {
        for (position, &symbol) in production.symbols.iter().enumerate() {
            let Symbol::Terminal(terminal) = symbol else { continue };
            let is_argument = match lowered.origins[id] {
                Origin::Alternative(index) => {
                    lowered.role_of(id).alternatives()[index].items[position].is_argument()
                }
                // The separator comes right after the list.
                Origin::Helper(Shape::SeparatedItem | Shape::TrailingSeparator) => position != 1,
                Origin::Helper(_) => true,
                Origin::Leaf(_) => false,
            };
            if is_argument {
                terminals.insert(terminal);
                terminals
                    .extend(lowered.adjacency(terminal).into_iter().flat_map(Adjacency::terminals));
            }
        }
    }
    terminals
}

/// The name of the generated enum with this many variants.
pub(crate) fn choice_name(arity: usize) -> Ident {
    format_ident!("Choice{arity}")
}

/// The name of a variant of a `Choice` enum, counting from 0.
pub(crate) fn choice_variant(position: usize) -> Ident {
    const ORDINALS: [&str; 10] = [
        "First", "Second", "Third", "Fourth", "Fifth", "Sixth", "Seventh", "Eighth", "Ninth",
        "Tenth",
    ];
    match ORDINALS.get(position) {
        Some(ordinal) => format_ident!("{ordinal}"),
        None => format_ident!("Alternative{}", position + 1),
    }
}
