//! Writes the functions that parse the tokens of the user's own lexer.

use crate::input::Input;
use crate::rust::syntax::number;
use crate::schema::StartId;
use crate::sinks::value_stacks;
use proc_macro2::TokenStream;
use quote::quote;

/// Those that a function of the user's may shadow.
pub(super) const NAMES: &[&str] = &[
    "parse_tokens_recovering",
    "parse_tokens_recovering_with",
    "try_parse_tokens",
    "try_parse_tokens_with",
];

pub(super) fn emit(input: &Input, id: StartId) -> TokenStream {
    let rule = input.schema.starts[id].rule;
    let result = input.schema.type_name(rule);
    let (value, last_value) =
        (value_stacks::result(input, rule), value_stacks::last_value(input, rule));
    let start = number(id.0);
    let start = quote!(v1::Start(#start));
    let carried = input.carried.rust_type(&quote!());
    let tokens = quote!(text: &'i str, tokens: impl IntoIterator<Item: ::naur::OwnToken<#carried>>);
    // A released program may leave the type of its tokens to inference, as in `parse_tokens("", [])`.
    // No released grammar has Rust in it.
    let released_tokens = match input.grammar.first_rust() {
        Some(_) => tokens.clone(),
        None => {
            quote!(text: &'i str, tokens: impl IntoIterator<Item = (::naur::TokenKind, ::naur::Span)>)
        }
    };
    let needs_value = input.carried.needs_value();
    let keep_values = (!input.carried.is_empty()).then(|| quote!(values.carried = carried;));
    let sink = match input.schema.unplaced_rules().next() {
        Some(_) => quote!(v1::place_empty_rules(&MACHINE, &mut values)),
        None => quote!(values),
    };
    quote! {
        /// Parses the tokens of your own lexer into a syntax tree.
        ///
        /// Each token is a kind from the module `token` and a span of `text`.
        pub fn parse_tokens<'i>(#released_tokens) -> Result<Tree<'i>, ::naur::Error> {
            try_parse_tokens(text, tokens)
        }

        /// Parses the tokens of your own lexer, and returns the value that `actions` build.
        pub fn parse_tokens_with<'i, A: Actions<'i>>(actions: &mut A, #released_tokens) -> Result<A::#result, ::naur::Error> {
            try_parse_tokens_with(actions, text, tokens)
        }

        /// The same as `parse_tokens`, for a lexer whose tokens may be `Result`s.
        pub fn try_parse_tokens<'i>(#tokens) -> Result<Tree<'i>, ::naur::Error> {
            MACHINE.tree_of_own_tokens::<#carried>(#start, text, tokens).map(Tree)
        }

        /// Parses any tokens of your own lexer into a tree and a list of all their errors.
        pub fn parse_tokens_recovering<'i>(#tokens) -> ::naur::Recovered<Tree<'i>> {
            MACHINE.recover_own_tokens::<#carried>(#start, text, tokens).map(Tree)
        }

        /// The same as `parse_tokens_with`, for a lexer whose tokens may be `Result`s.
        pub fn try_parse_tokens_with<'i, A: Actions<'i>>(actions: &mut A, #tokens) -> Result<A::#result, ::naur::Error> {
            let (list, carried) = MACHINE.list_tokens::<#carried>(text, tokens, v2::Extent::FirstError, #needs_value)?;
            let mut values = Values::new(actions, text);
            #keep_values
            MACHINE.run_list(#start, text, list, &mut #sink)?;
            #value.map_err(|failure| MACHINE.late_error(#start, text, failure))
        }

        /// Parses any tokens of your own lexer, and returns the value that `actions` build and all errors.
        pub fn parse_tokens_recovering_with<'i, A: Actions<'i>>(actions: &mut A, #tokens) -> ::naur::Evaluated<A::#result> {
            let mut values = Values::new(actions, text);
            let listed = MACHINE.list_tokens::<#carried>(text, tokens, v2::Extent::Whole, #needs_value);
            let list = listed.map(|(list, carried)| { #keep_values list });
            MACHINE.evaluate_list(#start, text, list, &mut values).map(|()| #last_value)
        }
    }
}
