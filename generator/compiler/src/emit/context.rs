//! The lexer of a grammar with modes or functions.

use super::lexer::LexerCode;
use super::number;
use crate::Compiled;
use crate::emit::Locate;
use crate::lexer::modes::Change;
use proc_macro2::TokenStream;
use quote::{format_ident, quote, quote_spanned};

/// `CONTEXT`, and a `CodeScanner::new()` that gives the runtime's scanner.
pub(super) fn emit(parser: &Compiled, locate: Locate<'_>) -> TokenStream {
    let modes = &parser.modes;
    let tables = modes.lexers.iter().map(|lexer| LexerCode::new(lexer).tables());
    let effects = modes.effects.iter().map(|(kind, change)| {
        let effect = match change {
            Change::Push(mode) => quote!(Push(#mode)),
            Change::Pop => quote!(Pop),
            Change::Finish(function) => {
                let span = locate(function.span);
                let name = format_ident!(
                    "{}",
                    function.text.replace(|sign: char| !sign.is_ascii_alphanumeric(), "_"),
                    span = span
                );
                quote_spanned!(span=> Finish(super::#name))
            }
        };
        let kind = number(kind.0);
        quote!((#kind, v1::Effect::#effect))
    });
    let first_skipped = number(modes.first_skipped);
    quote! {
        static CONTEXT: v1::Context<'static> = v1::Context::new(&[#({ #tables LEXER }),*], &[#(#effects),*], #first_skipped);

        struct CodeScanner;

        impl CodeScanner {
            fn new() -> v1::ContextScanner<'static> {
                MACHINE.scanner()
            }
        }
    }
}
