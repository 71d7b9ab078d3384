//! Replaces the generics in a function's signature: its type parameters by the types of the items
//! that it is called with, and its lifetimes by that of the text or of the state.

use super::rust_type::{as_name, first_name, is_qualified, parts};
use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, TokenStreamExt};
use std::collections::HashMap;
use syn::visit_mut::{self, VisitMut};
use syn::{
    BoundLifetimes, Expr, GenericParam, Lifetime, Macro, ParenthesizedGenericArguments, Token,
    Type, TypeFnPtr, TypeReference, parse_quote,
};

/// The types that the type parameters of a function stand for.
pub(crate) type Substitution = HashMap<Ident, Type>;

/// The lifetimes that stand for one of the state's, each with that one. Any other stands for the
/// lifetime of the text.
#[derive(Default)]
pub(crate) struct Lifetimes(Vec<(Lifetime, Lifetime)>);

impl FromIterator<(Lifetime, Lifetime)> for Lifetimes {
    fn from_iter<I: IntoIterator<Item = (Lifetime, Lifetime)>>(pairs: I) -> Self {
        Self(Vec::from_iter(pairs))
    }
}

impl Lifetimes {
    /// Rewrites a type from a function's signature so that it is valid in the generated `impl`.
    ///
    /// Type parameters are substituted. The function's lifetimes, named or elided, become `'i`, which
    /// is that of the text. `'static` stays, and so do the lifetimes that the type binds itself:
    /// `(&T, fn(&str))` becomes `(&'i u8, fn(&str))` if `T` stands for `u8`.
    pub(crate) fn instantiate(&self, rust_type: &Type, substitution: &Substitution) -> Type {
        let mut instance = rust_type.clone();
        Instantiator::new(self, substitution).visit_type_mut(&mut instance);
        instance
    }

    /// The same for a type that has no type parameters.
    pub(crate) fn apply(&self, rust_type: &Type) -> Type {
        self.instantiate(rust_type, &Substitution::new())
    }

    fn meaning_of(&self, name: &Ident) -> Lifetime {
        let own = self.0.iter().find(|(written, _)| written.ident == *name);
        own.map_or_else(text_lifetime, |(_, meant)| meant.clone())
    }
}

/// The lifetimes that a type names and does not bind, apart from `'static`.
pub(crate) fn lifetimes_in(rust_type: &Type) -> Vec<Lifetime> {
    let (lifetimes, substitution) = (Lifetimes::default(), Substitution::new());
    let mut instantiator = Instantiator::new(&lifetimes, &substitution);
    instantiator.visit_type_mut(&mut rust_type.clone());
    instantiator.named
}

/// Whether a type, in which no lifetime is elided, has this one.
pub(crate) fn names_lifetime(rust_type: &Type, lifetime: &Lifetime) -> bool {
    lifetimes_in(rust_type).contains(lifetime)
}

struct Instantiator<'a> {
    lifetimes: &'a Lifetimes,
    /// The lifetimes that it has replaced, if they had a name.
    named: Vec<Lifetime>,
    substitution: &'a Substitution,
    /// The lifetimes that a `for<…>` has introduced. They cannot shadow those of the function, so
    /// the end of their scope does not matter.
    bound_lifetimes: Vec<Ident>,
    /// How many `fn(…)` and `Fn(…)` enclose the current type. They bind their elided lifetimes.
    function_depth: usize,
}

impl<'a> Instantiator<'a> {
    fn new(lifetimes: &'a Lifetimes, substitution: &'a Substitution) -> Self {
        Self {
            lifetimes,
            named: Vec::new(),
            substitution,
            bound_lifetimes: Vec::new(),
            function_depth: 0,
        }
    }

    fn replace(&mut self, name: &Ident) -> Lifetime {
        if name != "_" && !self.named.iter().any(|known| known.ident == *name) {
            self.named.push(Lifetime { apostrophe: name.span(), ident: name.clone() });
        }
        self.lifetimes.meaning_of(name)
    }

