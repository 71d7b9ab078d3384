//! Writes `parse_with` and its kin, which run an implementation of `Actions` on a text.

use crate::engines::interface::builder_name;
use crate::input::Input;
use crate::rust::syntax::number;
use crate::schema::StartId;
use crate::sinks::value_stacks;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

/// Those that a function of the user's may shadow.
pub(super) const NAMES: &[&str] = &["parse_prefix_with", "parse_recovering_with"];

pub(super) fn emit(input: &Input, id: StartId) -> TokenStream {
    let rule = input.schema.starts[id].rule;
    let result = input.schema.type_name(rule);
    let (value, last_value) =
        (value_stacks::result(input, rule), value_stacks::last_value(input, rule));
    let builder = builder_name(id);
    let number = number(id.0);
    let start = quote!(v1::Start(#number));
    let head = quote!(<'i, A: Actions<'i>>(actions: &mut A, text: &'i str));
    let to_error = quote!(|failure| MACHINE.error(#start, text, failure));
    let placing_sink = quote!(v1::place_empty_rules(&MACHINE, &mut values));

    let mut parse_with = quote!(#builder(actions, text).map_err(#to_error));
    let (mut undeferred, mut sink) = (TokenStream::new(), quote!(values));
    if input.defers_empty_rules() {
        let name = undeferred_name(id);
        undeferred =
            quote!(pub(crate) fn #name #head -> Result<A::#result, ::naur::Error> { #parse_with });
        parse_with = quote! {
            let mut values = Values::new(actions, text);
            MACHINE.run(#start, new_scanner(#number), text, &mut #placing_sink).map_err(#to_error)?;
            #value.map_err(#to_error)
        };
        sink = placing_sink;
    }
    let report = match input.compiled.machine.automata.parser {
        Some(_) => quote!(MACHINE.run_by(&PARSER, #start, text, sink)),
        None => quote!(MACHINE.run(#start, new_scanner(#number), text, sink)),
    };
    quote! {
        /// Parses the whole text, and returns the value that `actions` build.
        pub fn parse_with #head -> Result<A::#result, ::naur::Error> { #parse_with }

        /// Parses any text, valid or not, and returns the value that `actions` build and all errors.
        pub fn parse_recovering_with #head -> ::naur::Evaluated<A::#result> {
            let mut values = Values::new(actions, text);
            MACHINE.evaluate(#start, text, &mut values, |sink| #report).map(|()| #last_value)
        }

        /// Parses the longest valid prefix of the text. It returns the value that `actions` build, and
        /// the offset at which the last token ends.
        pub fn parse_prefix_with #head -> Result<(A::#result, usize), ::naur::Error> {
            let mut values = Values::new(actions, text);
            let end = MACHINE.run_prefix(#start, text, &mut #sink)?;
            let value = #value.map_err(|failure| MACHINE.late_error(#start, text, failure))?;
            Ok((value, end))
        }

        #undeferred
    }
}

/// Where `parse_with` defers empty rules, the function that does not. It is for actions that never
/// see the spans of those rules.
pub(crate) fn undeferred_name(start: StartId) -> Ident {
    format_ident!("__parse_undeferred_{}", start.0)
}
