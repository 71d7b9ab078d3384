//! Writes code that makes rustc show a warning, which a macro cannot raise on stable Rust.
//!
//! The code uses a deprecated item whose note is the message. It is deprecated "since TBD", so the
//! lint is `deprecated_in_future`: a crate that forbids `deprecated` would refuse to lower that one
//! to a warning.

use naur_compiler::options::Warnings;
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

/// An item for which rustc shows this message at this token.
pub fn warning_at(span: Span, message: &str) -> TokenStream {
    let level = lint_level(Warnings::Warn);
    let deprecated = deprecation(message);
    let used = Ident::new("naur_warning", span);
    quote! {
        #level
        const _: () = {
            #deprecated
            macro_rules! naur_warning { () => {}; }
            #used!();
        };
    }
}

/// The attribute for an item whose use is to show this message.
pub(crate) fn deprecation(message: &str) -> TokenStream {
    quote!(#[deprecated(since = "TBD", note = #message)])
}

/// The attributes for code that may use such an item. `warn(warnings)` undoes `-D warnings`.
pub(crate) fn lint_level(warnings: Warnings) -> TokenStream {
    match warnings {
        Warnings::Warn => quote!(#[warn(warnings, deprecated_in_future)]),
        Warnings::Deny => quote!(#[deny(deprecated_in_future)]),
        Warnings::Allow => quote!(#[allow(deprecated_in_future)]),
    }
}
