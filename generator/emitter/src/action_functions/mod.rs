//! Turns the user's functions, blocks and paths into an implementation of `Actions`, and writes `eval`.
//!
//! | step | file |
//! | --- | --- |
//! | read the module's names and signatures | `user_module`, `scope`, `function` |
//! | read the Rust in the grammar | `declarations` |
//! | decide which function serves which alternative | `binding`, `state` |
//! | infer the type of each rule's value | `inference`, `demand` |
//! | report what is missing or suspicious | `checks`, `result_aliases`, `rejection` |
//! | write the code | `implementation`, `lookup`, `inline`, `fields`, `choices`, `eval` |
//!
//! The code is placed among the user's items, because that is where their types resolve.

mod binding;
mod checks;
mod choices;
mod declarations;
mod demand;
mod eval;
mod fields;
mod function;
mod implementation;
mod inference;
mod inline;
mod lookup;
mod rejection;
mod result_aliases;
mod state;

mod scope;
mod user_module;

pub use rejection::Rejection;
pub use user_module::UserModule;

use super::input::Input;
use super::rust::{embedded, rust_type};
use binding::Bindings;
use checks::Checker;
use declarations::Declarations;
use eval::EvalWriter;
use inference::RuleTypes;
use naur_compiler::diagnostic::Diagnostic;
use proc_macro2::TokenStream;
use quote::quote;

pub(crate) struct Actions {
    pub(crate) items: TokenStream,
    pub(crate) warnings: Vec<Diagnostic>,
    /// Whether an action returns a type called `Tree` that is not the generated one.
    pub(crate) builds_own_tree: bool,
}

/// There is no `eval` unless the grammar has an action or a `%type`, or a function that is written in
/// the module serves an alternative.
pub(crate) fn emit(input: &Input, module: &UserModule) -> Result<Actions, Vec<Rejection>> {
    let rejected = |error| vec![Rejection::Grammar(error)];
    let bindings = Bindings::new(input, module, Declarations::new(input).map_err(rejected)?);
    let mut items = imports(input, module).map_err(rejected)?;
    items.extend(input.carried.aliases(&input.allow));
    let mut warnings = checks::idle_code(input, &bindings);
    let errors = checks::actions_of_leaves(input, &bindings);
    if !errors.is_empty() {
        return Err(errors);
    }
    if bindings.is_empty() {
        let errors = checks::name_clashes(&bindings, []);
        if module.is_known {
            warnings.extend(checks::only_imported(input, module, &bindings));
        }
        return if errors.is_empty() {
            Ok(Actions { items, warnings, builds_own_tree: false })
        } else {
            Err(errors)
        };
    }
    let types = RuleTypes::infer(input, &bindings);
    let checker = Checker { input, module, bindings: &bindings, types: &types };
    let errors = checker.errors();
    if !errors.is_empty() {
        return Err(errors);
    }
    items.extend(implementation::emit(&checker));
    items.extend(EvalWriter { input, module, bindings: &bindings, types: &types }.emit());
    items.extend(result_aliases::emit(&bindings, &module.scope, input.options.warnings));
    warnings.extend(checker.warnings());
    let returned =
        bindings.calls.iter().flatten().flat_map(|call| &bindings.functions[call.function].value);
    let builds_own_tree =
        returned.chain(bindings.declared.types.values()).any(rust_type::has_own_tree);
    Ok(Actions { items, warnings, builds_own_tree })
}

/// The `use` items for `%use`.
fn imports(input: &Input, module: &UserModule) -> Result<TokenStream, Diagnostic> {
    let allow = (!module.is_known).then_some(&input.allow);
    let imports = input.grammar.semantics.imports.iter().map(|code| {
        let tree = embedded::tokens(code, input.host)?;
        let item = syn::parse2::<syn::ItemUse>(quote!(#allow use #tree;));
        let invalid =
            |cause| Diagnostic::error(code.span, format!("Rust cannot import this: {cause}"));
        item.map(|item| quote!(#item)).map_err(invalid)
    });
    imports.collect()
}
