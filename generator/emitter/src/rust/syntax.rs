//! Literals, patterns, labels and lint attributes.

use proc_macro2::{Literal, Span, TokenStream};
use quote::quote;
use syn::Lifetime;

/// Finds the user's token for a place in the grammar, so that rustc reports errors there.
pub type Locate<'a> = &'a dyn Fn(naur_compiler::source::Span) -> Span;

/// An integer literal without a suffix, which takes its type from where it is used.
pub(crate) fn number(value: impl Into<u64>) -> Literal {
    Literal::u64_unsuffixed(value.into())
}

/// The same for a count or a position.
pub(crate) fn size(value: usize) -> Literal {
    Literal::usize_unsuffixed(value)
}

/// A pattern such as `1 | 2 | 5..=9` for ascending numbers, or `None` if there are no numbers.
pub(crate) fn number_pattern(numbers: impl IntoIterator<Item = u32>) -> Option<TokenStream> {
    let numbers: Vec<u32> = numbers.into_iter().collect();
    if numbers.is_empty() {
        return None;
    }
    let runs = numbers.chunk_by(|a, b| a + 1 == *b).map(|run| match *run {
        [first, _, .., last] => {
            let (first, last) = (number(first), number(last));
            quote!(#first..=#last)
        }
        _ => {
            let run = run.iter().copied().map(number);
            quote!(#(#run)|*)
        }
    });
    Some(quote!(#(#runs)|*))
}

/// The label `'name` for a block or a loop.
pub(crate) fn label(name: &str) -> Lifetime {
    Lifetime::new(&format!("'{name}"), Span::call_site())
}

/// Silences lints on an item of a generated file. The user may leave any item unused, and cannot
/// edit it to suit the lints of their crate.
pub(crate) fn allow_lints_in_file() -> TokenStream {
    quote! {
        #[allow(
            warnings, unused, missing_debug_implementations, unreachable_pub, unnameable_types,
            private_interfaces, private_bounds, nonstandard_style, rust_2018_idioms, single_use_lifetimes,
            unused_lifetimes, unused_qualifications, unused_results, variant_size_differences,
            clippy::all, clippy::pedantic, clippy::nursery, clippy::restriction, rustdoc::all
        )]
    }
}

/// The same for an item that the attribute writes. rustc spares a macro's output most lints, and
/// naming one of them would be an error in a crate that forbids it.
pub(crate) fn allow_lints() -> TokenStream {
    quote! {
        #[allow(warnings, clippy::all, clippy::pedantic, clippy::nursery, clippy::restriction, rustdoc::all)]
    }
}

/// Silences only the lints that the items of a lexer can raise.
pub(crate) fn allow_lexer_lints() -> TokenStream {
    quote!(#[allow(warnings, clippy::all, clippy::pedantic, clippy::nursery)])
}

/// Makes a text literal in a message of `diagnostic::on_unimplemented`.
pub(crate) fn escape_braces(text: &str) -> String {
    text.replace('{', "{{").replace('}', "}}")
}

/// An item that keeps the lint `dead_code` from a function and from all that it calls.
pub(crate) fn mark_as_used(function: &TokenStream) -> TokenStream {
    let allow = allow_lints();
    quote! {
        #allow
        const _: () = {
            #[used]
            static __USED: () = { let _ = #function; };
        };
    }
}

/// A variant of one of the runtime's enums whose fields are numbers, as `Debug` shows it.
pub(crate) fn as_written(variant: &impl std::fmt::Debug) -> TokenStream {
    format!("{variant:?}").parse().expect("a name and numbers are tokens")
}
