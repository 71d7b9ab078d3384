//! Writes the trait `Actions`, and the `Choice` enums that its methods take.

use super::rule_docs;
use crate::input::Input;
use crate::rust::docs;
use crate::rust::identifiers::{Case, Namespace};
use crate::schema::naming::item_names;
use crate::schema::{Variant, VariantId, choice_name, choice_variant};
use naur_compiler::cfg::origin::Item;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

pub(crate) fn emit(input: &Input) -> TokenStream {
    let schema = &input.schema;
    let types = schema.written_rules.iter().map(|&rule| {
        let docs = rule_docs::definition(&input.compiled.lowered, rule);
        let name = schema.type_name(rule);
        quote!(#docs type #name;)
    });
    let methods = schema.method_owners().map(|variant| method(input, variant));
    let recoveries = schema.recoveries.iter().map(|(&rule, name)| {
   let result = schema.type_name(rule);
   quote! {
            /// The value of this rule where its text has a fault. With `None`, the fault goes on to the
            /// rule around it.
            fn #name(&mut self, span: ::naur::Span) -> Result<Option<Self::#result>, ::naur::ActionError> { Ok(None) }
   }
 });
    let choices = schema.types.choice_arities().into_iter().map(choice);
    quote! {
        /// Tells `parse_with` what to build. It has a type for each rule and a method for each
        /// alternative.
        ///
        /// A method gets the value of each item that is not a fixed literal, and then the span of
        /// the alternative's text. Children run before their parent, from left to right. If a
        /// method returns an error, the parse ends.
        pub trait Actions<'i> {
            #(#types)*
            #(#methods)* #(#recoveries)* }

        #(#choices)*
    }
}

fn method(input: &Input, id: VariantId) -> TokenStream {
    let schema = &input.schema;
    let lowered = &input.compiled.lowered;
    let Variant { rule, alternative, .. } = schema.variants[id];

    let mut namespace = Namespace::new(Case::Snake);
    let span = namespace.add("span");
    let items: Vec<&Item> = alternative.arguments().map(|(_, item)| item).collect();
    let names = item_names(lowered, &items, namespace);
    let arguments = schema.types.arguments(alternative);
    let types = arguments.iter().map(|&argument| schema.rust_type(argument, &quote!(Self)));

    // An alternative like `"(" expr ")"` passes its value on by default.
    let has_default = alternative.label.is_none()
        && arguments == [schema.types.without_span(schema.types.of_rule(rule))];
    let body = if has_default { quote!({ Ok(#(#names)*) }) } else { quote!(;) };

    let production = format!("{} ::= {}", lowered.cfg.rules[rule].name, alternative.text);
    let docs = docs::with_inline_code(&alternative.docs, &production);
    let name = &schema.method(id).name;
    let result = schema.type_name(rule);
    quote! {
        #docs
        fn #name(&mut self, #(#names: #types,)* #span: ::naur::Span) -> Result<Self::#result, ::naur::ActionError> #body
    }
}

fn choice(arity: usize) -> TokenStream {
    let name = choice_name(arity);
    let parameters: Vec<Ident> = (1..=arity).map(|number| format_ident!("T{number}")).collect();
    let variants = (0..arity).map(choice_variant);
    let docs = (1..=arity).map(|number| format!(" Alternative {number} matched."));
    quote! {
        /// The value of a group whose alternatives have different types.
        #[derive(Clone, Copy, Debug, Eq, Hash, PartialEq)]
        pub enum #name<#(#parameters),*> { #(#[doc = #docs] #variants(#parameters),)* }
    }
}
