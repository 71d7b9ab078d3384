//! Warns of an action that returns a `Result` under another name, and so cannot fail.
//!
//! Only rustc sees through an alias. So the generated code asks for a constant that is deprecated
//! for a `Result`, and that every other type gets from a trait.

use super::binding::Bindings;
use super::function::Function;
use super::scope::Scope;
use crate::rust::generics::Lifetimes;
use crate::rust::rust_type::{last_segment, mentions};
use crate::rust::syntax::allow_lints;
use crate::warnings::{deprecation, lint_level};
use naur_compiler::options::Warnings;
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use std::collections::HashSet;
use syn::Type;

/// The usual values, which are not worth rustc's time.
const PLAIN_TYPES: &[&str] = &[
    "Box", "Option", "String", "Vec", "bool", "char", "f32", "f64", "i32", "i64", "u8", "u32",
    "u64", "usize",
];

/// A check for the first action that returns each type.
pub(super) fn emit(bindings: &Bindings, scope: &Scope, warnings: Warnings) -> TokenStream {
    let mut seen = HashSet::new();
    let mut checks = TokenStream::new();
    for (id, function) in bindings.functions.entries() {
        if let Some(value) = possible_alias(function, scope)
            && bindings.is_called(id)
            && seen.insert(value)
        {
            checks.extend(check(function, value, warnings));
        }
    }
    checks
}

fn possible_alias<'a>(function: &'a Function, scope: &Scope) -> Option<&'a Type> {
    let value = function.value.as_ref()?;
    let is_plain = match scope.declaration(value) {
        Some(declared) => declared.target.is_none(),
        None => match last_segment(value) {
            Some(last) => PLAIN_TYPES.iter().any(|name| last.ident == name),
            None => !matches!(value, Type::Macro(_) | Type::Paren(_)),
        },
    };
    let is_generic = function.type_parameters().iter().any(|name| mentions(value, name));
    (function.error_span.is_none() && !is_plain && !is_generic).then_some(value)
}

fn check(function: &Function, value: &Type, warnings: Warnings) -> TokenStream {
    let deprecated = deprecation(&format!(
        "`{}` returns an alias of `Result`, which stays a value, so an `Err` does not end the parse\n\
         help: write `Result<T, E>` to let the action fail, or `Result<Result<T, E>, Infallible>` \
         to keep the value",
        function.name(),
    ));
    let level = lint_level(warnings);
    let value = Lifetimes::default().apply(value);
    let constant = Ident::new("NAUR_WARNING", function.value_span());
    let allow = allow_lints();
    quote! {
        #allow
        const _: () = {
            struct __Type<__T>(__T);
            impl<__T, __E> __Type<::core::result::Result<__T, __E>> {
                #deprecated
                const NAUR_WARNING: () = ();
            }
            trait __Other { const NAUR_WARNING: () = (); }
            impl<__T> __Other for __Type<__T> {}
            type __Value<'i> = __Type<#value>;
            #level
            let () = __Value::#constant;
        };
    }
}