    fn is_lifetime_of_function(&self, name: &Ident) -> bool {
        if name == "_" {
            return self.function_depth == 0;
        }
        name != "static" && !self.bound_lifetimes.contains(name)
    }

    /// Does the visitor's work on the arguments of a macro, which have no syntax that syn knows.
    fn instantiate_tokens(&mut self, stream: TokenStream) -> TokenStream {
        let tokens: Vec<TokenTree> = stream.into_iter().collect();
        let mut result = TokenStream::new();
        for (position, token) in tokens.iter().enumerate() {
            let before = tokens[..position].last();
            let after = tokens.get(position + 1);
            match token {
                TokenTree::Ident(name) if is_punct(before, '\'') => {
                    let is_renamed = self.is_lifetime_of_function(name);
                    result.append(if is_renamed { self.replace(name).ident } else { name.clone() });
                }
                TokenTree::Ident(name) if !is_punct(before, ':') => {
                    match self.substitution.get(name) {
                        Some(actual) => actual.to_tokens(&mut result),
                        None => result.append(name.clone()),
                    }
                }
                TokenTree::Punct(punct) if punct.as_char() == '&' => {
                    // A fresh token, because the spacing of the old one would count in comparisons.
                    Token![&](punct.span()).to_tokens(&mut result);
                    if !is_punct(after, '\'') {
                        text_lifetime().to_tokens(&mut result);
                    }
                }
                TokenTree::Group(group) if !opens_function_type(before) => {
                    let mut instance =
                        Group::new(group.delimiter(), self.instantiate_tokens(group.stream()));
                    instance.set_span(group.span());
                    result.append(instance);
                }
                _ => result.append(token.clone()),
            }
        }
        result
    }
}

impl VisitMut for Instantiator<'_> {
    fn visit_type_mut(&mut self, rust_type: &mut Type) {
        if let Some(actual) = as_name(rust_type).and_then(|name| self.substitution.get(name)) {
            *rust_type = actual.clone();
            return;
        }
        visit_mut::visit_type_mut(self, rust_type);
        // `T::Item` becomes `<Actual>::Item`.
        if let Type::Path(path) = rust_type
            && path.qself.is_none()
            && path.path.segments.len() > 1
            && let Some(actual) =
                first_name(&path.path).and_then(|name| self.substitution.get(name))
        {
            let rest = path.path.segments.iter().skip(1);
            *rust_type = parse_quote!(<#actual> #(::#rest)*);
        }
    }

    fn visit_type_reference_mut(&mut self, reference: &mut TypeReference) {
        visit_mut::visit_type_reference_mut(self, reference);
        if reference.lifetime.is_none() && self.function_depth == 0 {
            reference.lifetime = Some(text_lifetime());
        }
    }

    fn visit_lifetime_mut(&mut self, lifetime: &mut Lifetime) {
        if self.is_lifetime_of_function(&lifetime.ident) {
            *lifetime = self.replace(&lifetime.ident);
        } else if *lifetime == text_lifetime() {
            // The user's `for<'i>` may not shadow the lifetime of the text.
            *lifetime = Lifetime::new("'__i", lifetime.span());
        }
    }

    fn visit_bound_lifetimes_mut(&mut self, binder: &mut BoundLifetimes) {
        for parameter in &mut binder.lifetimes {
            if let GenericParam::Lifetime(parameter) = parameter {
                self.bound_lifetimes.push(parameter.lifetime.ident.clone());
                self.visit_lifetime_mut(&mut parameter.lifetime);
            }
        }
    }

    fn visit_type_fn_ptr_mut(&mut self, pointer: &mut TypeFnPtr) {
        self.function_depth += 1;
        visit_mut::visit_type_fn_ptr_mut(self, pointer);
        self.function_depth -= 1;
    }

    fn visit_parenthesized_generic_arguments_mut(
        &mut self,
        arguments: &mut ParenthesizedGenericArguments,
    ) {
        self.function_depth += 1;
        visit_mut::visit_parenthesized_generic_arguments_mut(self, arguments);
        self.function_depth -= 1;
    }

    fn visit_macro_mut(&mut self, call: &mut Macro) {
        call.tokens = self.instantiate_tokens(std::mem::take(&mut call.tokens));
    }

    // The length of an array cannot use the function's type or lifetime parameters.
    fn visit_expr_mut(&mut self, _: &mut Expr) {}
}

