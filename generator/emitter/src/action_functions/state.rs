//! The state that actions share, and the lifetimes that it brings with it.
//!
//! A lifetime is that of the text unless the state's type names it. With `%state &'a Arena;`, a value
//! of type `&'a Expr<'a>` borrows from the arena alone, and so can outlive the text.

use super::function::{Function, referent};
use crate::rust::generics::{Lifetimes, lifetimes_in, names_lifetime, text_lifetime};
use crate::rust::rust_type::{contains_impl_trait, is_str, mentions, parts};
use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::{Lifetime, Type, TypeReference, parse_quote};

#[derive(Default)]
pub(super) struct State {
    /// It is `None` if there is no state.
    pub(super) rust_type: Option<Type>,
    pub(super) lifetimes: Lifetimes,
    /// The lifetimes other than the text's.
    pub(super) generics: Vec<Lifetime>,
}

impl State {
    /// The state of `%state`.
    pub(super) fn declared(written: &Type) -> Self {
        let written = match written {
            Type::Reference(reference) if reference.mutability.is_some() => &reference.elem,
            _ => written,
        };
        let written = with_named_reference(written);
        let mut generics = lifetimes_in(&written);
        generics.retain(|lifetime| *lifetime != text_lifetime());
        let lifetimes = generics.iter().map(|it| (it.clone(), it.clone())).collect();
        Self::new(&written, lifetimes, generics)
    }

    /// The state that these functions take, each with this parameter.
    ///
    /// Its type is the first that one of them names. A trait object or a shared reference counts only
    /// if no function names anything more exact.
    pub(super) fn inferred(takers: &[(&Function, &Type)], all: &[&Function]) -> Self {
        let is_named = |(function, parameter): &&(&Function, &Type)| {
            !contains_impl_trait(parameter)
                && !function.type_parameters().iter().any(|name| mentions(parameter, name))
        };
        let rank = |parameter: &Type| {
            let shared = shared_reference(parameter).map(|it| it.lifetime.is_none());
            (shared, matches!(referent(parameter), Some(Type::TraitObject(_))))
        };
        let best = takers.iter().filter(is_named).min_by_key(|(_, parameter)| rank(parameter));
        let Some(&(_, parameter)) = best else { return Self::default() };
        if shared_reference(parameter).is_none() {
            let rust_type = referent(parameter).map(|it| Lifetimes::default().apply(it));
            return Self { rust_type, ..Self::default() };
        }

        let written = with_named_reference(parameter);
        let named = takers.iter().map(|&(_, parameter)| parameter).chain([&written]);
        let mut names: Vec<Lifetime> =
            named.filter_map(|it| shared_reference(it)?.lifetime.clone()).collect();
        names.retain(|name| name.ident != "static" && *name != text_lifetime());
        // A function that takes text for as long as the state lives makes the two lifetimes one.
        let mut parameters = all.iter().flat_map(|function| &function.parameters);
        let is_text = parameters.any(|it| names.iter().any(|name| borrows_text(it, name)));
        let Some(own) = names.last().filter(|_| !is_text) else {
            return Self::new(&written, Lifetimes::default(), Vec::new());
        };
        let lifetimes = names.iter().map(|name| (name.clone(), own.clone())).collect();
        Self::new(&written, lifetimes, vec![own.clone()])
    }

    fn new(written: &Type, lifetimes: Lifetimes, generics: Vec<Lifetime>) -> Self {
        Self { rust_type: Some(lifetimes.apply(written)), lifetimes, generics }
    }

    /// The reference that the state is, if it is shared.
    pub(super) fn shared(&self) -> Option<&TypeReference> {
        shared_reference(self.rust_type.as_ref()?)
    }

    /// Whether no value can borrow from it.
    pub(super) fn is_borrowed_briefly(&self) -> bool {
        self.shared().is_some_and(|reference| reference.lifetime == Some(brief_lifetime()))
    }

    /// The expression that gives it to an action, in a method of `__Functions`.
    pub(super) fn access(&self) -> TokenStream {
        if self.shared().is_some() { quote!(*self.state) } else { quote!(&mut *self.state) }
    }

    /// The lifetime parameters of an item that has values of these types. A `&'a T<'i>` among them
    /// needs the text to outlive the state.
    pub(super) fn parameters<'a>(
        &self,
        types: impl Iterator<Item = &'a Type> + Clone,
    ) -> TokenStream {
        let generics = &self.generics;
        let outlived = generics.iter().filter(|&it| types.clone().any(|own| holds_text(own, it)));
        let outlived: Vec<_> = outlived.collect();
        let colon = (!outlived.is_empty()).then(|| quote!(:));
        quote!('i #colon #(#outlived)+* #(, #generics)*)
    }
}

fn brief_lifetime() -> Lifetime {
    Lifetime::new("'__state", Span::call_site())
}

/// Gives a shared reference a lifetime of its own if it has none.
fn with_named_reference(written: &Type) -> Type {
    match shared_reference(written) {
        Some(TypeReference { lifetime, elem, .. })
            if lifetime.as_ref().is_none_or(|it| it.ident == "_") =>
        {
            let lifetime = brief_lifetime();
            parse_quote!(&#lifetime #elem)
        }
        _ => written.clone(),
    }
}

pub(super) fn shared_reference(rust_type: &Type) -> Option<&TypeReference> {
    match rust_type {
        Type::Reference(reference) if reference.mutability.is_none() => Some(reference),
        _ => None,
    }
}

/// Whether a type has a reference with this lifetime to something that passes the test.
fn has_reference(rust_type: &Type, lifetime: &Lifetime, test: &dyn Fn(&Type) -> bool) -> bool {
    matches!(rust_type, Type::Reference(it) if it.lifetime.as_ref() == Some(lifetime) && test(&it.elem))
        || parts(rust_type).into_iter().any(|part| has_reference(part, lifetime, test))
}

fn borrows_text(rust_type: &Type, lifetime: &Lifetime) -> bool {
    has_reference(rust_type, lifetime, &is_str)
}

fn holds_text(rust_type: &Type, lifetime: &Lifetime) -> bool {
    has_reference(rust_type, lifetime, &|referent| names_lifetime(referent, &text_lifetime()))
}
