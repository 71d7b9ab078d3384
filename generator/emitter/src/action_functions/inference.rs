//! Infers the Rust type of each rule's value from `%type` and the signatures of the functions.
//!
//! A rule without a `%type` gets its type from the first of these that applies:
//!
//! 1. One of its functions returns it. If that function is generic, its type parameters are found
//!    by matching its parameters against the types of the alternative's items.
//! 2. An alternative without a function has one argument, and passes that value on.
//! 3. Its own actions are imported, or are blocks or paths, and what uses its value tells the type.
//! 4. Neither the rule nor any rule that it uses has a function, and its alternatives cannot all
//!    pass on values of one type. Its value is then the text that it matched.
//!
//! ```text
//! entry ::= key "=" value => pair;    fn pair<K, V>(key: K, value: V) -> (K, V)
//! key   ::= NAME "." NAME;
//! value ::= "(" number ")";
//! number ::= DIGITS;                  fn number(text: &str) -> u32
//! ```
//!
//! Here `number` is `u32` by the first case, `value` is `u32` by the second, and `key` is `&str` by
//! the last. That makes `entry` a `(&str, u32)`.
//!
//! The strongly connected components of the grammar are visited bottom up, and each is iterated to
//! a fixed point. Whether a rule's other alternatives agree with its type is left to rustc.

use super::binding::{Bindings, Call, Parameter};
use super::demand::demanded_types;
use crate::carried::CarriedTokens;
use crate::input::Input;
use crate::rust::generics::{Substitution, unify};
use crate::rust::rust_type::{contains_impl_trait, mentions};
use crate::schema::{Schema, Site, TypeId, ValueType, VariantId};
use naur_compiler::cfg::RuleId;
use naur_compiler::cfg::analysis::RuleSet;
use naur_compiler::support::graph;
use naur_compiler::support::index::IdVec;
use quote::ToTokens;
use syn::{Type, parse_quote};

/// What a rule may take its type from, besides its functions. The best evidence comes first.
#[derive(Clone, Copy, Eq, Ord, PartialEq, PartialOrd)]
enum Evidence {
    /// A value that it passes on, if it has no functions.
    OnlyPassing,
    /// A value that it passes on.
    Passing,
    /// The functions that use its value.
    Demand,
    /// The argument of a label that may have an imported function.
    Lookup,
}

pub(super) struct RuleTypes<'a> {
    pub(super) schema: &'a Schema<'a>,
    carried: &'a CarriedTokens,
    /// Whether a group whose alternatives have one type gives that, instead of a `Choice`.
    flattens_choices: bool,
    types: IdVec<RuleId, Option<Type>>,
    /// The rules whose value is the text that they matched.
    textual: RuleSet,
    /// For each rule that seems to have an imported function, the type that its users take.
    demanded: IdVec<RuleId, Option<Type>>,
}

impl<'a> RuleTypes<'a> {
    pub(super) fn infer(input: &'a Input<'a>, bindings: &Bindings) -> Self {
        let schema = &input.schema;
        let written: RuleSet = schema.written_rules.iter().copied().collect();
        let mut with_functions: RuleSet =
            written.iter().filter(|&rule| bindings.has_actions_in(schema, rule)).collect();
        with_functions.extend(bindings.declared.types.keys().copied());
        let demands = demanded_types(schema, bindings);
        let mut demanded = IdVec::filled(None, schema.uses.len());
        for &id in bindings.declared.actions.keys() {
            let rule = schema.variants[id].rule;
            demanded[rule] = demands[rule].clone();
        }
        for id in schema.written_variants() {
            let Some(lookup) = &bindings.lookups[id] else { continue };
            let variant = &schema.variants[id];
            let arguments = schema.types.arguments(variant.alternative);
            let may_convert = lookup.is_imported_by_name || arguments == [TypeId::TEXT];
            if arguments.len() != 1 || (may_convert && demands[variant.rule].is_some()) {
                with_functions.insert(variant.rule);
                demanded[variant.rule] = demands[variant.rule].clone();
            }
        }
        let using_functions =
            graph::reachable(&graph::reversed(&schema.uses), with_functions.iter());
        let mut types = Self {
            schema,
            carried: &input.carried,
            flattens_choices: !input.grammar.semantics.types.is_empty(),
            types: IdVec::filled(None, schema.uses.len()),
            textual: RuleSet::default(),
            demanded,
        };
        for (&rule, declared) in &bindings.declared.types {
            types.types[rule] = Some(bindings.in_impl(declared));
        }
        for mut component in graph::components(&schema.uses) {
            component.retain(|&rule| written.contains(rule));
            types.propagate(&component, bindings);
            if !component.iter().any(|&rule| using_functions.contains(rule)) {
                types.fall_back_to_text(&component, bindings);
            }
        }
        types
    }

    /// The type of a written rule's value, unless nothing determines it.
    pub(super) fn of_rule(&self, rule: RuleId) -> Option<&Type> {
        self.types[rule].as_ref()
    }

    pub(super) fn all(&self) -> impl Iterator<Item = &Type> + Clone {
        self.types.iter().flatten()
    }

    pub(super) fn is_textual(&self, rule: RuleId) -> bool {
        self.textual.contains(rule)
    }

    /// The types of a variant's arguments. Each is known if the types of all rules in it are.
    pub(super) fn arguments(&self, variant: VariantId) -> Vec<Option<Type>> {
        let ids = self.schema.types.arguments(self.schema.variants[variant].alternative);
        ids.into_iter().map(|id| self.for_actions(id)).collect()
    }

