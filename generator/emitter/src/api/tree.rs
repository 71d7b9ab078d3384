//! Writes the typed `Tree` and `OwnedTree` of a start rule.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

/// Both types. Their root has the view called `root`.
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

            /// The same tree with a copy of the text.
            #[inline]
            pub fn into_owned(self) -> OwnedTree {
                OwnedTree(self.0.into_owned())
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

        /// A syntax tree that owns its text, with a typed root. It derefs to the untyped tree.
        #[derive(Clone)]
        pub struct OwnedTree(::naur::OwnedTree);

        impl OwnedTree {
            /// The typed view of the start rule's node.
            #[inline]
            pub fn root(&self) -> view::#root<'_> {
                v1::View::of(self.0.root())
            }
        }

        impl ::core::ops::Deref for OwnedTree {
            type Target = ::naur::OwnedTree;

            #[inline]
            fn deref(&self) -> &::naur::OwnedTree {
                &self.0
            }
        }

        impl From<OwnedTree> for ::naur::OwnedTree {
            #[inline]
            fn from(tree: OwnedTree) -> Self {
                tree.0
            }
        }

        impl ::core::fmt::Debug for OwnedTree {
            #[inline]
            fn fmt(&self, formatter: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                ::core::fmt::Debug::fmt(&self.0, formatter)
            }
        }

        v2::serialize_as_field!(Tree<'_>);
        v2::serialize_as_field!(OwnedTree);
    }
}
