//! Writes the public functions of a generated module.
//!
//! The functions that are listed here are exported by name, so no function of the user's may have
//! one of their names. A new function must give way to the user's instead. Write it in `editor`,
//! `own_tokens` or `values`, and list it there.

use super::{editor, own_tokens, values};
use crate::engines::{build_tree, dfa, pushdown};
use crate::input::Input;
use crate::rust::docs;
use crate::rust::syntax::number;
use crate::schema::StartId;

use naur_compiler::options::Engine;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

/// The functions that there is one of for each start rule.
const START_FUNCTIONS: &[&str] = &[
    "validate",
    "parse",
    "parse_all",
    "parse_recovering",
    "parse_tokens",
    "parse_tokens_with",
    "parse_with",
];

/// The functions that there is one of for the whole module.
const MODULE_FUNCTIONS: &[&str] = &["tokens"];

/// The functions that are exported into the user's module. No function of the user's may have one
/// of these names.
pub(crate) fn exported_names() -> impl Iterator<Item = Ident> {
    START_FUNCTIONS.iter().chain(MODULE_FUNCTIONS).map(|name| format_ident!("{name}"))
}

/// The functions that a module gains if it has action functions.
pub(crate) fn eval_names() -> [Ident; 2] {
    [format_ident!("eval"), format_ident!("eval_with")]
}

pub(crate) fn emit(input: &Input) -> TokenStream {
    let default_start = start_items(input, StartId::DEFAULT);
    let start_modules = start_modules(input);
    let scanner = input.lexer.lone_scanner();
    let editor = editor::module_functions();
    quote! {
        #default_start
        #editor

        /// The tokens of a text, without the skipped text. The iterator ends after the first error.
        #[inline]
        pub fn tokens<'i>(text: &'i str) -> impl ::core::iter::FusedIterator<Item = Result<::naur::Token<'i>, ::naur::Error>> + Clone {
            MACHINE.tokens(#scanner, text)
        }

        #start_modules
    }
}

/// The module `start`, if there are several start rules.
fn start_modules(input: &Input) -> TokenStream {
    if input.schema.starts.len() == 1 {
        return TokenStream::new();
    }
    let modules = input.schema.starts.entries().map(|(id, start)| {
        let rule = docs::inline_code(&input.compiled.useful.rules[start.rule].name);
        let docs = docs::attributes(&format!("The functions that parse from the rule {rule}."));
        let items = if id == StartId::DEFAULT {
            let mut names: Vec<Ident> = START_FUNCTIONS
                .iter()
                .chain(editor::START_ITEMS)
                .chain(own_tokens::NAMES)
                .chain(values::NAMES)
                .map(|name| format_ident!("{name}"))
                .collect();
            names.sort();
            quote!(pub use super::super::{Tree, #(#names,)*};)
        } else {
            let items = start_items(input, id);
            quote!(use super::super::*; #items)
        };
        let name = &start.module;
        quote!(#docs pub mod #name { #items })
    });
    quote! {
        /// A module of parsing functions for each rule that a parse may start from.
        pub mod start { #(#modules)* }
    }
}

fn start_items(input: &Input, start: StartId) -> TokenStream {
    let functions = start_functions(input, start);
    let tree = super::tree::emit(input.schema.type_name(input.schema.starts[start].rule));
    let editor = editor::start_functions(start);
    let (own_tokens, values) = (own_tokens::emit(input, start), values::emit(input, start));
    quote!(#functions #values #own_tokens #editor #tree)
}

fn start_functions(input: &Input, id: StartId) -> TokenStream {
    let start = number(id.0);

    let verdict = if input.compiled.engine() == Engine::Dfa {
        let dfa = dfa::module_name(id);
        quote!(if #dfa::accepts(text) { Ok(()) } else { Err(v1::Failure::SYNTAX) })
    } else {
        pushdown::verdict(input, &start)
            .unwrap_or_else(|| quote!(record(#start, text, v1::Discard).map(drop)))
    };
    let build = build_tree(input, &start);
    quote! {
        /// Checks that the whole text is valid, without building anything.
        pub fn validate(text: &str) -> Result<(), ::naur::Error> {
            let verdict = #verdict;
            verdict.map_err(|failure| MACHINE.error(v1::Start(#start), text, failure))
        }

        /// Parses the whole text into a syntax tree.
        pub fn parse<'i>(text: &'i str) -> Result<Tree<'i>, ::naur::Error> {
            MACHINE.tree(v1::Start(#start), text, |builder| #build).map(Tree)
        }

        /// Parses any text, valid or not, into a tree and a list of all its syntax errors.
        #[inline]
        pub fn parse_recovering<'i>(text: &'i str) -> ::naur::Recovered<Tree<'i>> {
            MACHINE.recover(v1::Start(#start), text, parse(text).map(|tree| tree.0)).map(Tree)
        }

        /// Parses the whole text into a forest of all its syntax trees.
        #[inline]
        pub fn parse_all<'i>(text: &'i str) -> Result<::naur::Forest<'i>, ::naur::Error> {
            MACHINE.forest(v1::Start(#start), new_scanner(#start), text)
        }
    }
}
