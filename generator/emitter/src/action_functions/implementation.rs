//! Writes `__Functions`, which implements `Actions` with the user's functions, blocks and paths.
//!
//! Type errors are left to rustc. Each variable that is passed to or from a function has the span
//! of the type that it must have, so that a mismatch is reported in the user's signature.

use super::binding::{Bindings, Call, Lookup, Parameter, function_name};
use super::checks::Checker;
use super::choices::flatten;
use super::declarations::Inline;
use super::function::Function;
use super::inference::RuleTypes;
use super::inline::InlineWriter;
use super::lookup::{Fallback, LookupCall};
use crate::input::Input;
use crate::rust::rust_type::first_span;
use crate::rust::syntax::escape_braces;
use crate::schema::{Variant, VariantId};
use crate::sinks::values::or_spelling;

use naur_compiler::cfg::{RuleId, Symbol};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use syn::{Type, parse_quote};

/// The checks must have passed, so that every call fits and every type is known.
pub(super) fn emit(checker: &Checker) -> TokenStream {
    let Checker { input, bindings, types, .. } = *checker;
    let (schema, allow) = (&input.schema, &input.allow);
    let writer = MethodWriter { input, bindings, types, checker };
    let associated_types = schema.written_rules.iter().map(|&rule| {
        let name = schema.type_name(rule);
        let rust_type = writer.type_of(rule);
        quote!(#allow type #name = #rust_type;)
    });
    let actions = schema
        .method_owners()
        .map(|it| (writer.method(it), bindings.inline(it), schema.variants[it].rule));
    let recoveries = bindings
        .declared
        .recoveries
        .iter()
        .map(|(&rule, inline)| (writer.recovery(rule, inline), Some(inline), rule));
    let (mut methods, mut macros) = (TokenStream::new(), Vec::new());
    for (method, inline, rule) in actions.chain(recoveries) {
        methods.extend(match inline {
            Some(inline) => writer.inline_writer(rule, inline).finish(method, &mut macros),
            None => quote!(#allow #method),
        });
    }
    let state = bindings.state.rust_type.clone().unwrap_or_else(|| parse_quote!(()));
    let (parameters, lifetimes) =
        (bindings.state.parameters(types.all()), &bindings.state.generics);
    // In a file, rustc cannot tell the user's code from ours, so all of it is spared the lints.
    let allow_all = (!checker.module.is_known).then_some(allow);
    quote! {
        #allow
        struct __Functions<'__s, #parameters> {
            text: &'i ::core::primitive::str,
            state: &'__s mut #state,
        }

        #(#macros)*

        #allow_all
        impl<#parameters> self::__naur::Actions<'i> for __Functions<'_, 'i, #(#lifetimes),*> {
            #(#associated_types)*
            #methods
        }
    }
}

/// A parameter of a method, which receives the value of one item.
struct Argument {
    name: Ident,
    symbol: Symbol,
    rust_type: Type,
}

struct MethodWriter<'a> {
    input: &'a Input<'a>,
    bindings: &'a Bindings<'a>,
    types: &'a RuleTypes<'a>,
    checker: &'a Checker<'a>,
}

