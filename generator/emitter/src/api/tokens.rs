//! Writes the module `token`, with a constant for each token that has a name or a fixed text.

use crate::input::Input;
use crate::rust::docs;
use crate::rust::identifiers::{Case, Namespace};
use crate::rust::syntax::number;
use crate::schema::naming::words_of_token;
use proc_macro2::TokenStream;
use quote::quote;

pub(crate) fn emit(input: &Input) -> TokenStream {
    let lowered = &input.compiled.lowered;
    let mut tokens = Vec::new();
    for (leaf, (name, spelling)) in lowered.leaves.entries() {
        tokens.push((lowered.leaf_kind(leaf), name, spelling));
    }
    for (terminal, spelling) in lowered.spellings.entries() {
        if lowered.as_seen(terminal) == terminal {
            tokens.push((terminal.0, &lowered.cfg.terminals[terminal].name, spelling));
        }
    }
    // Declared tokens choose their names first, so `%token PLUS` is `PLUS` even beside `"+"`.
    tokens.sort_by_key(|(_, _, spelling)| spelling.token.is_none());

    let mut namespace = Namespace::new(Case::ScreamingSnake);
    let mut constants = Vec::new();
    for (kind, name, spelling) in tokens {
        let Some(words) = words_of_token(spelling) else { continue };
        let constant = namespace.add(&words);
        let kind = number(kind);
        let docs = docs::with_inline_code(&spelling.docs, name);
        constants
            .push(quote!(#docs pub const #constant: ::naur::TokenKind = ::naur::TokenKind(#kind);));
    }
    quote! {
        /// The kinds of token. Compare them with the `kind()` of a token or of a node.
        pub mod token { #(#constants)* }
    }
}
