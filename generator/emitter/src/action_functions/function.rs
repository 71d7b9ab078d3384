//! What the signature of a function says about it as an action.

use super::scope::Scope;
use crate::rust::rust_type::{self, first_name, first_span, is_qualified, last_segment, last_span};
use proc_macro2::{Ident, Span};
use syn::ext::IdentExt;
use syn::visit_mut::{self, VisitMut};
use syn::{
    Expr, FnArg, GenericArgument, Pat, PathArguments, PathSegment, ReturnType, Signature, Type,
    parse_quote,
};

/// A function in the module under the attribute.
#[derive(Clone, Debug)]
pub(super) struct Function {
    pub(super) signature: Signature,
    /// The type of each parameter.
    pub(super) parameters: Vec<Type>,
    /// The name of each parameter that is not a longer pattern.
    pub(super) parameter_names: Vec<Option<Ident>>,
    /// The parameter that gets the alternative's span, if there is one to spare.
    pub(super) span_parameter: Option<usize>,
    /// The type of its value, without any `Result` around it. It is `None` where `()` is implied.
    pub(super) value: Option<Type>,
    /// If it returns a `Result`, the place at which to report an unsuitable error type.
    pub(super) error_span: Option<Span>,
}

impl Function {
    pub(super) fn new(mut signature: Signature, scope: &Scope) -> Self {
        rust_type::remove_invisible_groups(&mut signature);
        HiddenLifetimes { scope }.visit_signature_mut(&mut signature);
        let mut parameters = Vec::new();
        let mut parameter_names = Vec::new();
        for input in &signature.inputs {
            // A `self` is no parameter of a free function, as rustc will say.
            let FnArg::Typed(parameter) = input else { continue };
            parameters.push((*parameter.ty).clone());
            parameter_names.push(match &*parameter.pat {
                Pat::Ident(pattern) => Some(pattern.ident.unraw()),
                _ => None,
            });
        }
        let (value, error_span) = match &signature.output {
            ReturnType::Default => (None, None),
            ReturnType::Type(_, returned) => match result_segment(returned, &signature, scope) {
                Some(segment) => {
                    // An alias such as `io::Result<T>` or `fmt::Result` has fewer arguments.
                    let arguments = type_arguments(segment);
                    let error_span = arguments.last().map_or(segment.ident.span(), last_span);
                    (arguments.into_iter().next(), Some(error_span))
                }
                None => (Some((**returned).clone()), None),
            },
        };
        let span_parameter = span_parameter(&parameters, scope);
        Self { signature, parameters, parameter_names, span_parameter, value, error_span }
    }

    /// Whether it returns `!`, which suits a rule of any type.
    pub(super) fn never_returns(&self) -> bool {
        matches!(self.value, Some(Type::Never(_)))
    }

    pub(super) fn name(&self) -> &Ident {
        &self.signature.ident
    }

    /// Compares names as rustc does, for which `r#name` and `name` are the same.
    pub(super) fn is_named(&self, name: &str) -> bool {
        self.name().unraw() == name.trim_start_matches("r#")
    }

    pub(super) fn type_parameters(&self) -> Vec<&Ident> {
        self.signature.generics.type_params().map(|parameter| &parameter.ident).collect()
    }

    /// Whether an argument must have exactly the type of this parameter. That is not so if the type
    /// is generic, or if another type can be coerced to it.
    pub(super) fn takes_exactly(&self, parameter: &Type) -> bool {
        self.signature.generics.const_params().next().is_none()
            && !self.type_parameters().iter().any(|name| rust_type::mentions(parameter, name))
            && !rust_type::may_accept_other_types(parameter)
    }

    /// Where to report that its value has the wrong type.
    pub(super) fn value_span(&self) -> Span {
        self.value.as_ref().map_or(self.name().span(), first_span)
    }

    /// Where to report that it has the wrong number of parameters.
    pub(super) fn parameters_span(&self) -> Span {
        self.signature.paren_token.span.join()
    }
}

/// The `T` of a parameter `&mut T`.
pub(super) fn mutable_referent(parameter: &Type) -> Option<&Type> {
    match parameter {
        Type::Reference(reference) if reference.mutability.is_some() => Some(&reference.elem),
        _ => None,
    }
}

/// The `T` of a parameter `&T` or `&mut T`.
pub(super) fn referent(parameter: &Type) -> Option<&Type> {
    if let Type::Reference(reference) = parameter { Some(&reference.elem) } else { None }
}

/// Whether a parameter surely gets the state. A reference with a lifetime may be the value of an
/// item instead.
pub(super) fn is_state(parameter: &Type) -> bool {
    matches!(parameter, Type::Reference(it) if it.mutability.is_some() && it.lifetime.is_none())
}

