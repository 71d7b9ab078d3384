//! Writes a compiled grammar as Rust.
//!
//! Each part uses only those listed before it:
//!
//! | part | job |
//! | --- | --- |
//! | `host` | what the caller knows of the grammar's origin |
//! | `rust` | literals, patterns, identifiers and doc attributes; and the user's types |
//! | `warnings` | code that makes rustc show a warning |
//! | `schema` | the rules and alternatives that generated items mention, with their names and types |
//! | `states` | the states of an automaton, as blocks and loops |
//! | `lexer` | the lexer's tables, the scanner and the cursor |
//! | `carried` | `TokenValue`, for the user's own tokens |
//! | `input` | what the remaining parts read |
//! | `sinks` | what a reduction does: report an event, or compute a value |
//! | `engines` | the parser itself, with an emitter for each engine |
//! | `api` | the public functions, the `Actions` trait, the views and the token constants |
//! | `action_functions` | the user's functions, blocks and paths as an implementation of `Actions`, and `eval` |
//!
//! All but the last write into a private module, where no name of the user's can interfere. The
//! public items are exported from there.
//!
//! This crate is internal to naur, and any release may change it. Use `naur-generator`.
#![doc(hidden)]
#![allow(missing_docs)]

mod action_functions;
mod api;
mod carried;
mod engines;
mod host;
mod input;
mod lexer;
mod rust;
mod schema;
mod sinks;
mod states;
mod warnings;

pub use action_functions::{Rejection, UserModule};
pub use host::{Host, file_and_line};
pub use warnings::warning_at;

use action_functions::Actions;
use input::Input;
use naur_compiler::Compiled;
use naur_compiler::diagnostic::Diagnostic;
use naur_compiler::grammar::Grammar;
use naur_compiler::options::{Options, Style};
use proc_macro2::TokenStream;
use quote::quote;

/// Generated items, and warnings about the user's code that they call.
#[derive(Debug, Default)]
pub struct Generated {
    pub items: TokenStream,
    pub warnings: Vec<Diagnostic>,
}

/// Generates the contents of a file that holds a parser's module.
pub fn emit_file(
    compiled: &Compiled,
    grammar: &Grammar,
    options: &Options,
    host: &dyn Host,
) -> Result<Generated, Vec<Rejection>> {
    let input = Input::new(compiled, grammar, options, host, rust::syntax::allow_lints_in_file())
        .map_err(rejected)?;
    let Actions { items, warnings, builds_own_tree } =
        action_functions::emit(&input, &UserModule::unknown())?;
    let exports = exports(&input, builds_own_tree);
    let (allow, parser) = (&input.allow, private_module(&input));
    let items = quote! {
        #[allow(unused_imports, unreachable_pub, clippy::all, clippy::pedantic, clippy::restriction)]
        #exports

        #items

        #allow
        #parser
    };
    Ok(Generated { items, warnings })
}

fn rejected(error: Diagnostic) -> Vec<Rejection> {
    vec![Rejection::Grammar(error)]
}

/// Generates the items that the attribute adds to the user's module.
pub fn emit_module(
    compiled: &Compiled,
    grammar: &Grammar,
    options: &Options,
    module: &UserModule,
    host: &dyn Host,
) -> Result<Generated, Vec<Rejection>> {
    let input = Input::new(compiled, grammar, options, host, rust::syntax::allow_lints())
        .map_err(rejected)?;
    let Actions { items, warnings, builds_own_tree } = action_functions::emit(&input, module)?;
    let allow = &input.allow;
    let exports = exports(&input, builds_own_tree);
    let parser = private_module(&input);
    // The user's lexer functions count as used even if the parser is not.
    let used = rust::syntax::mark_as_used(&quote!(self::__naur::validate));
    Ok(Generated { items: quote!(#allow #exports #allow #parser #used #items), warnings })
}

fn private_module(input: &Input) -> TokenStream {
    let parts = [
        api::functions::emit(input),
        api::actions::emit(input),
        input.carried.emit().unwrap_or_default(),
        api::views::emit(input),
        api::tokens::emit(input),
        api::rules::emit(input),
        engines::emit(input),
        input.lexer.items(&|place| input.host.locate(place)),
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
fn exports(input: &Input, hides_tree: bool) -> TokenStream {
    let functions = api::functions::exported_names();
    if !hides_tree {
        return quote!(pub use self::__naur::{#(#functions,)* *};);
    }
    let allow = &input.allow;
    quote! { pub use self::{__naur::{#(#functions),*}, __naur_without_tree::*};

        #allow
        mod __naur_without_tree {
            pub use super::__naur::*;
            struct Tree {}
        }
    }
}