pub(crate) fn text_lifetime() -> Lifetime {
    Lifetime::new("'i", Span::call_site())
}

/// Matches the type of a parameter against the type of its argument, and binds each of `variables`
/// to the type that stands in its place. The first binding of a variable wins.
///
/// `Vec<(K, V)>` against `Vec<(&str, u8)>` binds `K` to `&str` and `V` to `u8`. The names of the
/// outer types are not compared, since either may be an alias or a longer path. rustc checks the
/// call in any case.
pub(crate) fn unify(
    pattern: &Type,
    actual: &Type,
    variables: &[&Ident],
    substitution: &mut Substitution,
) {
    if let Some(name) = as_name(pattern)
        && variables.contains(&name)
    {
        substitution.entry(name.clone()).or_insert_with(|| actual.clone());
        return;
    }
    // The value of an associated type says nothing about the types that it is taken from.
    if is_qualified(pattern) || is_qualified(actual) {
        return;
    }
    for (pattern, actual) in parts(pattern).into_iter().zip(parts(actual)) {
        unify(pattern, actual, variables, substitution);
    }
}

fn is_punct(token: Option<&TokenTree>, character: char) -> bool {
    matches!(token, Some(TokenTree::Punct(punct)) if punct.as_char() == character)
}

fn opens_function_type(token: Option<&TokenTree>) -> bool {
    let Some(TokenTree::Ident(word)) = token else { return false };
    ["fn", "Fn", "FnMut", "FnOnce"].iter().any(|name| word == name)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parse(text: &str) -> Type {
        syn::parse_str(text).unwrap()
    }

    #[test]
    fn only_the_lifetimes_of_the_function_become_that_of_the_text() {
        let cases = [
            ("(&str, &'a str, Cow<'_, str>)", "(&'i str, &'i str, Cow<'i, str>)"),
            ("&'static str", "&'static str"),
            ("fn(&str, Cow<'_, str>) -> &str", "fn(&str, Cow<'_, str>) -> &str"),
            ("for<'b> fn(&'b str, &'a str) -> &'b str", "for<'b> fn(&'b str, &'i str) -> &'b str"),
            ("Box<dyn Fn(&str) -> &str + 'a>", "Box<dyn Fn(&str) -> &str + 'i>"),
            ("[u8; size_of::<&str>()]", "[u8; size_of::<&str>()]"),
            ("pair!(&str, &'a str, fn(&str))", "pair!(& 'i str, & 'i str, fn(&str))"),
        ];
        for (written, expected) in cases {
            assert_eq!(Lifetimes::default().apply(&parse(written)), parse(expected), "{written}");
        }
    }

    #[test]
    fn type_parameters_are_bound_by_position() {
        let cases = [
            ("Vec<(u8, T)>", "v1::Vec<(u8, String)>"),
            ("fn(u8) -> T", "fn(u8) -> String"),
            ("Box<dyn Iterator<Item = T>>", "Box<dyn Iterator<Item = String>>"),
            ("Cow<'a, [T]>", "Cow<'i, [String]>"),
        ];
        let variable: Ident = parse_quote!(T);
        for (pattern, actual) in cases {
            let mut substitution = Substitution::new();
            unify(&parse(pattern), &parse(actual), &[&variable], &mut substitution);
            let instance = Lifetimes::default()
                .instantiate(&parse("(fn(T), <T as Tr>::T, m::T)"), &substitution);
            assert_eq!(instance, parse("(fn(String), <String as Tr>::T, m::T)"), "{pattern}");
        }
    }
}
