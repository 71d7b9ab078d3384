//! Writes the tables of a lexer's modes, and those of a lexer that the parser steers.

use super::tables::tables;
use crate::rust::syntax::{Locate, as_written, number};
use naur_compiler::lexer::modes::{Change, Modes};
use naur_compiler::steering::{MatcherTables, SkipTables, Steering};
use naur_runtime::TokenKind;
use naur_runtime::v2::{Body, Lookahead, Matcher, Skip};
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote, quote_spanned};

/// `CONTEXT`. `others` are expressions for the tables of the modes other than `main`.
pub(super) fn modes(modes: &Modes, others: &[TokenStream], locate: Locate<'_>) -> TokenStream {
    let effects = modes.effects.iter().map(|(kind, change)| {
        let kind = number(kind.0);
        let effect = effect(change, locate);
        quote!((#kind, v1::Effect::#effect))
    });
    let first_skipped = number(modes.first_skipped);
    let start_modes = modes.start_modes.iter().copied().map(number);
    quote! {
        static CONTEXT: v1::Context<'static> =
            v1::Context::new(&[#(#others),*], &[#(#effects),*], #first_skipped).with_start_modes(&[#(#start_modes),*]);
    }
}

/// A variant of `v1::Effect`.
fn effect(change: &Change, locate: Locate<'_>) -> TokenStream {
    match change {
        Change::Push(mode) => quote!(Push(#mode)),
        Change::Switch(mode) => quote!(Switch(#mode)),
        Change::Pop => quote!(Pop),
        Change::Enter(mode) => quote!(Enter(#mode)),
        Change::Retype(TokenKind(kind)) => quote!(Retype(#kind)),
        Change::More => quote!(More),
        Change::Fallback(mode) => quote!(Fallback(#mode)),
        Change::Finish(function) => {
            // With the grammar's span, rustc reports a missing function where the grammar names it.
            let span = locate(function.span);
            let name = function.text.replace(|other: char| !other.is_ascii_alphanumeric(), "_");
            let name = format_ident!("{name}", span = span);
            quote_spanned!(span=> Finish(super::#name))
        }
    }
}

/// `STEERING`, and its part `CONTEXTS`.
pub(super) fn steering(steering: &Steering) -> TokenStream {
    let matchers = matchers(&steering.matchers);
    let rows = steering.rows.iter().copied().map(number);
    let bits = steering.bits.iter().copied().map(number);
    let asks_parser = steering.asks_parser;
    quote! {
        static CONTEXTS: v2::Contexts<'static> = v2::Contexts::new(&[#(#rows),*], &[#(#bits),*]);
        static STEERING: v2::Steering<'static> = v2::Steering::new(#matchers, CONTEXTS, #asks_parser);
    }
}

/// An expression for the `v2::Skips`.
pub(crate) fn skips(skips: &SkipTables) -> TokenStream {
    let optional = |value: Option<u32>| match value.map(number) {
        Some(value) => quote!(Some(#value)),
        None => quote!(None),
    };
    let matchers = matchers(&skips.matchers);
    let entries = skips.entries.iter().map(|&Skip(name, kind)| {
        let fields = [name, kind].map(optional);
        quote!(v2::Skip(#(#fields),*))
    });
    let only_mode = optional(skips.only_mode);
    let start_rules = skips.start_rules.iter().copied().map(number);
    quote!(v2::Skips::new(#matchers, &[#(#entries),*], #only_mode, &[#(#start_rules),*]))
}

/// An expression for the `v2::Matchers`.
fn matchers(matchers: &MatcherTables) -> TokenStream {
    let MatcherTables { list, mode_bounds, literals, dfas, lookaheads, nested } = matchers;
    let list = list.iter().map(matcher);
    let mode_bounds = mode_bounds.iter().copied().map(number);
    let literals = Literal::byte_string(literals);
    let dfa_count = dfas.0.len();
    let dfas = dfas.0.iter().map(tables);
    let lookaheads = lookaheads.iter().map(|&Lookahead { dfa, matches_end, is_negated }| {
        quote!(v2::Lookahead { dfa: #dfa, matches_end: #matches_end, is_negated: #is_negated })
    });
    let with_nfas = (!nested.steps.is_empty()).then(|| {
        let steps = nested.steps.iter().map(as_written);
        let ranges = nested.ranges.iter().map(|(low, high)| quote!((#low, #high)));
        quote!(.with_nfas(&[#(v2::Step::#steps),*], &[#(#ranges),*]))
    });
    quote! {{
        static DFAS: [v1::LexerTables<'static>; #dfa_count] = [#({ #dfas LEXER }),*];
        v2::Matchers::new(&[#(#list),*], &[#(#mode_bounds),*], #literals, &DFAS, &[#(#lookaheads),*]) #with_nfas
    }}
}

fn matcher(&Matcher { outcome, body, flags, lookaheads }: &Matcher) -> TokenStream {
    let (variant, fields) = match body {
        Body::Literal(start, end) => (quote!(Literal), vec![start, end]),
        Body::AnyCase(start, end) => (quote!(AnyCase), vec![start, end]),
        Body::Dfa(index) => (quote!(Dfa), vec![index]),
        Body::Nested(entry) => (quote!(Nested), vec![entry]),
    };
    let fields = fields.into_iter().map(number);
    let [outcome, flags] = [outcome, flags].map(number);
    let lookaheads = lookaheads.map(number);
    quote!(v2::Matcher { outcome: #outcome, body: v2::Body::#variant(#(#fields),*), flags: #flags, lookaheads: [#(#lookaheads),*] })
}
