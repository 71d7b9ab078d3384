//! Writes the functions that work on the beginning of a text, and `token_name`.
//!
//! These are exported by a glob, so that an item of the user's with the same name wins.

use crate::rust::syntax::number;
use crate::schema::StartId;
use proc_macro2::TokenStream;
use quote::quote;

/// The items that there is one of for each start rule.
pub(super) const START_ITEMS: &[&str] = &["OwnedTree", "expected_at", "parse_prefix"];

pub(super) fn start_functions(id: StartId) -> TokenStream {
    let start = number(id.0);
    quote! {
        /// Parses the longest beginning of the text that is valid. Returns its tree, and the offset
        /// at which its last token ends. The text after that may be anything.
        #[inline]
        pub fn parse_prefix<'i>(text: &'i str) -> Result<(Tree<'i>, usize), ::naur::Error> {
            MACHINE.tree_of_prefix(v1::Start(#start), text).map(|(tree, end)| (Tree(tree), end))
        }

        /// The kinds of token that can come after those that end at or before `offset`. Errors
        /// before it are repaired first.
        #[inline]
        pub fn expected_at(text: &str, offset: usize) -> v1::Vec<::naur::TokenKind> {
            MACHINE.expected_at(v1::Start(#start), text, offset)
        }
    }
}

pub(super) fn module_functions() -> TokenStream {
    quote! {
        /// What errors and nodes call a kind of token: `NUMBER`, or `"+"` with its quotes.
        #[inline]
        pub fn token_name(kind: ::naur::TokenKind) -> Option<&'static str> {
            MACHINE.token_name(kind)
        }
    }
}
