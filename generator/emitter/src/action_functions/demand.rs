//! Finds the type that a rule must have to suit the functions that use its value.
//!
//! This is the evidence for a rule whose own functions are imported. Below, `add` takes `term` as
//! an `i64`, and `term` passes on `atom`, so `atom` is an `i64` too.
//!
//! ```text
//! sum ::= sum "+" term => add | term;     fn add(a: i64, b: i64) -> i64
//! term ::= atom;
//! atom ::= NUMBER => number;              use super::number;
//! ```

use super::binding::{Bindings, Parameter};
use crate::rust::generics::{Substitution, unify};
use crate::schema::{Schema, Site, TypeId};
use naur_compiler::cfg::RuleId;
use naur_compiler::support::index::{Id, IdVec};
use proc_macro2::Ident;
use quote::{ToTokens, format_ident};
use syn::{Type, parse_quote};

type Demands = IdVec<RuleId, Option<Type>>;

pub(super) fn demanded_types(schema: &Schema, bindings: &Bindings) -> Demands {
    let mut demands = IdVec::filled(None, schema.uses.len());
    for (&rule, declared) in &bindings.declared.types {
        demands[rule] = Some(bindings.in_impl(declared));
    }
    let mut passing = Vec::new();
    for id in schema.written_variants() {
        let variant = &schema.variants[id];
        let arguments = schema.types.arguments(variant.alternative);
        let Some(call) = &bindings.calls[id] else {
            if let ([only], None, None) =
                (&arguments[..], &bindings.lookups[id], bindings.inline(id))
            {
                passing.push((variant.rule, *only));
            }
            continue;
        };
        let function = bindings.functions[call.function];
        if let Some(value) = &function.value
            && function.takes_exactly(value)
        {
            demands[variant.rule].get_or_insert_with(|| bindings.in_impl(value));
        }
        for (parameter, declared) in call.parameters.iter().flatten().zip(&function.parameters) {
            if let Parameter::Argument(position) = *parameter
                && function.takes_exactly(declared)
            {
                demand(schema, arguments[position], &bindings.in_impl(declared), &mut demands);
            }
        }
    }
    let mut has_changed = true;
    while has_changed {
        has_changed = false;
        for &(rule, argument) in &passing {
            if let Some(wanted) = demands[rule].clone() {
                has_changed |= demand(schema, argument, &wanted, &mut demands);
            }
        }
    }
    demands
}

/// Records what each rule within an argument must be if the argument is a `wanted`. Returns whether
/// any of that is new.
fn demand(schema: &Schema, argument: TypeId, wanted: &Type, demands: &mut Demands) -> bool {
    let variable = |rule: RuleId| format_ident!("Rule{}", rule.index());
    let of_rule = |rule| Some(variable(rule).into_token_stream());
    let pattern = schema.types.to_rust(argument, Site::UserModule, &of_rule);
    let mut rules = schema.types.rules_in(argument);
    rules.retain(|&rule| demands[rule].is_none());
    let variables: Vec<Ident> = rules.iter().copied().map(variable).collect();
    let mut substitution = Substitution::new();
    unify(&parse_quote!(#pattern), wanted, &Vec::from_iter(&variables), &mut substitution);
    for (&rule, variable) in rules.iter().zip(&variables) {
        demands[rule] = substitution.get(variable).cloned();
    }
    !substitution.is_empty()
}
