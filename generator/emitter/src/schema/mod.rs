//! The grammar as the generated items present it: the rules and alternatives that can occur in a
//! parse, their Rust names, and the types of their values.

mod empty_rules;
mod methods;
pub(crate) mod naming;
mod spans;
mod types;
mod variants;

pub(crate) use empty_rules::Side;
pub(crate) use spans::operand;
pub(crate) use types::{
    Site, TypeId, ValueType, ValueTypes, carried_alias, choice_name, choice_variant,
};
pub(crate) use variants::{Variant, VariantId, Variants};

use crate::rust::identifiers::{Case, Namespace};
use empty_rules::EmptyRules;
use methods::Method;
use naming::words_of_rule;
use naur_compiler::cfg::analysis::RuleSet;
use naur_compiler::cfg::origin::Role;
use naur_compiler::cfg::{Cfg, Lowered, RuleId, Symbol};
use naur_compiler::define_id;
use naur_compiler::semantics::Semantics;
use naur_compiler::support::graph::{self, Graph};
use naur_compiler::support::index::IdVec;
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use std::collections::BTreeMap;

define_id!(
    /// One of the rules that a parse may start from, numbered as `v1::Start` numbers them.
    StartId
);

impl StartId {
    /// The start of the functions at the top of the generated module.
    pub(crate) const DEFAULT: Self = Self(0);
}

pub(crate) struct Start {
    pub(crate) rule: RuleId,
    /// The name of its module within `start`.
    pub(crate) module: Ident,
}

pub(crate) struct Schema<'a> {
    pub(crate) starts: IdVec<StartId, Start>,
    /// The rules that the author wrote and that trees can show as nodes, in ascending order.
    pub(crate) written_rules: Vec<RuleId>,
    /// The rules that a parse can use within a leaf. Those that are also among `written_rules` have
    /// actions, which must not run there.
    pub(crate) inside_leaves: RuleSet,
    /// For each rule, the rules that its value and its view are made of.
    pub(crate) uses: Graph<RuleId>,
    pub(crate) variants: Variants<'a>,
    pub(crate) types: ValueTypes,
    pub(crate) empty_rules: EmptyRules,
    /// The method of `Actions` for each of `written_rules` that `%recover` names.
    pub(crate) recoveries: BTreeMap<RuleId, Ident>,
    /// Each of `written_rules` has a name, shared by its type in `Actions` and by its view.
    type_names: IdVec<RuleId, Option<Ident>>,
    /// Each variant of `written_rules` has a method. The variants of groups have none.
    methods: IdVec<VariantId, Option<Method>>,
}

impl<'a> Schema<'a> {
    pub(crate) fn new(lowered: &'a Lowered, useful: &Cfg, semantics: &Semantics) -> Self {
        let useful = &lowered.as_written(useful);
        let variants = Variants::new(lowered, useful);
        let uses: Graph<RuleId> =
            useful.rules.ids().map(|rule| rules_used(lowered, useful, &variants, rule)).collect();
        let reachable = graph::reachable(&uses, useful.starts.iter().copied());
        let is_node = |&rule: &RuleId| matches!(lowered.roles[rule], Role::Written { .. });
        let written_rules: Vec<RuleId> = reachable.iter().filter(is_node).collect();
        let inside_leaves = lowered.inside_leaves(useful);

        let mut type_names = IdVec::filled(None, useful.rules.len());
        let mut namespace = Namespace::new(Case::Camel);
        for &rule in &written_rules {
            type_names[rule] = Some(namespace.add(&words_of_rule(lowered, rule)));
        }

        let mut starts = IdVec::default();
        let mut namespace = Namespace::new(Case::Snake);
        for &rule in &useful.starts {
            starts.push(Start { rule, module: namespace.add(&words_of_rule(lowered, rule)) });
        }

        let types = ValueTypes::new(lowered, useful, &variants, &reachable);
        let mut namespace = Namespace::new(Case::Snake);
        let methods =
            methods::name_methods(lowered, &written_rules, &variants, &types, &mut namespace);
        let mut recoveries = BTreeMap::new();
        for &rule in &written_rules {
            if semantics.recovery_of(shown_name(lowered, rule)).is_some() {
                recoveries.insert(
                    rule,
                    namespace.add(&format!("recover {}", words_of_rule(lowered, rule))),
                );
            }
        }
        let empty_rules = EmptyRules::new(lowered, useful);
        Self {
            starts,
            written_rules,
            inside_leaves,
            uses,
            variants,
            types,
            empty_rules,
            recoveries,
            type_names,
            methods,
        }
    }

    /// Whether some rule has an action that must wait until it is known to be outside all leaves.
    pub(crate) fn holds_actions(&self) -> bool {
        self.written_rules.iter().any(|&rule| self.inside_leaves.contains(rule))
    }

    /// The written rules for which only the rest of the text tells where they lie when empty.
    pub(crate) fn unplaced_rules(&self) -> impl Iterator<Item = RuleId> {
        let rules = self.written_rules.iter().copied();
        rules.filter(|&rule| self.empty_rules.side(rule) == Some(Side::Either))
    }

    /// The variants of `written_rules`, rule by rule.
    pub(crate) fn written_variants(&self) -> impl Iterator<Item = VariantId> {
        self.written_rules.iter().flat_map(|&rule| self.variants.ids_of(rule))
    }

    /// One variant for each method of `Actions`.
    pub(crate) fn method_owners(&self) -> impl Iterator<Item = VariantId> {
        self.written_variants().filter(|&variant| self.method(variant).owner == variant)
    }

    pub(crate) fn type_name(&self, rule: RuleId) -> &Ident {
        self.type_names[rule].as_ref().expect("the rule is written and reachable")
    }

    pub(crate) fn method(&self, variant: VariantId) -> &Method {
        self.methods[variant].as_ref().expect("the variant's rule is written and reachable")
    }

    /// A value type as it is written in the private module. `actions` is the type that implements
    /// `Actions`, whose associated types are the values of rules.
    pub(crate) fn rust_type(&self, id: TypeId, actions: &TokenStream) -> TokenStream {
        let of_rule = |rule| {
            let name = self.type_name(rule);
            Some(quote!(#actions::#name))
        };
        self.types.to_rust(id, Site::PrivateModule, &of_rule).expect("every rule has a type")
    }
}

/// The name by which declarations know a written rule. Instances have that of their template.
pub(crate) fn shown_name(lowered: &Lowered, rule: RuleId) -> &str {
    match &lowered.roles[rule] {
        Role::Written { name, .. } => name,
        _ => &lowered.cfg.rules[rule].name,
    }
}

fn rules_used(lowered: &Lowered, useful: &Cfg, variants: &Variants, rule: RuleId) -> Vec<RuleId> {
    if lowered.is_leaf(rule) {
        return Vec::new();
    }
    let mut symbols: Vec<Symbol> = useful.bodies(rule).flatten().copied().collect();
    // An item is part of the type even if no useful production has it, as in an `x?` whose `x`
    // derives nothing.
    symbols.extend(operand(lowered, Symbol::Rule(rule)));
    for variant in variants.of(rule) {
        symbols.extend(variant.alternative.items.iter().map(|item| item.symbol));
    }
    symbols.into_iter().filter_map(Symbol::rule).collect()
}
