//! The emitter for the DFA of a regular grammar, as code or as tables.
//!
//! A DFA builds nothing, so it serves only `validate`, alongside one of the other engines.

use super::lookahead::{Case, merge_cases};
use super::tables;
use crate::input::Input;
use crate::lexer::{self, LexerPlan};
use crate::rust::syntax::number;
use crate::schema::StartId;
use naur_compiler::cfg::TerminalId;
use naur_compiler::machine::regular::Validator;
use naur_compiler::options::Style;
use naur_compiler::regular::automaton::Dfa;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

/// The most states that the style `auto` writes as code.
const MAX_STATES: usize = 400;

/// The module that has `fn accepts(text: &str) -> bool` for a start.
pub(crate) fn module_name(start: StartId) -> Ident {
    format_ident!("dfa_from_{}", start.0)
}

/// A module for each start, or nothing if the grammar has no DFA.
pub(super) fn emit(input: &Input) -> TokenStream {
    let validators = input.schema.starts.ids().zip(&input.compiled.machine.validators);
    validators.map(|(start, validator)| module(start, validator, input.options.style)).collect()
}

fn module(start: StartId, validator: &Validator, style: Style) -> TokenStream {
    let is_coded = match style {
        Style::Auto => validator.state_count() <= MAX_STATES,
        chosen => chosen == Style::Code,
    };
    let mut items = TokenStream::new();
    let body = match validator {
        Validator::Characters { lexer, takes_empty } => {
            items.extend(lexer::tables(lexer));
            let scanner = if is_coded {
                items.extend(lexer::scanner(&LexerPlan::new(lexer), &quote!()));
                quote!(CodeScanner::new())
            } else {
                quote!(v1::TableScanner::new(LEXER))
            };
            quote!(if text.is_empty() { #takes_empty } else { v1::is_one_token(#scanner, text) })
        }
        Validator::Tokens { dfa, .. } if is_coded => loop_over_tokens(start, dfa),
        Validator::Tokens { rows, .. } => {
            let rows = tables::rows(rows);
            let start = number(start.0);
            quote!(v1::DfaTables(#rows).accepts(super::new_scanner(#start), text))
        }
    };
    let name = module_name(start);
    quote! {
        mod #name {
            use ::core::prelude::v1::*;
            use ::naur::{v1, v2};

            #[inline]
            pub fn accepts(text: &str) -> bool { #body }

            #items
        }
    }
}

/// Runs a DFA whose letters are the terminals of the grammar.
fn loop_over_tokens(start: StartId, dfa: &Dfa<()>) -> TokenStream {
    let arms = dfa.states.entries().map(|(id, state)| {
        let cases =
            merge_cases(state.edges.iter().map(|&(letter, next)| (TerminalId(letter.0), next)));
        let patterns = cases.iter().map(Case::pattern);
        let targets = cases.iter().map(|case| number(case.outcome.0));
        // The end of the input has kind 0.
        let verdict = if state.outcome.is_some() { quote!(kind == 0) } else { quote!(false) };
        let id = number(id.0);
        quote!(#id => match kind { #(#patterns => #targets,)* _ => return #verdict },)
    });
    let start = number(start.0);
    quote! {
        let (mut scanner, mut state, mut at, mut kind) = (super::new_scanner(#start), 0u32, 0, 0);
        loop {
            let after = v2::ParserState::after(::naur::TokenKind(kind));
            let lexeme = v2::Scanner::next_token(&mut scanner, v2::Input::of_text(text), at, after);
            kind = lexeme.kind.0;
            at = lexeme.end;
            state = match state { #(#arms)* _ => return false };
        }
    }
}
