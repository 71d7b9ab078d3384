//! Writes the expression that computes a production's value from the values of its symbols.

use crate::input::Input;
use crate::schema::{Side, choice_name, choice_variant};
use naur_compiler::cfg::ProductionId;
use naur_compiler::cfg::origin::Role;
use naur_runtime::v1::Shape;
use proc_macro2::{Ident, TokenStream};
use quote::quote;

/// The expressions that are available where a value is computed. The type that implements
/// `Actions` is always called `A`.
pub(crate) struct ValueEnvironment {
    pub(crate) actions: TokenStream,
    pub(crate) text: TokenStream,
    /// The offsets at which the production starts and ends.
    pub(crate) start: TokenStream,
    pub(crate) end: TokenStream,
    /// What to return if the action fails. It can use the variables `cause` and `span`.
    pub(crate) failure: TokenStream,
}

/// An expression for a production's value. `values` names a variable for each of its symbols, which
/// need only exist if the symbol has a value.
pub(crate) fn production_value(
    input: &Input,
    production: ProductionId,
    values: &[Ident],
    environment: &ValueEnvironment,
) -> TokenStream {
    let schema = &input.schema;
    let role = input.compiled.lowered.role_of(production);
    let ValueEnvironment { actions, text, start, end, failure } = environment;
    let matched_text = quote!(v1::slice(#text, #start, #end));

    if schema.types.is_hidden(input.compiled.lowered.cfg.productions[production].rule) {
        return quote!(());
    }
    let Some(id) = schema.variants.of_production(production) else {
        // The production belongs to a helper rule.
        return match (input.compiled.lowered.shape(production), values) {
            (Shape::Leaf, _) => matched_text,
            (Shape::Absent, _) => quote!(None),
            (Shape::NoItems, _) => quote!(v1::Vec::new()),
            (Shape::FirstItem, [item]) => quote!(v1::first(#item)),
            (Shape::Pass, [item]) if matches!(role, Role::Optional(_)) => quote!(Some(#item)),
            (Shape::TrailingSeparator, [items, _]) => quote!(#items),
            (_, [items, .., item]) => quote!({ let mut items = #items; items.push(#item); items }),
            _ => quote!(#(#values)*),
        };
    };

    let variant = &schema.variants[id];
    let arguments: Vec<&Ident> =
        variant.alternative.arguments().map(|(position, _)| &values[position]).collect();
    if role.is_written() {
        let method = &schema.method(id).name;
        let start = match schema.empty_rules.side(variant.rule) {
            Some(Side::Previous) => quote!(usize::min(#start, #end)),
            _ => start.clone(),
        };
        return quote!({
            let span = ::naur::Span::new(#start, #end);
            match A::#method(#actions, #(#arguments,)* span) {
                Ok(value) => value,
                Err(cause) => return #failure,
            }
        });
    }

    // The production belongs to a group, which has no action.
    let value = match arguments[..] {
        [] => matched_text,
        [only] => quote!(#only),
        _ => quote!((#(#arguments),*)),
    };
    if !schema.types.wraps_in_choice(variant.rule) {
        return value;
    }
    let choice = choice_name(schema.variants.of(variant.rule).len());
    let constructor = choice_variant(variant.position);
    quote!(#choice::#constructor(#value))
}
