//! Takes the `Choice` off a group whose alternatives turn out to have one type.
//!
//! `Actions` knows only the grammar, so for `(number | name)` it has a `Choice2`. Once `%type` says
//! that both are an `Expr`, actions get an `Expr`. A grammar without `%type` keeps its `Choice`s,
//! because its functions may be written for them.

use super::inference::RuleTypes;
use crate::schema::{TypeId, ValueType, choice_name, choice_variant};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

/// An expression that converts a value from its type in `Actions` to the one that actions get.
pub(super) fn flatten(types: &RuleTypes, id: TypeId, value: &TokenStream) -> TokenStream {
    if types.in_trait(id) == types.for_actions(id) {
        return value.clone();
    }
    let inner = |part| flatten(types, part, &quote!(__part));
    match &types.schema.types[id] {
        &ValueType::Option(part) => {
            let part = inner(part);
            quote!(#value.map(|__part| #part))
        }
        &ValueType::Vec(part) => {
            let part = inner(part);
            let items = quote!(::core::iter::IntoIterator::into_iter(#value));
            let mapped = quote!(::core::iter::Iterator::map(#items, |__part| #part));
            quote!(::core::iter::Iterator::collect::<::naur::v1::Vec<_>>(#mapped))
        }
        &ValueType::Spanned(part) => {
            let part = inner(part);
            quote!({ let (__part, __own_span) = #value; (#part, __own_span) })
        }
        ValueType::Tuple(parts) => {
            let names: Vec<_> = (0..parts.len()).map(|it| format_ident!("__part_{it}")).collect();
            let parts =
                parts.iter().zip(&names).map(|(&part, it)| flatten(types, part, &quote!(#it)));
            quote!({ let (#(#names),*) = #value; (#(#parts),*) })
        }
        ValueType::Choice(options) => {
            let choice = choice_name(options.len());
            let is_flat = types.common_type(options).is_some();
            let arms = options.iter().enumerate().map(|(position, &option)| {
                let (variant, part) = (choice_variant(position), inner(option));
                let variant = quote!(self::__naur::#choice::#variant);
                if is_flat {
                    quote!(#variant(__part) => #part)
                } else {
                    quote!(#variant(__part) => #variant(#part))
                }
            });
            quote!(match #value { #(#arms,)* })
        }
        ValueType::Text | ValueType::Carried(_) | ValueType::Hidden | ValueType::Rule(_) => {
            value.clone()
        }
    }
}
