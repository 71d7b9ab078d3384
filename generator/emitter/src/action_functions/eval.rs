//! Writes `eval` and its kin, which call `parse_with` and its kin on the module's own actions.
//!
//! To add such a function, add a [`Job`].

use super::binding::Bindings;
use super::inference::RuleTypes;
use super::user_module::UserModule;
use crate::api::values::undeferred_name;
use crate::input::Input;
use crate::rust::syntax::mark_as_used;
use crate::schema::StartId;
use naur_compiler::cfg::Symbol;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use syn::Type;

/// A function, and its twin that takes the state, whose name ends in `_with`.
struct Job {
    name: &'static str,
    /// The function that does the same for any `Actions`.
    parser: &'static str,
    takes_tokens: bool,
    outcome: Outcome,
    docs: &'static str,
}

#[derive(Clone, Copy)]
enum Outcome {
    Value,
    Prefix,
    Recovered,
}

static JOBS: [Job; 5] = [
    Job {
        name: "eval",
        parser: "parse_with",
        takes_tokens: false,
        outcome: Outcome::Value,
        docs: " Parses the whole text, and returns the value that the actions build.",
    },
    Job {
        name: "eval_recovering",
        parser: "parse_recovering_with",
        takes_tokens: false,
        outcome: Outcome::Recovered,
        docs: " Parses any text, valid or not, and returns the value that the actions build and all errors.",
    },
    Job {
        name: "eval_prefix",
        parser: "parse_prefix_with",
        takes_tokens: false,
        outcome: Outcome::Prefix,
        docs: " Parses the longest valid prefix of the text, and returns its value and the offset of its end.",
    },
    Job {
        name: "eval_tokens",
        parser: "try_parse_tokens_with",
        takes_tokens: true,
        outcome: Outcome::Value,
        docs: " Parses the tokens of your own lexer, and returns the value that the actions build.",
    },
    Job {
        name: "eval_tokens_recovering",
        parser: "parse_tokens_recovering_with",
        takes_tokens: true,
        outcome: Outcome::Recovered,
        docs: " Parses any tokens of your own lexer, and returns the value that the actions build and all errors.",
    },
];

/// One function of a job.
struct Function {
    job: &'static Job,
    name: Ident,
    /// The parameter for the state, if it has one.
    parameter: TokenStream,
    /// The expression for the state.
    state: TokenStream,
    /// The type whose default that expression takes.
    defaulted: Option<Type>,
}

pub(super) struct EvalWriter<'a> {
    pub(super) input: &'a Input<'a>,
    pub(super) module: &'a UserModule,
    pub(super) bindings: &'a Bindings<'a>,
    pub(super) types: &'a RuleTypes<'a>,
}

