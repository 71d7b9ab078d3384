//! Questions about the types that the user wrote.
//!
//! They see only syntax. Two types that are written differently may still be the same to rustc, and
//! the arguments of a macro are only tokens.

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::ToTokens;
use syn::punctuated::Punctuated;
use syn::visit_mut::{self, VisitMut};
use syn::{
    Expr, GenericArgument, NamedArg, Path, PathArguments, PathSegment, ReturnType, Signature,
    Token, Type, TypeParamBound,
};

/// Whether a type refers to the type parameter called `name`.
pub(crate) fn mentions(rust_type: &Type, name: &Ident) -> bool {
    contains(rust_type, &|part| match part {
        Type::Path(path) => first_name(&path.path) == Some(name),
        Type::Macro(call) => has_word(call.mac.tokens.clone(), &|word| word == name),
        _ => false,
    })
}

pub(crate) fn contains_impl_trait(rust_type: &Type) -> bool {
    contains(rust_type, &|part| matches!(part, Type::ImplTrait(_)))
}

pub(crate) fn is_str(rust_type: &Type) -> bool {
    last_segment(rust_type).is_some_and(|last| last.ident == "str")
}

/// Whether a type has a `Tree` without a lifetime in it, which cannot be the generated one.
pub(crate) fn has_own_tree(rust_type: &Type) -> bool {
    if let Type::Path(path) = rust_type
        && path.path.segments.len() == 1
        && path.path.segments[0].ident == "Tree"
    {
        return path.path.segments[0].arguments.is_none() || !parts(rust_type).is_empty();
    }
    // A function's type may leave out the lifetime of the generated one.
    !matches!(rust_type, Type::FnPtr(_) | Type::TraitObject(_))
        && parts(rust_type).into_iter().any(has_own_tree)
}

/// Whether a parameter of this type might take an argument of another type: by a coercion, by
/// subtyping, or through `impl Trait`.
pub(crate) fn may_accept_other_types(parameter: &Type) -> bool {
    let is_open = |part: &Type| match part {
        Type::ImplTrait(_) | Type::TraitObject(_) | Type::FnPtr(_) => true,
        Type::Macro(call) => has_word(call.mac.tokens.clone(), &|word| {
            word == "impl" || word == "dyn" || word == "fn"
        }),
        _ => false,
    };
    has_coercible_pointer(parameter) || contains(parameter, &is_open)
}

fn has_coercible_pointer(rust_type: &Type) -> bool {
    match rust_type {
        Type::Reference(_) | Type::Ptr(_) => true,
        // The elements of a value are never coerced.
        Type::Tuple(_) | Type::Array(_) | Type::Slice(_) => false,
        _ => parts(rust_type).into_iter().any(has_coercible_pointer),
    }
}

/// Removes the invisible groups that `macro_rules!` puts around a `$t:ty`, so that the type
/// inside is recognised and compares equal to the same type written out.
pub(crate) fn remove_invisible_groups(signature: &mut Signature) {
    Ungrouper.visit_signature_mut(signature);
}

/// The same for one type.
pub(crate) fn ungrouped(mut rust_type: Type) -> Type {
    Ungrouper.visit_type_mut(&mut rust_type);
    rust_type
}

struct Ungrouper;

impl VisitMut for Ungrouper {
    fn visit_type_mut(&mut self, rust_type: &mut Type) {
        while let Type::Group(group) = rust_type {
            *rust_type = (*group.elem).clone();
        }
        visit_mut::visit_type_mut(self, rust_type);
    }

    // In an expression, a group has the effect of parentheses.
    fn visit_expr_mut(&mut self, _: &mut Expr) {}
}

/// The span of a type's first token. Stable Rust cannot make a span that covers several.
pub(crate) fn first_span(rust_type: &Type) -> Span {
    let first = rust_type.to_token_stream().into_iter().next();
    first.map_or_else(Span::call_site, |token| token.span())
}

