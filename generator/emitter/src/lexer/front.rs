//! Chooses the scanner and the cursor that a grammar needs, and writes all of its lexer.
//!
//! The other emitters see `TextScanner`, `fn new_scanner(start: u32) -> TextScanner`, and `Cursor`.

use super::context_tables;
use super::cursor::{self, Checks};
use super::plan::LexerPlan;
use super::scanner::scanner;
use super::tables::tables;
use crate::rust::syntax::{Locate, allow_lexer_lints, number, size};
use naur_compiler::Compiled;
use naur_compiler::cfg::TerminalId;
use naur_compiler::lexer::Lexer;
use naur_compiler::steering::{ContextId, Scanning};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

pub(crate) struct Front<'a> {
    compiled: &'a Compiled,
    /// Present if one DFA does all the work, so that the cursor can be fused with it.
    fused: Option<LexerPlan<'a>>,
}

impl<'a> Front<'a> {
    pub(crate) fn new(compiled: &'a Compiled) -> Self {
        let fused = match (compiled.scanning(), &compiled.steering) {
            (Scanning::Blind, _) if !compiled.modes.is_stateful() => {
                let finished = compiled.modes.effects.iter().map(|&(kind, _)| kind);
                Some(LexerPlan::fused(&compiled.lexer, &[], finished.collect()))
            }
            (Scanning::Steered, Some(steering))
                if steering.has_one_dfa && compiled.lowered.adjacent.is_empty() =>
            {
                steering
                    .dfas
                    .first()
                    .map(|dfa| LexerPlan::fused(dfa, &steering.contested, Vec::new()))
            }
            _ => None,
        };
        Self { compiled, fused }
    }

    /// Whether the parser names its state each time that it moves the cursor.
    pub(crate) fn needs_state(&self) -> bool {
        let steering = self.compiled.steering.as_ref();
        steering.is_some_and(|steering| !steering.states.is_empty() || !steering.sites.is_empty())
    }

