//! Writes `TokenValue`, in which the tokens of the user's own lexer carry their values.

use crate::host::Host;
use crate::rust::generics::{Lifetimes, names_lifetime, text_lifetime};
use crate::rust::identifiers::{Case, Namespace};
use crate::rust::syntax::{number, number_pattern};
use crate::rust::{docs, embedded, rust_type};
use crate::schema::carried_alias;
use crate::schema::naming::words_of_token;
use naur_compiler::cfg::{Lowered, TerminalId};
use naur_compiler::diagnostic::Diagnostic;
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use std::collections::BTreeMap;
use syn::Type;

/// The tokens that `%extern` gives a type.
pub(crate) struct CarriedTokens {
    tokens: BTreeMap<TerminalId, CarriedToken>,
    /// The variant for all other tokens.
    plain: Ident,
}

struct CarriedToken {
    variant: Ident,
    rust_type: Type,
    docs: TokenStream,
}

impl CarriedTokens {
    pub(crate) fn new(lowered: &Lowered, host: &dyn Host) -> Result<Self, Diagnostic> {
        let mut namespace = Namespace::new(Case::Camel);
        let mut tokens = BTreeMap::new();
        for (terminal, spelling) in lowered.spellings.entries() {
            let Some(code) = &spelling.value_type else { continue };
            if lowered.as_seen(terminal) == terminal {
                let written = rust_type::ungrouped(embedded::parse(code, "a Rust type", host)?);
                let token = CarriedToken {
                    variant: namespace.add(&words_of_token(spelling).unwrap_or_default()),
                    rust_type: Lifetimes::default().apply(&written),
                    docs: docs::with_inline_code(
                        &spelling.docs,
                        &lowered.cfg.terminals[terminal].name,
                    ),
                };
                tokens.insert(terminal, token);
            }
        }
        Ok(Self { tokens, plain: namespace.add("plain") })
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.tokens.is_empty()
    }

    pub(crate) fn variant(&self, terminal: TerminalId) -> &Ident {
        &self.tokens[&terminal].variant
    }

    pub(crate) fn type_of(&self, terminal: TerminalId) -> &Type {
        &self.tokens[&terminal].rust_type
    }

    /// The `V` of `naur::OwnToken<V>`, as it is written where `module` is the path of the private
    /// module.
    pub(crate) fn rust_type(&self, module: &TokenStream) -> TokenStream {
        if self.is_empty() {
            return quote!(::core::convert::Infallible);
        }
        let lifetime = self.lifetime();
        quote!(#module TokenValue #lifetime)
    }

    fn lifetime(&self) -> Option<TokenStream> {
        let borrows = |token: &CarriedToken| names_lifetime(&token.rust_type, &text_lifetime());
        self.tokens.values().any(borrows).then(|| quote!(<'i>))
    }

    /// A closure that tells whether a kind of token must come with a value.
    pub(crate) fn needs_value(&self) -> TokenStream {
        match number_pattern(self.tokens.keys().map(|terminal| terminal.0)) {
            Some(kinds) => quote!(|kind| ::core::matches!(kind.0, #kinds)),
            None => quote!(|_| false),
        }
    }

    /// Names for the types, which go in the user's module because they resolve there.
    pub(crate) fn aliases(&self, allow: &TokenStream) -> TokenStream {
        let aliases = self.tokens.iter().map(|(&terminal, CarriedToken { rust_type, .. })| {
            let alias = carried_alias(terminal);
            quote!(#allow type #alias<'i> = #rust_type;)
        });
        aliases.collect()
    }

    /// The enum, for the private module.
    pub(crate) fn emit(&self) -> Option<TokenStream> {
        if self.is_empty() {
            return None;
        }
        let (lifetime, plain) = (self.lifetime(), &self.plain);
        let text = if lifetime.is_some() { quote!('i) } else { quote!('static) };
        let variants = self.tokens.iter().map(|(&terminal, CarriedToken { variant, docs, .. })| {
            let alias = carried_alias(terminal);
            quote!(#docs #variant(super::#alias<#text>),)
        });
        let kinds = self.tokens.iter().map(|(terminal, CarriedToken { variant, .. })| {
            let kind = number(terminal.0);
            quote!(Self::#variant(_) => ::naur::TokenKind(#kind),)
        });
        Some(quote! {
            /// A token of your own lexer, with the value that it carries.
            pub enum TokenValue #lifetime {
                #(#variants)*
                /// Any token that carries no value. `token::NAME.into()` makes one.
                #plain(::naur::TokenKind),
            }

            impl #lifetime From<::naur::TokenKind> for TokenValue #lifetime {
                fn from(kind: ::naur::TokenKind) -> Self {
                    Self::#plain(kind)
                }
            }

            impl #lifetime ::naur::OwnKind<Self> for TokenValue #lifetime {
                #[inline]
                fn into_kind(self) -> Result<(::naur::TokenKind, Option<Self>), ::naur::ActionError> {
                    let kind = match &self { #(#kinds)* Self::#plain(kind) => return Ok((*kind, None)) };
                    Ok((kind, Some(self)))
                }
            }
        })
    }
}
