//! Names the methods of `Actions`.

use super::naming::{words_of_alternative, words_of_rule};
use super::types::{TypeId, ValueTypes};
use super::variants::{VariantId, Variants};
use crate::rust::identifiers::Namespace;
use naur_compiler::cfg::{Lowered, RuleId};
use naur_compiler::support::index::IdVec;
use proc_macro2::Ident;
use std::collections::HashMap;

#[derive(Clone)]
pub(crate) struct Method {
    pub(crate) name: Ident,
    /// The first variant that calls it. Alternatives of one rule share a method if they have the
    /// same label and the same argument types, and no block or path.
    pub(crate) owner: VariantId,
}

/// A labelled alternative's method is named by the label. Any other is named by its rule, followed
/// by its variant if the rule has several alternatives.
pub(super) fn name_methods(
    lowered: &Lowered,
    written_rules: &[RuleId],
    variants: &Variants,
    types: &ValueTypes,
    namespace: &mut Namespace,
) -> IdVec<VariantId, Option<Method>> {
    let mut methods = IdVec::filled(None, variants.count());

    let ids = written_rules.iter().flat_map(|&rule| variants.ids_of(rule));

    // Labels choose first, so that a derived name never displaces one that the author wrote.
    let mut labelled: HashMap<(RuleId, &str, Vec<TypeId>), Method> = HashMap::new();
    for id in ids.clone() {
        let alternative = variants[id].alternative;
        let Some(label) = &alternative.label else { continue };
        let key = (variants[id].rule, label.text.as_str(), types.arguments(alternative));
        let mut new = || Method {
            name: namespace.add(&words_of_alternative(lowered, alternative)),
            owner: id,
        };
        methods[id] = Some(match alternative.action {
            Some(_) => new(),
            None => labelled.entry(key).or_insert_with(new).clone(),
        });
    }

    for id in ids {
        let variant = &variants[id];
        if variant.alternative.label.is_some() {
            continue;
        }
        let mut words = words_of_rule(lowered, variant.rule);
        if lowered.roles[variant.rule].alternatives().len() > 1 {
            words = format!("{words} {}", words_of_alternative(lowered, variant.alternative));
        }
        methods[id] = Some(Method { name: namespace.add(&words), owner: id });
    }
    methods
}
