//! Writes the module `rule`, with a constant for each rule that trees can show.

use crate::input::Input;
use crate::rust::docs;
use crate::rust::identifiers::{Case, Namespace, words_of_name};
use crate::rust::syntax::number;
use proc_macro2::TokenStream;
use quote::quote;

pub(crate) fn emit(input: &Input) -> TokenStream {
    let mut namespace = Namespace::new(Case::ScreamingSnake);
    let constants = input.compiled.symbols.rule_kinds.iter().map(|(name, &kind)| {
        let constant = namespace.add(&words_of_name(name));
        let kind = number(kind);
        let docs = docs::with_inline_code("", name);
        quote!(#docs pub const #constant: ::naur::RuleKind = ::naur::RuleKind(#kind);)
    });
    quote! {
        /// The rules. Compare them with the `rule()` of a node.
        pub mod rule { #(#constants)* }
    }
}