impl<'a> MethodWriter<'a> {
    fn type_of(&self, rule: RuleId) -> &'a Type {
        self.types.of_rule(rule).expect("every type is known")
    }

    /// A symbol's name, for a message of [`require_type`].
    fn escaped_name(&self, symbol: Symbol) -> String {
        escape_braces(self.input.compiled.lowered.cfg.name(symbol))
    }

    fn inline_writer(&self, rule: RuleId, inline: &'a Inline) -> InlineWriter<'a> {
        let Self { input, types, bindings, .. } = *self;
        InlineWriter { input, types, state: &bindings.state, inline, result: self.type_of(rule) }
    }

    fn method(&self, variant: VariantId) -> TokenStream {
        let schema = &self.input.schema;
        let Variant { rule, alternative, .. } = schema.variants[variant];
        let mut arguments = self.arguments(variant);
        let names: Vec<Ident> = arguments.iter().map(|argument| argument.name.clone()).collect();
        let inline = self.bindings.inline(variant).map(|inline| self.inline_writer(rule, inline));
        // Each of these bodies leaves its result in `__value`.
        let body = match (&inline, &self.bindings.calls[variant], &self.bindings.lookups[variant]) {
            (Some(inline), ..) if inline.is_block() => inline.block(Some(alternative), &names),
            (Some(inline), ..) => inline.path(&names),
            (_, Some(call), _) => self.call(rule, call, &mut arguments),
            (.., Some(lookup)) => self.look_up(variant, lookup, &arguments),
            _ if self.types.is_textual(rule) => {
                let text = quote!(::naur::v1::slice(self.text, __span.start, __span.end));
                let text = or_spelling(self.input, alternative, text);
                quote!(let __value = #text;)
            }
            _ => self.pass_on(variant, &mut arguments[0]),
        };
        let (mut parameters, mut flattening) = (TokenStream::new(), TokenStream::new());
        for (Argument { name, rust_type, .. }, id) in
            arguments.iter().zip(schema.types.arguments(alternative))
        {
            let in_trait = self.types.in_trait(id).expect("every type is known");
            parameters.extend(quote!(#name: #in_trait,));
            // A block flattens each field by itself.
            if in_trait != *rust_type && !inline.as_ref().is_some_and(InlineWriter::is_block) {
                let flat = flatten(self.types, id, &quote!(#name));
                flattening.extend(quote!(let #name = #flat;));
            }
        }
        let name = &schema.method(variant).name;
        let result = schema.type_name(rule);
        quote! {
            #[inline]
            fn #name(&mut self, #parameters __span: ::naur::Span) -> ::core::result::Result<Self::#result, ::naur::ActionError> {
                #flattening
                #body
                #[allow(warnings)]
                ::core::result::Result::Ok(__value)
            }
        }
    }

    fn recovery(&self, rule: RuleId, inline: &'a Inline) -> TokenStream {
        let inline = self.inline_writer(rule, inline);
        let body = if inline.is_block() { inline.block(None, &[]) } else { inline.path(&[]) };
        let (name, result) =
            (&self.input.schema.recoveries[&rule], self.input.schema.type_name(rule));
        // Within the closure, a `return` means what it does in any other block.
        quote! {
            fn #name(&mut self, __span: ::naur::Span) -> ::core::result::Result<::core::option::Option<Self::#result>, ::naur::ActionError> {
                let mut __recover = || -> ::core::result::Result<Self::#result, ::naur::ActionError> {
                    #body
                    #[allow(warnings)]
                    ::core::result::Result::Ok(__value)
                };
                let _ = &mut __recover;
                __recover().map(::core::option::Option::Some)
            }
        }
    }

    fn arguments(&self, variant: VariantId) -> Vec<Argument> {
        let items = self.input.schema.variants[variant].alternative.arguments();
        let mut arguments = Vec::new();
        for ((_, item), rust_type) in items.zip(self.types.arguments(variant)) {
            arguments.push(Argument {
                name: format_ident!("__item_{}", arguments.len()),
                symbol: item.symbol,
                rust_type: rust_type.expect("every type is known"),
            });
        }
        arguments
    }

    /// Calls a function. Each of the `arguments` is given the span of the parameter that takes it.
    fn call(&self, rule: RuleId, call: &Call, arguments: &mut [Argument]) -> TokenStream {
        let function = self.bindings.functions[call.function];
        let parameters = call.parameters.as_ref().expect("every call fits");
        let mut code = TokenStream::new();
        let mut variables = Vec::new();
        for (parameter, declared) in parameters.iter().zip(&function.parameters) {
            let span = first_span(declared);
            match *parameter {
                Parameter::Argument(position) => {
                    let argument = &mut arguments[position];
                    argument.name.set_span(span);
                    code.extend(self.check_argument(function, declared, argument));
                    variables.push(argument.name.clone());
                }
                Parameter::Span => {
                    let variable = Ident::new("__own_span", span);
                    code.extend(quote!(let #variable = __span;));
                    variables.push(variable);
                }
                Parameter::State => {
                    let variable = Ident::new("__state", span);
                    let access = self.bindings.state.access();
                    code.extend(quote!(let #variable = #access;));
                    variables.push(variable);
                }
            }
        }

        let name = function.name();
        // With the user's span, `self` would count as a needless qualification of theirs.
        let module = quote!(self);
        let mut value = quote_spanned!(name.span()=> #module::#name(#(#variables),*));
        if function.never_returns() {
            return quote!(#code let __value = #value;);
        }
        if let Some(span) = function.error_span {
            let result = Ident::new("__result", span);
            code.extend(quote!(let #result = #value;));
            value = quote_spanned! {span=>
                ::naur::v1::StandardResult::standard(#result)
                    .map_err(|__cause| ::naur::v1::IntoActionError::into_action_error(__cause))?
            };
        }
        let returned = Ident::new("__returned", function.value_span());
        code.extend(quote!(let #returned = #value;));
        code.extend(self.check_result(rule, function, &returned));
        code
    }

    fn look_up(&self, variant: VariantId, lookup: &Lookup, arguments: &[Argument]) -> TokenStream {
        let rule = self.input.schema.variants[variant].rule;
        let fallback = if arguments.len() != 1 {
            Fallback::Error
        } else if self.types.is_textual(rule) {
            Fallback::MatchedText
        } else {
            Fallback::PassValue
        };
        let diagnostic = self.checker.lack_of_function(variant);
        let call = LookupCall {
            lookup,
            span: self.input.host.locate(diagnostic.span),
            arguments: arguments.iter().map(|argument| &argument.name).collect(),
            value_type: self.input.schema.type_name(rule),
            fallback,
            message: self.input.host.describe(&diagnostic),
            warnings: self.input.options.warnings,
        };
        call.emit()
    }

    /// Reports a mismatched argument before the call does. For a mismatch in the call, rustc would
    /// suggest edits at the argument's span, which would garble the user's signature.
    fn check_argument(
        &self,
        function: &Function,
        declared: &Type,
        argument: &Argument,
    ) -> TokenStream {
        let wanted = self.bindings.in_impl(declared);
        // With several lifetimes, only rustc can tell which one the function means.
        let has_own_lifetimes = !self.bindings.state.generics.is_empty();
        if wanted == argument.rust_type || has_own_lifetimes || !function.takes_exactly(declared) {
            return TokenStream::new();
        }
        let message = format!(
            "`{}` takes `{{T}}` here, but `{}` gives `{{Self}}`",
            function.name(),
            self.escaped_name(argument.symbol),
        );
        let label = "an action takes the values of its items, in their order";
        let name = &argument.name;
        let check = require_type(name, &wanted, Fit::Same, &message, label);
        quote!(let #name = { #check __value };)
    }

    fn check_result(&self, rule: RuleId, function: &Function, returned: &Ident) -> TokenStream {
        let wanted = self.type_of(rule);
        if function.value.as_ref().is_some_and(|value| self.bindings.in_impl(value) == *wanted) {
            return quote!(let __value = #returned;);
        }
        let message = format!(
            "`{}` returns `{{Self}}`, but the value of `{}` is `{{T}}`",
            function.name(),
            self.escaped_name(Symbol::Rule(rule)),
        );
        require_type(
            returned,
            wanted,
            Fit::Same,
            &message,
            "all the alternatives of a rule have one type",
        )
    }

    /// The body for an alternative without a function. A mismatch is reported in the grammar.
    fn pass_on(&self, id: VariantId, argument: &mut Argument) -> TokenStream {
        let variant = &self.input.schema.variants[id];
        let wanted = self.type_of(variant.rule);
        if argument.rust_type == *wanted {
            let name = &argument.name;
            return quote!(let __value = #name;);
        }
        argument.name.set_span(self.input.host.locate(variant.alternative.span));
        let message = format!(
            "`{}` has no function and passes on `{{Self}}`, but the value of `{}` is `{{T}}`",
            escape_braces(&variant.alternative.text),
            self.escaped_name(Symbol::Rule(variant.rule)),
        );
        let label =
            format!("write `fn {}` for this alternative", function_name(&self.input.schema, id));
        let is_declared = self.bindings.declared.types.contains_key(&variant.rule);
        let fit = if is_declared { Fit::Converted } else { Fit::Same };
        require_type(&argument.name, wanted, fit, &message, &label)
    }
}

/// How a value may come to have the type that is wanted.
#[derive(Clone, Copy)]
enum Fit {
    Same,
    /// Through `Into`.
    Converted,
}

/// Binds `__value` to a variable whose type is not written like `wanted`, but may still be the
/// same. If it is not, rustc reports `message`, with the actual type in place of `{Self}` and the
/// wanted one in place of `{T}`.
fn require_type(
    variable: &Ident,
    wanted: &Type,
    fit: Fit,
    message: &str,
    label: &str,
) -> TokenStream {
    let implementation = match fit {
        Fit::Same => quote!(
            impl<T> Same<T> for T {
                fn same(self) -> T {
                    self
                }
            }
        ),
        Fit::Converted => quote!(
            impl<T, U: ::core::convert::Into<T>> Same<T> for U {
                fn same(self) -> T {
                    self.into()
                }
            }
        ),
    };
    let value = quote_spanned!(variable.span()=> __check::Same::<#wanted>::same(#variable));
    // In a module of its own, `diagnostic` cannot mean a module of the user's.
    quote! {
        mod __check {
            #[diagnostic::on_unimplemented(message = #message, label = #label)]
            pub trait Same<T> { fn same(self) -> T; }
            #[diagnostic::do_not_recommend]
            #implementation
        }
        let __value = #value;
    }
}