pub(crate) fn last_span(rust_type: &Type) -> Span {
    let last = rust_type.to_token_stream().into_iter().last();
    last.map_or_else(Span::call_site, |token| token.span())
}

/// Whether a type or any type within it passes the test.
fn contains(rust_type: &Type, test: &dyn Fn(&Type) -> bool) -> bool {
    test(rust_type) || parts(rust_type).into_iter().any(|part| contains(part, test))
}

/// The types that a type is directly made of, from left to right.
pub(crate) fn parts(rust_type: &Type) -> Vec<&Type> {
    match rust_type {
        Type::Array(array) => vec![&array.elem],
        Type::FnPtr(pointer) => function_parts(&pointer.inputs, &pointer.output),
        Type::ImplTrait(opaque) => bound_parts(&opaque.bounds),
        Type::Paren(parenthesized) => vec![&parenthesized.elem],
        Type::Path(path) => {
            let self_type = path.qself.iter().map(|qself| &*qself.ty);
            self_type.chain(path_parts(&path.path)).collect()
        }
        Type::Ptr(pointer) => vec![&pointer.elem],
        Type::Reference(reference) => vec![&reference.elem],
        Type::Slice(slice) => vec![&slice.elem],
        Type::TraitObject(object) => bound_parts(&object.bounds),
        Type::Tuple(tuple) => tuple.elems.iter().collect(),
        _ => Vec::new(),
    }
}

fn path_parts(path: &Path) -> Vec<&Type> {
    let mut parts = Vec::new();
    for segment in &path.segments {
        match &segment.arguments {
            PathArguments::None => {}
            PathArguments::AngleBracketed(arguments) => {
                for argument in &arguments.args {
                    match argument {
                        GenericArgument::Type(argument) => parts.push(argument),
                        GenericArgument::AssocType(binding) => parts.push(&binding.ty),
                        _ => {}
                    }
                }
            }
            PathArguments::Parenthesized(arguments) => {
                parts.extend(function_parts(&arguments.inputs, &arguments.output));
            }
        }
    }
    parts
}

fn bound_parts(bounds: &Punctuated<TypeParamBound, Token![+]>) -> Vec<&Type> {
    let mut parts = Vec::new();
    for bound in bounds {
        if let TypeParamBound::Trait(bound) = bound {
            parts.extend(path_parts(&bound.path));
        }
    }
    parts
}

fn function_parts<'a>(
    inputs: &'a Punctuated<NamedArg, Token![,]>,
    output: &'a ReturnType,
) -> Vec<&'a Type> {
    let mut parts: Vec<&Type> = inputs.iter().map(|input| &input.ty).collect();
    if let ReturnType::Type(_, output) = output {
        parts.push(output);
    }
    parts
}

/// Whether a type is written `<T as Trait>::Name`.
pub(crate) fn is_qualified(rust_type: &Type) -> bool {
    matches!(rust_type, Type::Path(path) if path.qself.is_some())
}

/// The identifier of a type that is only an identifier.
pub(crate) fn as_name(rust_type: &Type) -> Option<&Ident> {
    match rust_type {
        Type::Path(path) if path.qself.is_none() => path.path.get_ident(),
        _ => None,
    }
}

pub(crate) fn last_segment(rust_type: &Type) -> Option<&PathSegment> {
    let Type::Path(path) = rust_type else { return None };
    path.path.segments.last()
}

/// The name that a relative path starts with.
pub(crate) fn first_name(path: &Path) -> Option<&Ident> {
    let first = path.segments.first()?;
    path.leading_colon.is_none().then_some(&first.ident)
}

fn has_word(tokens: TokenStream, test: &dyn Fn(&Ident) -> bool) -> bool {
    tokens.into_iter().any(|token| match token {
        TokenTree::Ident(word) => test(&word),
        TokenTree::Group(group) => has_word(group.stream(), test),
        _ => false,
    })
}
