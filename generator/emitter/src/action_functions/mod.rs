//! Turns the functions in the user's module into an implementation of `Actions`, and writes `eval`.
//!
//! | step | file |
//! | --- | --- |
//! | read the module's names and signatures | `user_module`, `scope`, `function`, `rust_type` |
//! | decide which function serves which alternative | `binding` |
//! | infer the type of each rule's value | `inference`, `demand`, `generics` |
//! | report what is missing or suspicious | `checks`, `result_aliases`, `rejection` |
//! | write the code | `implementation`, `lookup`, `eval` |
//!
//! The code is placed among the user's items, because that is where their types resolve.

mod binding;
mod checks;
mod demand;
mod eval;
mod function;
mod generics;
mod implementation;
mod inference;
mod lookup;
mod rejection;
mod result_aliases;
mod rust_type;
mod scope;
mod user_module;

pub use rejection::Rejection;
pub use user_module::UserModule;

use super::input::Input;
use super::warnings::Describe;
use binding::Bindings;
use checks::Checker;
use inference::RuleTypes;
use naur_compiler::diagnostic::Diagnostic;
use proc_macro2::TokenStream;
use quote::quote;

#[derive(Default)]
pub(crate) struct Actions {
    pub(crate) items: TokenStream,
    pub(crate) warnings: Vec<Diagnostic>,
    /// Whether an action returns a type called `Tree` that is not the generated one.
    pub(crate) builds_own_tree: bool,
}

/// There are no items if no function that is written in the module serves an alternative.
pub(crate) fn emit(
    input: &Input,
    module: &UserModule,
    describe: Describe<'_>,
) -> Result<Actions, Vec<Rejection>> {
    let bindings = Bindings::new(input, module);
    let errors = checks::actions_of_leaves(input, &bindings);
    if !errors.is_empty() {
        return Err(errors);
    }
    if bindings.is_empty() {
        let errors = checks::name_clashes(&bindings, []);
        let warnings = Vec::from_iter(checks::only_imported(input, module, &bindings));
        return if errors.is_empty() {
            Ok(Actions { warnings, ..Actions::default() })
        } else {
            Err(errors)
        };
    }
    let types = RuleTypes::infer(&input.schema, &bindings);
    let checker = Checker { input, bindings: &bindings, types: &types };
    let errors = checker.errors();
    if !errors.is_empty() {
        return Err(errors);
    }
    let implementation = implementation::emit(&checker, describe);
    let eval = eval::emit(input, &bindings, &types);
    let aliases = result_aliases::emit(&bindings, &module.scope, input.options.warnings);
    let mut values =
        bindings.calls.iter().flatten().map(|call| &bindings.functions[call.function].value);
    Ok(Actions {
        items: quote!(#implementation #eval #aliases),
        warnings: checker.warnings(),
        builds_own_tree: values.any(|value| value.as_ref().is_some_and(rust_type::has_own_tree)),
    })
}