    /// A call of the cursor's method that takes a lookahead of this kind, and returns whether it
    /// was well formed. `state` is the parser's after that token, if it is needed.
    pub(crate) fn take(&self, terminal: TerminalId, state: Option<TokenStream>) -> TokenStream {
        let method = match &self.fused {
            Some(plan) => cursor::take_method(plan, terminal.kind()),
            None => format_ident!("take"),
        };
        quote!(#method(#state))
    }

    /// A call of the cursor's method that moves it to after an offset.
    pub(crate) fn seek(&self, last_end: &TokenStream, state: TokenStream) -> TokenStream {
        let state = self.needs_state().then_some(state);
        quote!(seek(#last_end, #state))
    }

    pub(crate) fn cursor(&self) -> TokenStream {
        match &self.fused {
            Some(plan) if self.compiled.scanning() == Scanning::Blind => {
                cursor::fused(plan, Checks::None)
            }
            Some(plan) if self.needs_state() => cursor::fused(plan, Checks::WithState),
            Some(plan) => cursor::fused(plan, Checks::WithoutState),
            None => cursor::plain(self.needs_state()),
        }
    }

    /// An expression for the scanner of `tokens`, which has no parser to steer it.
    pub(crate) fn lone_scanner(&self) -> TokenStream {
        if self.compiled.asks_parser() {
            quote!(MACHINE.shadow(v1::Start(0)))
        } else {
            quote!(new_scanner(0))
        }
    }

    /// An expression for the tables of the mode `main`.
    pub(crate) fn main_tables(&self) -> TokenStream {
        if self.compiled.scanning() == Scanning::Blind {
            self.blind_tables(0)
        } else {
            inline_tables(&self.compiled.lexer)
        }
    }

    fn blind_tables(&self, mode: usize) -> TokenStream {
        let module = format_ident!("dfa_{mode}");
        if self.fused.is_some() { quote!(LEXER) } else { quote!(#module::TABLES) }
    }

    /// The tables, the DFAs as code, and `new_scanner`.
    pub(crate) fn items(&self, locate: Locate<'_>) -> TokenStream {
        let Compiled { lexer, modes, steering, .. } = self.compiled;
        let scanning = self.compiled.scanning();
        let mut items = TokenStream::new();
        if !modes.is_plain() {
            let others = (1..).zip(&modes.lexers).map(|(mode, lexer)| match scanning {
                Scanning::Blind => self.blind_tables(mode),
                _ => inline_tables(lexer),
            });
            items.extend(context_tables::modes(modes, &others.collect::<Vec<_>>(), locate));
        }
        items.extend(steering.as_ref().map(context_tables::steering));

        let dfas = match &self.fused {
            Some(plan) => {
                items.extend([tables(plan.lexer), scanner(plan, &quote!())]);
                quote!(CodeScanner)
            }
            None => {
                let lexers: Vec<_> = match scanning {
                    Scanning::Blind => [lexer].into_iter().chain(&modes.lexers).collect(),
                    _ => steering.iter().flat_map(|steering| steering.dfas.iter()).collect(),
                };
                items.extend(coded_dfas(&lexers));
                quote!(Dfas)
            }
        };
        let (scanner, new) = match scanning {
            Scanning::Blind if self.fused.is_some() => {
                (quote!(CodeScanner), quote!(CodeScanner::new()))
            }
            Scanning::Blind => (
                quote!(v2::Modal<'static, Dfas>),
                quote!(CONTEXT.modal(v1::Start(start), Dfas::new())),
            ),
            Scanning::Steered => (
                quote!(v2::Steered<'static, #dfas>),
                quote!(MACHINE.steered(v1::Start(start), #dfas::new())),
            ),
            Scanning::Shadow => {
                (quote!(v2::Shadow<'static>), quote!(MACHINE.shadow(v1::Start(start))))
            }
        };
        quote! {
            #items

            type TextScanner = #scanner;

            #[inline]
            fn new_scanner(start: u32) -> TextScanner { #new }
        }
    }
}

/// An expression for a parser's state.
pub(crate) fn parser_state(context: ContextId, bits: &TokenStream) -> TokenStream {
    let context = number(context.0);
    quote!(v2::ParserState::new(#context, #bits))
}

fn inline_tables(lexer: &Lexer) -> TokenStream {
    let tables = tables(lexer);
    quote!({ #tables LEXER })
}

/// A module for each DFA, and `Dfas`, which has a scanner of each.
fn coded_dfas(lexers: &[&Lexer]) -> TokenStream {
    let names: Vec<_> = (0..lexers.len()).map(|index| format_ident!("dfa_{index}")).collect();
    let numbers = (0..lexers.len()).map(size);
    let items = lexers.iter().map(|lexer| {
        let (tables, scanner) =
            (tables(lexer), scanner(&LexerPlan::new(lexer), &quote!(pub(super))));
        quote!(#tables #scanner)
    });
    let allow = allow_lexer_lints();
    quote! {
        #(mod #names {
            use ::core::prelude::v1::*;
            use ::naur::{v1, v2};

            pub(super) static TABLES: v1::LexerTables<'static> = LEXER;

            #items
        })*

        #[derive(Clone, Debug)]
        struct Dfas { #(#names: #names::CodeScanner),* }

        impl Dfas {
            #[inline]
            fn new() -> Self { Self { #(#names: #names::CodeScanner::new()),* } }
        }

        #allow
        impl v2::Dfas for Dfas {
            #[inline]
            fn scan_with(&mut self, dfa: u32, bytes: &[u8], at: usize) -> v1::Lexeme {
                match dfa {
                    #(#numbers => v2::Dfas::scan_with(&mut self.#names, 0, bytes, at),)*
                    _ => v1::Lexeme::new(!0, at, at),
                }
            }
        }
    }
}
