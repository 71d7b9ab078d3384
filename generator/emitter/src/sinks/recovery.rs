//! Writes what the runtime needs of `Values` to run actions on a text with faults. The runtime's
//! `ValueStacks` explains the method.

use super::value_stacks::{stack_name, token_types};
use crate::input::Input;
use crate::rust::syntax::number_pattern;
use crate::schema::{TypeId, ValueType};
use indexmap::IndexMap;
use naur_compiler::cfg::origin::Spelling;
use naur_compiler::cfg::{RuleId, Symbol};
use naur_compiler::support::sorted::distinct;
use proc_macro2::TokenStream;
use quote::quote;
use std::hash::Hash;

pub(super) fn emit(input: &Input) -> TokenStream {
    let Input { compiled, schema, .. } = input;
    let tokens = token_types(input);
    let productions: Vec<(u32, RuleId)> = (compiled.useful.listed())
        .map(|(id, production)| (id.0, compiled.lowered.original(production.rule)))
        .filter(|&(_, rule)| !schema.types.is_hidden(rule))
        .collect();

    let pop = |value_type| {
        let stack = stack_name(value_type);
        quote!(drop(self.#stack.pop()))
    };
    let token_pops = arms(tokens.iter().map(|token| (token.kind, token.value_type)), pop);
    let rule_types = productions.iter().map(|&(id, rule)| (id, schema.types.of_rule(rule)));
    let rule_pops = arms(rule_types, pop);

    let texts = tokens
        .iter()
        .map(|token| (token.kind, fixed_text(input, token.value_type, token.spelling)));
    let stand_ins = arms(texts, |text| text.map_or(quote!(None), |text| quote!(Some(#text))));

    let recovering = productions.iter().copied().filter(|it| schema.recoveries.contains_key(&it.1));
    let can_recover = arms(recovering.clone().map(|(id, _)| (id, ())), |()| quote!(true));
    let recoveries = arms(recovering, |rule| recovery(input, rule));
    quote! {
        impl<'i, A: Actions<'i>> v2::ValueStacks<'i> for Values<'i, '_, A> {
            fn push_token(&mut self, kind: ::naur::TokenKind, text: &'i str, span: ::naur::Span) {
                self.shift(kind, text, span.start, span.end);
            }

            fn push_rule(&mut self, production: v1::Production, span: ::naur::Span) -> Result<(), v1::Failure> {
                self.act(production, span.start, span.end)
            }

            fn pop_token(&mut self, kind: ::naur::TokenKind) {
                match kind.0 { #token_pops _ => {} }
            }

            fn pop_rule(&mut self, production: v1::Production) {
                match production.0 { #rule_pops _ => {} }
            }

            fn stand_in(&self, kind: ::naur::TokenKind) -> Option<&'static str> {
                match kind.0 { #stand_ins _ => Some("") }
            }

            fn can_recover(&self, production: v1::Production) -> bool {
                match production.0 { #can_recover _ => false }
            }

            fn recover(&mut self, production: v1::Production, span: ::naur::Span) -> Result<bool, ::naur::ActionError> {
                match production.0 { #recoveries _ => Ok(false) }
            }
        }
    }
}

/// Match arms, of which the numbers with the same key share one.
pub(super) fn arms<K: Eq + Hash>(
    numbered: impl Iterator<Item = (u32, K)>,
    body: impl Fn(K) -> TokenStream,
) -> TokenStream {
    let mut by_key: IndexMap<K, Vec<u32>> = IndexMap::new();
    for (number, key) in numbered {
        by_key.entry(key).or_default().push(number);
    }
    let arms = by_key.into_iter().map(|(key, numbers)| {
        let (pattern, body) = (number_pattern(distinct(numbers)), body(key));
        quote!(#pattern => #body,)
    });
    arms.collect()
}

/// The value of a token, if the grammar fixes it.
fn fixed_text(input: &Input, value_type: TypeId, spelling: &Spelling) -> Option<String> {
    let types = &input.schema.types;
    if let ValueType::Carried(_) = types[types.without_span(value_type)] {
        return None;
    }
    spelling.fixed_text()
}

fn recovery(input: &Input, rule: RuleId) -> TokenStream {
    let schema = &input.schema;
    let (method, stack) = (&schema.recoveries[&rule], stack_name(schema.types.of_rule(rule)));
    let is_spanned = schema.types.carries_span(Symbol::Rule(rule));
    let value = if is_spanned { quote!((value, span)) } else { quote!(value) };
    quote!(Ok(A::#method(self.actions, span)?.map(|value| self.#stack.push(#value)).is_some()))
}
