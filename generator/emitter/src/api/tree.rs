//! Writes the typed `Tree` of a start rule.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

/// `Tree`, whose root has the view called `root`.
pub(super) fn emit(root: &Ident) -> TokenStream {
    quote! {
        /// A syntax tree with a typed root. It derefs to the untyped tree.
        #[derive(Clone)]
        pub struct Tree<'i>(::naur::Tree<'i>);

        impl<'i> Tree<'i> {
            /// The typed view of the start rule's node.
            pub fn root(&self) -> view::#root<'_> {
                v1::View::of(self.0.root())
            }
        }

        impl<'i> ::core::ops::Deref for Tree<'i> {
            type Target = ::naur::Tree<'i>;

            fn deref(&self) -> &::naur::Tree<'i> {
                &self.0
            }
        }

        impl<'i> From<Tree<'i>> for ::naur::Tree<'i> {
            fn from(tree: Tree<'i>) -> Self {
                tree.0
            }
        }

        impl ::core::fmt::Debug for Tree<'_> {
            fn fmt(&self, formatter: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                ::core::fmt::Debug::fmt(&self.0, formatter)
            }
        }
    }
}