impl EvalWriter<'_> {
    pub(super) fn emit(&self) -> TokenStream {
        let (schema, allow) = (&self.input.schema, &self.input.allow);
        let mut items = TokenStream::new();
        let functions = self.functions();
        for function in functions.iter().filter(|function| !self.is_taken(&function.name)) {
            items.extend(self.write(function, StartId::DEFAULT, &function.name, &quote!()));
        }
        // The actions count as used even if `eval` is not.
        let first = &functions[0].name;
        items.extend(mark_as_used(&quote!(self::#first)));
        if schema.starts.len() == 1 {
            return items;
        }

        if self.module.scope.has_module_name("start") {
            return items;
        }

        // The user's types resolve only in the user's module. So the functions for each start are
        // declared there under hidden names, and a new `start` exports them beside the other functions.
        let mut modules = Vec::new();
        for (id, start) in schema.starts.entries() {
            let mut exports = Vec::new();
            for function in &functions {
                let name = &function.name;
                let hidden = format_ident!("__{name}_{}", id.0);
                items.extend(self.write(function, id, &hidden, &quote!(#[doc(hidden)])));
                exports.push(quote!(#hidden as #name));
            }
            let name = &start.module;
            modules.push(quote! {
                /// The functions that parse from this rule.
                pub mod #name { pub use super::super::{__naur::start::#name::*, #(#exports),*}; }
            });
        }
        quote! {
            #items

            /// A module of parsing functions for each rule that a parse may start from.
            #allow
            pub mod start { #(#modules)* }
        }
    }

    /// Whether the user has a function of this name, which wins over a newer one of ours.
    fn is_taken(&self, name: &Ident) -> bool {
        let name = name.to_string();
        !matches!(&*name, "eval" | "eval_with") && self.bindings.has_function(self.module, &name)
    }

    /// The first of them needs no default for the state.
    fn functions(&self) -> Vec<Function> {
        let state = &self.bindings.state;
        let default =
            |rust_type: &Type| quote!(<#rust_type as ::core::default::Default>::default());
        let mut functions = Vec::new();
        for job in &JOBS {
            let name = format_ident!("{}", job.name);
            let plain =
                |state, defaulted| Function { job, name, parameter: quote!(), state, defaulted };
            let name = format_ident!("{}_with", job.name);
            let given =
                |parameter, state| Function { job, name, parameter, state, defaulted: None };
            match (&state.rust_type, state.shared()) {
                (None, _) => functions.push(plain(quote!(&mut ()), None)),
                (Some(rust_type), None) => {
                    let value = default(rust_type);
                    functions.push(given(quote!(__state: &mut #rust_type,), quote!(__state)));
                    functions.push(plain(quote!(&mut #value), Some(rust_type.clone())));
                }
                (Some(rust_type), Some(reference)) => {
                    functions.push(given(quote!(mut __state: #rust_type,), quote!(&mut __state)));
                    if state.is_borrowed_briefly() {
                        let value = default(&reference.elem);
                        functions
                            .push(plain(quote!(&mut &#value), Some((*reference.elem).clone())));
                    }
                }
            }
        }
        functions
    }

    fn write(
        &self,
        function: &Function,
        start: StartId,
        name: &Ident,
        attributes: &TokenStream,
    ) -> TokenStream {
        let Function { job, parameter, state, defaulted, .. } = function;
        let rule = self.input.schema.starts[start].rule;
        let value = self.types.of_rule(rule).expect("every type is known");
        let result = match job.outcome {
            Outcome::Value => quote!(::core::result::Result<#value, ::naur::Error>),
            Outcome::Prefix => {
                quote!(::core::result::Result<(#value, ::core::primitive::usize), ::naur::Error>)
            }
            Outcome::Recovered => quote!(::naur::Evaluated<#value>),
        };
        let generics = self.bindings.state.parameters(self.types.all());
        let carried = self.input.carried.rust_type(&quote!(self::__naur::));
        let tokens_parameter = job.takes_tokens.then(
            || quote!(__tokens: impl ::core::iter::IntoIterator<Item: ::naur::OwnToken<#carried>>),
        );
        let tokens = job.takes_tokens.then(|| quote!(__tokens));
        // `for<'__a>` defers the check of the bound until the function is called, so a state that has
        // no default still compiles.
        let bound =
            defaulted.as_ref().map(|it| quote!(where for<'__a> #it: ::core::default::Default));
        let parser = self.parser(job, start);
        let (docs, allow) = (job.docs, &self.input.allow);
        let state_docs =
            defaulted.as_ref().map(|_| quote!(#[doc = " The state starts from its default."]));
        // An inline function is compiled only if it is called, which most of these never are.
        let inline = (job.name != "eval").then(|| quote!(#[inline]));
        // A constant of the user's would turn a parameter of the same name into a pattern.
        quote! {
            #[doc = #docs] #state_docs #allow #attributes #inline
            pub fn #name<#generics>(#parameter __text: &'i ::core::primitive::str, #tokens_parameter) -> #result #bound {
                #parser(&mut __Functions { text: __text, state: #state }, __text, #tokens)
            }
        }
    }

    /// The path of the fastest function that gives these actions the right spans.
    fn parser(&self, job: &Job, start: StartId) -> TokenStream {
        let schema = &self.input.schema;
        let reads_span = |rule| {
            schema.types.carries_span(Symbol::Rule(rule))
                || schema.variants.ids_of(rule).any(|variant| self.bindings.may_read_span(variant))
        };
        let can_hurry = self.input.defers_empty_rules() && !schema.unplaced_rules().any(reads_span);
        let name = match job.parser {
            "parse_with" if can_hurry => undeferred_name(start),
            name => format_ident!("{name}"),
        };
        if start == StartId::DEFAULT {
            return quote!(self::__naur::#name);
        }
        let module = &schema.starts[start].module;
        quote!(self::__naur::start::#module::#name)
    }
}