    /// A type as the methods of `Actions` have it.
    pub(super) fn in_trait(&self, id: TypeId) -> Option<Type> {
        self.compose(id, &|part| self.in_trait(part))
    }

    /// A type as the user's actions get it.
    pub(super) fn for_actions(&self, id: TypeId) -> Option<Type> {
        if let ValueType::Choice(options) = &self.schema.types[id]
            && let Some(common) = self.common_type(options)
        {
            return Some(common);
        }
        self.compose(id, &|part| self.for_actions(part))
    }

    /// The type that takes the place of a `Choice` of these, if there is one.
    pub(super) fn common_type(&self, options: &[TypeId]) -> Option<Type> {
        let (&first, rest) = options.split_first().filter(|_| self.flattens_choices)?;
        let first = self.for_actions(first)?;
        rest.iter().all(|&other| self.for_actions(other).as_ref() == Some(&first)).then_some(first)
    }

    fn compose(&self, id: TypeId, of_part: &dyn Fn(TypeId) -> Option<Type>) -> Option<Type> {
        match self.schema.types[id] {
            ValueType::Rule(rule) => self.of_rule(rule).cloned(),
            ValueType::Carried(terminal) => Some(self.carried.type_of(terminal).clone()),
            _ => {
                let of_part = |part| of_part(part).map(Type::into_token_stream);
                let tokens = self.schema.types.compose(id, Site::UserModule, &of_part)?;
                Some(parse_quote!(#tokens))
            }
        }
    }

    /// The type that a variant passes on, if it has exactly one argument.
    fn passed_type(&self, variant: VariantId) -> Option<Type> {
        let [only] = <[_; 1]>::try_from(self.arguments(variant)).ok()?;
        only
    }

    /// Gives types to as many of these rules as possible. A rule with functions takes the type of a
    /// passed value only as a last resort, when all its functions are generic in unknown types.
    fn propagate(&mut self, rules: &[RuleId], bindings: &Bindings) {
        for evidence in
            [Evidence::OnlyPassing, Evidence::Passing, Evidence::Demand, Evidence::Lookup]
        {
            let mut has_changed = true;
            while has_changed {
                has_changed = false;
                for &rule in rules {
                    if self.types[rule].is_none() {
                        self.types[rule] = self.derive(rule, bindings, evidence);
                        has_changed |= self.types[rule].is_some();
                    }
                }
            }
        }
    }

    fn derive(&self, rule: RuleId, bindings: &Bindings, evidence: Evidence) -> Option<Type> {
        let variants = self.schema.variants.ids_of(rule);
        for variant in variants.clone() {
            if let Some(call) = &bindings.calls[variant]
                && let Some(returned) = self.returned_type(variant, call, bindings)
            {
                return Some(returned);
            }
        }
        if evidence == Evidence::OnlyPassing && bindings.has_actions_in(self.schema, rule) {
            return None;
        }
        let (lookups, passing): (Vec<VariantId>, Vec<VariantId>) = variants
            .filter(|&variant| !bindings.is_served(variant))
            .partition(|&variant| bindings.lookups[variant].is_some());
        let mut found = passing.into_iter().find_map(|variant| self.passed_type(variant));
        if found.is_none() && evidence >= Evidence::Demand {
            found = self.demanded[rule].clone();
        }
        if found.is_none() && evidence >= Evidence::Lookup {
            found = lookups.into_iter().find_map(|variant| self.passed_type(variant));
        }
        found
    }

    /// The type that a call returns, once all the type parameters in it are known.
    fn returned_type(&self, variant: VariantId, call: &Call, bindings: &Bindings) -> Option<Type> {
        let function = bindings.functions[call.function];
        if function.never_returns() {
            return None;
        }
        let Some(value) = &function.value else { return Some(parse_quote!(())) };
        let mut variables = function.type_parameters();
        variables.retain(|variable| mentions(value, variable));

        let mut substitution = Substitution::new();
        if !variables.is_empty() {
            let arguments = self.arguments(variant);
            let mut parameters: Vec<_> =
                call.parameters.iter().flatten().zip(&function.parameters).collect();
            // The `T` in `impl Trait<T>` need not be an argument of the actual type, so any other
            // parameter is better evidence.
            parameters.sort_by_key(|(_, pattern)| contains_impl_trait(pattern));
            for (parameter, pattern) in parameters {
                if let Parameter::Argument(position) = *parameter
                    && let Some(actual) = &arguments[position]
                {
                    unify(pattern, actual, &variables, &mut substitution);
                }
            }
        }
        let is_known = variables.iter().all(|&variable| substitution.contains_key(variable));
        is_known.then(|| bindings.state.lifetimes.instantiate(value, &substitution))
    }

    /// Makes rules textual until all the others in the component pass on a value of their own type.
    fn fall_back_to_text(&mut self, component: &[RuleId], bindings: &Bindings) {
        loop {
            let failing: RuleSet = component
                .iter()
                .copied()
                .filter(|&rule| !self.is_textual(rule) && !self.passes_one_type(rule))
                .collect();
            if failing.is_empty() {
                return;
            }
            self.textual.add_all(&failing);
            // That changes what the other rules pass on, so their types are derived again.
            for &rule in component {
                self.types[rule] =
                    if self.is_textual(rule) { self.for_actions(TypeId::TEXT) } else { None };
            }
            self.propagate(component, bindings);
        }
    }

    /// Whether a rule has a type, and each of its variants passes on a value of that type.
    fn passes_one_type(&self, rule: RuleId) -> bool {
        let Some(own) = self.of_rule(rule) else { return false };
        let mut variants = self.schema.variants.ids_of(rule);
        variants.all(|variant| self.passed_type(variant).as_ref() == Some(own))
    }
}
