//! Parses the module that the attribute is on.
//!
//! The user's items are passed on token for token. Function bodies are never parsed, and an item
//! that does not parse is left for rustc to report. So a syntax error in code that is still being
//! typed does not take the generated parser away with it.

use crate::configuration::Configuration;
use naur_emitter::UserModule;
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, TokenStreamExt, quote};
use syn::parse::{Parse, ParseStream};
use syn::{Attribute, Error, FnArg, Item, Macro, Signature, Token, Visibility, braced, token};

pub(crate) struct Module {
    /// The module as it was given, without its attributes.
    pub(crate) copy: TokenStream,
    pub(crate) configuration: Configuration,
    /// Everything before the name.
    header: TokenStream,
    pub(crate) name: Ident,
    braces: token::Brace,
    /// Everything between the braces, except for `rules!`.
    body: TokenStream,
    pub(crate) rules: Vec<Rules>,
    /// The items that `cfg` keeps.
    pub(crate) contents: UserModule,
}

impl Module {
    pub(crate) fn new(item: TokenStream) -> syn::Result<Self> {
        syn::parse2(item).map_err(|_| {
            let message = "`#[grammar]` goes on a module with braces: `mod name {}`";
            Error::new(Span::call_site(), message)
        })
    }

    /// The module, with `generated` after the user's items.
    pub(crate) fn extended_with(&self, generated: TokenStream) -> TokenStream {
        let Self { header, name, braces, body, .. } = self;
        let mut module = quote!(#header #name);
        braces.surround(&mut module, |items| items.extend(quote!(#body #generated)));
        module
    }
}

impl Parse for Module {
    fn parse(input: ParseStream) -> syn::Result<Self> {
        let attributes = input.call(Attribute::parse_outer)?;
        let mut configuration = Configuration::new(&attributes)?;
        let copy = input.cursor().token_stream();
        let mut header = quote!(#(#attributes)*);
        input.parse::<Visibility>()?.to_tokens(&mut header);
        input.parse::<Token![mod]>()?.to_tokens(&mut header);
        let name = input.parse()?;
        let content;
        let braces = braced!(content in input);
        let mut body: Body = content.parse()?;
        let contents = body.configured(&mut configuration);
        let Body { tokens: body, rules, .. } = body;
        Ok(Self { copy, configuration, header, name, braces, body, rules, contents })
    }
}

/// What stands between the module's braces.
#[derive(Default)]
struct Body {
    /// Everything except for `rules!`.
    tokens: TokenStream,
    rules: Vec<Rules>,
    functions: Vec<Attributed<FunctionItem>>,
    other_items: Vec<Attributed<Item>>,
}

impl Body {
    /// Drops what `cfg` removes, and returns the remaining items.
    fn configured(&mut self, configuration: &mut Configuration) -> UserModule {
        // A module needs a grammar, so `cfg` only chooses among several.
        if self.rules.len() > 1 {
            self.rules.retain(|rules| configuration.keeps(&rules.attributes));
        }
        let mut signatures = Vec::new();
        for Attributed { attributes, item: FunctionItem(signature) } in &self.functions {
            let mut kept = signature.clone();
            kept.inputs.clear();
            for input in &signature.inputs {
                if let FnArg::Typed(parameter) = input
                    && configuration.keeps(&parameter.attrs)
                {
                    kept.inputs.push(input.clone());
                }
            }
            let is_test = attributes.iter().any(|attribute| attribute.path().is_ident("test"));
            if !is_test && configuration.keeps(attributes) {
                signatures.push(kept);
            }
        }
        let mut items = Vec::new();
        for Attributed { attributes, item } in &self.other_items {
            // Only the name of an inner module counts, so a module of tests needs no further run.
            if matches!(item, Item::Mod(_)) || configuration.keeps(attributes) {
                items.push(item);
            }
        }
        UserModule::new(signatures, &items)
    }
}

impl Parse for Body {
    fn parse(input: ParseStream) -> syn::Result<Self> {
        let mut body = Self::default();
        while !input.is_empty() {
            if let Some((rules, _)) = try_parse(input)? {
                body.rules.push(rules);
            } else if let Some((function, tokens)) = try_parse(input)? {
                body.functions.push(function);
                body.tokens.extend(tokens);
            } else if let Some((item, tokens)) = try_parse(input)? {
                body.other_items.push(item);
                body.tokens.extend(tokens);
            } else {
                body.tokens.append(input.parse::<TokenTree>()?);
            }
        }
        Ok(body)
    }
}

/// An item with its outer attributes.
struct Attributed<T> {
    attributes: Vec<Attribute>,
    item: T,
}

impl<T: Parse> Parse for Attributed<T> {
    fn parse(input: ParseStream) -> syn::Result<Self> {
        Ok(Self { attributes: input.fork().call(Attribute::parse_outer)?, item: input.parse()? })
    }
}

/// Consumes a `T` if one comes next, and returns it with the tokens that it was parsed from.
fn try_parse<T: Parse>(input: ParseStream) -> syn::Result<Option<(T, TokenStream)>> {
    let ahead = input.fork();
    let Ok(parsed) = ahead.parse() else { return Ok(None) };
    let mut tokens = TokenStream::new();
    while input.cursor() < ahead.cursor() {
        tokens.append(input.parse::<TokenTree>()?);
    }
    Ok(Some((parsed, tokens)))
}

/// A `rules! { … }` in the module.
pub(crate) struct Rules {
    /// The span of the word `rules`.
    pub(crate) span: Span,
    pub(crate) tokens: TokenStream,
    attributes: Vec<Attribute>,
}

impl Parse for Rules {
    fn parse(input: ParseStream) -> syn::Result<Self> {
        // Its doc comments and attributes go with it, or they would attach to the next item.
        let attributes = input.call(Attribute::parse_outer)?;
        let call: Macro = input.parse()?;
        input.parse::<Option<Token![;]>>()?;
        match call.path.get_ident() {
            Some(name) if name == "rules" => {
                Ok(Self { span: name.span(), tokens: call.tokens, attributes })
            }
            _ => Err(Error::new_spanned(call.path, "expected `rules!`")),
        }
    }
}

/// A function, whose body is skipped.
struct FunctionItem(Signature);

impl Parse for FunctionItem {
    fn parse(input: ParseStream) -> syn::Result<Self> {
        input.call(Attribute::parse_outer)?;
        input.parse::<Visibility>()?;
        let signature = input.parse()?;
        if input.peek(token::Brace) {
            input.parse::<TokenTree>()?;
        }
        Ok(Self(signature))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn broken_items_are_kept_and_hide_nothing() {
        let before = quote! {
            #![allow(unused)]
            fn first(text: &str) -> u8 { let = text. }
            impl Broken { fn method( , ) }
            struct Unfinished
        };
        let after = quote! {
            type Pointer = fn(u8) -> u8;
            other::rules! { a }
            pub(crate) const fn second() {}
        };
        let module = Module::new(quote!(mod m { #before rules! { s ::= "a"; } #after })).unwrap();
        assert_eq!(module.rules.len(), 1);
        let body: Body = syn::parse2(quote!(#before #after)).unwrap();
        assert_eq!(body.functions.len(), 2);
        let output = module.extended_with(TokenStream::new());
        assert_eq!(output.to_string(), quote!(mod m { #before #after }).to_string());
    }
}
