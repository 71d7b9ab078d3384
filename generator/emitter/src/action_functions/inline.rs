//! Writes the code of a block or a path, which leaves its result in `__value`.

use super::declarations::Inline;
use super::fields::Fields;
use super::inference::RuleTypes;
use super::state::State;
use crate::host::file_and_line;
use crate::input::Input;
use crate::rust::identifiers::{Case, variable_name, words_of_name};
use naur_compiler::cfg::origin::Alternative;
use naur_compiler::semantics::Action;
use naur_runtime::v1::MAX_ACTION_ARGUMENTS;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use syn::Type;

pub(super) struct InlineWriter<'a> {
    pub(super) input: &'a Input<'a>,
    pub(super) types: &'a RuleTypes<'a>,
    pub(super) state: &'a State,
    pub(super) inline: &'a Inline,
    /// The type of the rule's value.
    pub(super) result: &'a Type,
}

impl<'a> InlineWriter<'a> {
    pub(super) fn is_block(&self) -> bool {
        matches!(self.inline.action, Action::Block(_))
    }

    /// The user's tokens, or what the host puts in their place.
    fn expression(&self) -> TokenStream {
        self.input
            .host
            .placeholder(self.inline.code())
            .unwrap_or_else(|| self.inline.tokens.clone())
    }

    /// That of the block's braces or of the path's first token. A variable with this span is one that
    /// the block can see, even if a macro wrote the grammar.
    fn span(&self) -> Span {
        self.inline.tokens.clone().into_iter().next().map_or_else(Span::call_site, |it| it.span())
    }

    /// A `%recover` has no alternative.
    pub(super) fn block(
        &self,
        alternative: Option<&'a Alternative>,
        arguments: &[Ident],
    ) -> TokenStream {
        let mut variables = vec![Ident::new("span", self.span())];
        let span = &variables[0];
        let mut code = quote!(let mut #span = __span;);
        if self.state.rust_type.is_some() {
            let (state, access) = (Ident::new("state", self.span()), self.state.access());
            code.extend(quote!(let mut #state = #access;));
            variables.push(state);
        }
        let fields = Fields { input: self.input, types: self.types };
        if let Some(alternative) = alternative.filter(|it| !fields.names(it).is_empty()) {
            // The variables so far may be shadowed.
            code.extend(mark_as_used(&variables));
            let names = fields.names(alternative).into_iter();
            variables = names.map(|name| variable_name(&name.text, self.span())).collect();
            let values = fields.values(alternative, arguments);
            let allow = &self.input.allow;
            code.extend(quote!(#allow let (#(mut #variables,)*) = #values;));
        }
        let (used, result, block) = (mark_as_used(&variables), self.result, self.expression());
        // A block may consist of a `return`, or of a `todo!()`.
        quote!(#code #used #[allow(clippy::diverging_sub_expression)] let __value: #result = #block;)
    }

    /// The runtime's `v2::paths` explains the call.
    pub(super) fn path(&self, arguments: &[Ident]) -> TokenStream {
        let (result, path, span) = (self.result, self.expression(), self.span());
        if arguments.len() > MAX_ACTION_ARGUMENTS {
            return quote!(let __value: #result = #path(#(::core::convert::Into::into(#arguments)),*););
        }
        // rustc reports a mismatch at the path. The variables keep their hygiene.
        let at_path = |name: &Ident| Ident::new(&name.to_string(), name.span().located_at(span));
        let (function, state) = (at_path(&format_ident!("__function")), quote!(&*self.state));
        let preparation = if arguments.is_empty() {
            quote! {
                use ::naur::v2::Constant as _;
                let __function = ::naur::v2::Nullary::new(__function, #state).into_function();
                let __arguments = ();
            }
        } else {
            let holes = arguments.iter().map(|_| quote!(_));
            let parameters: Vec<_> =
                (0..arguments.len()).map(|it| format_ident!("__parameter_{it}")).collect();
            let arguments: Vec<_> = arguments.iter().map(at_path).collect();
            let find = quote_spanned!(span=> ::naur::v2::parameters::<#result, (#(#holes,)*), _, _, _, _>(&#function, #state));
            quote! {
                use ::naur::v2::Converting as _;
                let (#(#parameters,)*) = #find;
                let __arguments = (#(#parameters.given(&#arguments).pass(#arguments),)*);
            }
        };
        let call = quote_spanned!(span=> ::naur::v1::call_action::<#result, _, _, _, _, _>);
        quote! {
            let __function = #path;
            #preparation
            let __value = #call(__arguments, &mut *self.state, #function, self.text, __span)?;
        }
    }

    /// Finishes the method of this action. The user's lints apply to a block, and to nothing else.
    ///
    /// The attribute cannot give tokens a place in another file. But rustc names the macro in which an
    /// error originates, so such a method is put in a macro that is named after the grammar's line.
    pub(super) fn finish(&self, method: TokenStream, macros: &mut Vec<TokenStream>) -> TokenStream {
        let allow = (!self.is_block()).then_some(&self.input.allow);
        let method = quote!(#allow #method);
        let (host, code) = (self.input.host, self.inline.code());
        if host.own_tokens(code).is_some()
            || host.placeholder(code).is_some()
            || code.text.contains('$')
        {
            return method;
        }
        let (file, line) = file_and_line(host.sources(), code.span);
        let words = format!("{} line {line} action {}", words_of_name(&file), macros.len() + 1);
        let name = format_ident!("{}", Case::Snake.apply(&words));
        macros.push(quote!(macro_rules! #name { () => { #method }; }));
        quote!(#name!();)
    }
}

/// A block need neither read nor change its variables.
fn mark_as_used(variables: &[Ident]) -> TokenStream {
    quote!(let _ = (#(&mut #variables,)*);)
}
