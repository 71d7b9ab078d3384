//! Writes a compiled grammar as Rust.
//!
//! Each part uses only those listed before it:
//!
//! | part | job |
//! | --- | --- |
//! | `rust` | literals, patterns, identifiers and doc attributes |
//! | `warnings` | code that makes rustc show a warning |
//! | `schema` | the rules and alternatives that generated items mention, with their names and types |
//! | `states` | the states of an automaton, as blocks and loops |
//! | `lexer` | the lexer's tables, the scanner and the cursor |
//! | `input` | what the remaining parts read |
//! | `sinks` | what a reduction does: report an event, or compute a value |
//! | `engines` | the parser itself, with an emitter for each engine |
//! | `api` | the public functions, the `Actions` trait, the views and the token constants |
//! | `action_functions` | the user's functions as an implementation of `Actions`, and `eval` |
//!
//! All but the last write into a private module, where no name of the user's can interfere. The
//! public items are exported from there.
//!
//! This crate is internal to naur, and any release may change it. Use `naur-generator`.
#![doc(hidden)]
#![allow(missing_docs)]

mod action_functions;
mod api;
mod engines;
mod input;
mod lexer;
mod rust;
mod schema;
mod sinks;
mod states;
mod warnings;

pub use action_functions::{Rejection, UserModule};
pub use rust::syntax::Locate;
pub use warnings::{Describe, warning_at};

use action_functions::Actions;
use input::Input;
use naur_compiler::Compiled;
use naur_compiler::diagnostic::Diagnostic;
use naur_compiler::grammar::Grammar;
use naur_compiler::options::{Options, Style};
use proc_macro2::{Span, TokenStream};
use quote::quote;

/// Generated items, and warnings about the user's code that they call.
#[derive(Debug, Default)]
pub struct Generated {
    pub items: TokenStream,
    pub warnings: Vec<Diagnostic>,
}

/// Generates the contents of a file that holds a parser's module.
pub fn emit_file(compiled: &Compiled, grammar: &Grammar, options: &Options) -> TokenStream {
    let input = Input::new(compiled, grammar, options, &|_| Span::call_site());
    let exports = exports(false);
    let parser = private_module(&input);
    let allow = rust::syntax::allow_lints_in_file();
    quote! {
        #[allow(unused_imports, unreachable_pub, clippy::all, clippy::pedantic, clippy::restriction)]
        #exports

        #allow
        #parser
    }
}

/// Generates the items that the attribute adds to the user's module.
pub fn emit_module(
    compiled: &Compiled,
    grammar: &Grammar,
    options: &Options,
    module: &UserModule,
    locate: Locate<'_>,
    describe: Describe<'_>,
) -> Result<Generated, Vec<Rejection>> {
    let input = Input::new(compiled, grammar, options, locate);
    let Actions { items, warnings, builds_own_tree } =
        action_functions::emit(&input, module, describe)?;
    let allow = rust::syntax::allow_lints();
    let exports = exports(builds_own_tree);
    let parser = private_module(&input);
    // The user's lexer functions count as used even if the parser is not.
    let used = rust::syntax::mark_as_used(&quote!(self::__naur::validate));
    Ok(Generated { items: quote!(#allow #exports #allow #parser #used #items), warnings })
}

fn private_module(input: &Input) -> TokenStream {
    let parts = [
        api::functions::emit(input),
        api::actions::emit(input),
        sinks::value_stacks::emit(input),
        api::views::emit(input),
        api::tokens::emit(input),
        engines::emit(input),
        input.lexer.items(input.locate),
        engines::tables::machine(input),
    ];
    quote! {
        mod __naur {
            use ::core::prelude::v1::*;
            use ::naur::{v1, v2};

            #(#parts)*
        }
    }
}

/// How the parser is written as Rust: `Code` or `Tables`, never `Auto`.
pub fn style(compiled: &Compiled, options: &Options) -> Style {
    engines::style(compiled, options)
}

/// Functions are exported by name, so that they shadow the user's glob imports. Types are exported
/// by a glob, so that the user's own declarations shadow them. A `Tree` that the user imports by a
/// glob would be ambiguous with ours, so ours can be left out.
fn exports(hides_tree: bool) -> TokenStream {
    let functions = api::functions::exported_names();
    if !hides_tree {
        return quote!(pub use self::__naur::{#(#functions,)* *};);
    }
    let allow = rust::syntax::allow_lints();
    quote! {
        pub use self::{__naur::{#(#functions),*}, __naur_without_tree::*};

        #allow
        mod __naur_without_tree {
            pub use super::__naur::*;
            struct Tree {}
        }
    }
}