/// The last parameter among those that are most surely a `naur::Span`. Paths are not resolved yet
/// when a macro runs, so any type called `Span` counts, unless the module defines it.
fn span_parameter(parameters: &[Type], scope: &Scope) -> Option<usize> {
    let is_ours = |parameter: &Type| scope.resolves_to(parameter, &["naur", "Span"]);
    let may_be_ours = |parameter: &Type| {
        last_segment(parameter).is_some_and(|last| last.ident == "Span" && last.arguments.is_none())
            && scope.declaration(parameter).is_none_or(|declared| declared.target.is_some())
    };
    let surely = parameters.iter().rposition(|it| may_be_ours(it) && is_ours(it));
    surely
        .or_else(|| parameters.iter().rposition(may_be_ours))
        .or_else(|| parameters.iter().rposition(is_ours))
}

/// The `Result<…>` at the end of a returned type, if it means that the function can fail.
fn result_segment<'a>(
    returned: &'a Type,
    signature: &Signature,
    scope: &'a Scope,
) -> Option<&'a PathSegment> {
    let Type::Path(path) = returned else { return None };
    let segment = last_segment(returned).filter(|last| last.ident == "Result")?;
    let mut type_parameters = signature.generics.type_params();
    let is_associated = is_qualified(returned)
        || type_parameters.any(|parameter| first_name(&path.path) == Some(&parameter.ident));
    if is_associated {
        return None;
    }
    let Some(declared) = scope.declaration(returned) else { return Some(segment) };
    let target = declared.target.as_ref()?;
    if type_arguments(segment).is_empty() {
        return last_segment(target).filter(|last| last.ident == "Result");
    }
    Some(segment)
}

/// Writes out the lifetimes that a path hides, as `Cow<str>` does, where they are known.
struct HiddenLifetimes<'a> {
    scope: &'a Scope,
}

impl VisitMut for HiddenLifetimes<'_> {
    fn visit_type_mut(&mut self, rust_type: &mut Type) {
        visit_mut::visit_type_mut(self, rust_type);
        let is_cow = |root| self.scope.resolves_to(rust_type, &[root, "borrow", "Cow"]);
        let count = match self.scope.declaration(rust_type) {
            Some(declared) => declared.lifetime_count,
            None => usize::from(is_cow("std") || is_cow("alloc")),
        };
        let Type::Path(path) = rust_type else { return };
        let Some(last) = path.path.segments.last_mut() else { return };
        if count > 0 && last.arguments.is_none() {
            last.arguments = PathArguments::AngleBracketed(parse_quote!(<>));
        }
        if let PathArguments::AngleBracketed(arguments) = &mut last.arguments
            && !matches!(arguments.args.first(), Some(GenericArgument::Lifetime(_)))
        {
            for _ in 0..count {
                arguments.args.insert(0, parse_quote!('_));
            }
        }
    }

    fn visit_expr_mut(&mut self, _: &mut Expr) {}
}

fn type_arguments(segment: &PathSegment) -> Vec<Type> {
    let PathArguments::AngleBracketed(arguments) = &segment.arguments else { return Vec::new() };
    let types = arguments.args.iter().filter_map(|argument| match argument {
        GenericArgument::Type(argument) => Some(argument.clone()),
        _ => None,
    });
    types.collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_path_that_ends_in_result_can_fail() {
        let cases: [(Type, Option<Type>); 4] = [
            (parse_quote!(Result<fn(u8, u8) -> u8, E>), Some(parse_quote!(fn(u8, u8) -> u8))),
            (parse_quote!(io::Result<u8>), Some(parse_quote!(u8))),
            (parse_quote!(Result<'a, u8>), Some(parse_quote!(u8))),
            (parse_quote!(fmt::Result), None),
        ];
        for (returned, value) in cases {
            let function = Function::new(parse_quote!(fn action() -> #returned), &Scope::default());
            assert!(function.error_span.is_some());
            assert_eq!(function.value, value);
        }
        let others: [Type; 2] = [parse_quote!(<u8 as Trait>::Result), parse_quote!(fn() -> Result)];
        for returned in others {
            let function = Function::new(parse_quote!(fn action() -> #returned), &Scope::default());
            assert!(function.error_span.is_none());
            assert_eq!(function.value, Some(returned));
        }
    }

    #[test]
    fn only_a_path_can_be_a_span() {
        let parameters = [parse_quote!(Span), parse_quote!(&Span), parse_quote!(fn() -> Span)];
        assert_eq!(span_parameter(&parameters, &Scope::default()), Some(0));
    }
}
