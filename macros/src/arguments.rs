//! Parses the options between the attribute's parentheses.

use crate::errors;
use naur_compiler::options::{InvalidOption, Options};
use naur_compiler::support::suggest::closest;
use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, TokenStreamExt};
use std::collections::HashMap;
use std::str::FromStr;
use syn::ext::IdentExt;
use syn::parse::{ParseStream, Parser};
use syn::{Error, LitInt, LitStr, Token};

/// An option of the attribute.
#[derive(Clone, Copy, Eq, Hash, PartialEq)]
pub(crate) enum Key {
    File,
    Source,
    Notation,
    Import,
    Brackets,
    Start,
    Skip,
    Token,
    Leaf,
    IgnoreCase,
    Contextual,
    Exact,
    MaxK,
    Engine,
    Style,
    Require,
    Resolve,
    MaxDepth,
    MaxMemory,
    LimitScale,
    Warnings,
}

const KEYS: &[(&str, Key)] = &[
    ("file", Key::File),
    ("source", Key::Source),
    ("notation", Key::Notation),
    ("import", Key::Import),
    ("brackets", Key::Brackets),
    ("start", Key::Start),
    ("skip", Key::Skip),
    ("token", Key::Token),
    ("leaf", Key::Leaf),
    ("ignore_case", Key::IgnoreCase),
    ("contextual", Key::Contextual),
    ("exact", Key::Exact),
    ("max_k", Key::MaxK),
    ("engine", Key::Engine),
    ("style", Key::Style),
    ("require", Key::Require),
    ("resolve", Key::Resolve),
    ("max_depth", Key::MaxDepth),
    ("max_memory", Key::MaxMemory),
    ("limit_scale", Key::LimitScale),
    ("warnings", Key::Warnings),
];

impl Key {
    pub(crate) fn named(name: &str) -> Option<Self> {
        KEYS.iter().find(|(other, _)| *other == name).map(|&(_, key)| key)
    }

    fn is_repeatable(self) -> bool {
        matches!(self, Self::Import | Self::Start | Self::Skip | Self::Token)
    }

    /// Whether it can stand without a value, which then means `true`.
    fn is_flag(self) -> bool {
        matches!(self, Self::Exact | Self::IgnoreCase | Self::Contextual)
    }
}

#[derive(Default)]
pub(crate) struct Arguments {
    pub(crate) options: Options,
    pub(crate) file: Option<LitStr>,
    pub(crate) source: Option<LitStr>,
    /// The span of the first value of each option that is given.
    spans: HashMap<Key, Span>,
}

impl Arguments {
    /// Each option is parsed by itself, so that all mistakes are reported at once.
    pub(crate) fn new(tokens: TokenStream) -> syn::Result<Self> {
        let mut arguments = Self::default();
        let mut mistakes = Vec::new();
        for entry in comma_separated.parse2(without_invisible_groups(tokens))? {
            if let Err(error) = arguments.read(entry) {
                mistakes.push(error);
            }
        }
        if mistakes.is_empty() { Ok(arguments) } else { Err(errors::combine(mistakes)) }
    }

    pub(crate) fn span_of(&self, key: Key) -> Option<Span> {
        self.spans.get(&key).copied()
    }

    fn read(&mut self, Entry { first: name, rest }: Entry) -> syn::Result<()> {
        let key = Key::named(&name.to_string()).ok_or_else(|| unknown_option(&name))?;
        if self.spans.contains_key(&key) && !key.is_repeatable() {
            return Err(Error::new(name.span(), format!("`{name}` is given twice")));
        }
        let value = if rest.is_empty() && key.is_flag() {
            Ident::new("true", name.span()).into()
        } else {
            assigned_value.parse2(rest.clone()).map_err(|_| {
                let last = rest.into_iter().last().map_or(name.span(), |token| token.span());
                errors::between(
                    name.span(),
                    last,
                    format!("expected `{name} = \"…\"`, then a comma"),
                )
            })?
        };
        self.spans.entry(key).or_insert(value.span());
        self.set(key, &value)
    }

    fn set(&mut self, key: Key, value: &TokenTree) -> syn::Result<()> {
        let options = &mut self.options;
        match key {
            Key::File => self.file = Some(string(value)?),
            Key::Source => self.source = Some(string(value)?),
            Key::Notation => options.notation = Some(choice(value)?),
            Key::Import => options.import.extend(list(value, string)?.iter().map(LitStr::value)),
            Key::Brackets => options.brackets = Some(choice(value)?),
            Key::Start => options.start.extend(list(value, word)?),
            Key::Skip => options.skip.extend(list(value, string)?.iter().map(LitStr::value)),
            Key::Token => options.token.extend(list(value, word)?),
            Key::Leaf => options.leaf.extend(list(value, word)?),
            Key::IgnoreCase => options.ignore_case = boolean(value)?,
            Key::Contextual => options.contextual = boolean(value)?,
            Key::Exact => options.exact = boolean(value)?,
            Key::MaxK => {
                options.max_k = Options::parse_max_k(&value.to_string())
                    .map_err(|cause| Error::new(value.span(), cause))?;
            }
            Key::Engine => options.engine = choice(value)?,
            Key::Style => options.style = choice(value)?,
            Key::Require => options.require = Some(choice(value)?),
            Key::Resolve => options.resolve = choice(value)?,
            Key::MaxDepth => options.max_depth = Some(whole_number(value)?),
            Key::MaxMemory => options.max_memory = whole_number(value)?,
            Key::LimitScale => options.limit_scale = whole_number(value)?,
            Key::Warnings => options.warnings = choice(value)?,
        }
        Ok(())
    }
}

fn unknown_option(token: &TokenTree) -> Error {
    let name = token.to_string();
    let names: Vec<&str> = KEYS.iter().map(|&(name, _)| name).collect();
    let help = if let TokenTree::Literal(_) = token {
        format!("write `file = {name}` or `source = {name}`")
    } else if let Some(right) = closest(&name, names.iter().copied()) {
        format!("did you mean `{right}`?")
    } else {
        format!("there are `{}`", names.join("`, `"))
    };
    Error::new(token.span(), format!("unknown option `{name}`\nhelp: {help}"))
}

/// The tokens between two commas.
struct Entry {
    first: TokenTree,
    rest: TokenStream,
}

/// Extra commas are ignored, which suits lists that a `macro_rules!` puts together.
fn comma_separated(input: ParseStream) -> syn::Result<Vec<Entry>> {
    let mut entries = Vec::new();
    while !input.is_empty() {
        if input.parse::<Option<Token![,]>>()?.is_some() {
            continue;
        }
        let mut entry = Entry { first: input.parse()?, rest: TokenStream::new() };
        while !input.is_empty() && !input.peek(Token![,]) {
            entry.rest.append(input.parse::<TokenTree>()?);
        }
        entries.push(entry);
    }
    Ok(entries)
}

fn assigned_value(input: ParseStream) -> syn::Result<TokenTree> {
    input.parse::<Token![=]>()?;
    input.parse()
}

/// Removes the groups without delimiters that `macro_rules!` puts around its fragments.
fn without_invisible_groups(tokens: TokenStream) -> TokenStream {
    let mut visible = TokenStream::new();
    for token in tokens {
        match token {
            TokenTree::Group(group) if group.delimiter() == Delimiter::None => {
                visible.extend(without_invisible_groups(group.stream()));
            }
            token => visible.append(token),
        }
    }
    visible
}

/// One value, or several in brackets.
fn list<T>(value: &TokenTree, read: fn(&TokenTree) -> syn::Result<T>) -> syn::Result<Vec<T>> {
    let TokenTree::Group(group) = value else { return Ok(vec![read(value)?]) };
    let mut members = Vec::new();
    for Entry { first, rest } in comma_separated.parse2(without_invisible_groups(group.stream()))? {
        if let Some(extra) = rest.into_iter().next() {
            return Err(Error::new(extra.span(), "expected a comma"));
        }
        members.push(read(&first)?);
    }
    Ok(members)
}

fn string(value: &TokenTree) -> syn::Result<LitStr> {
    match syn::parse2::<LitStr>(value.to_token_stream()) {
        Ok(literal) if literal.suffix().is_empty() => Ok(literal),
        _ => Err(Error::new(value.span(), "expected a string")),
    }
}

/// A name, with or without quotes.
fn word(value: &TokenTree) -> syn::Result<String> {
    match value {
        TokenTree::Ident(name) => Ok(name.unraw().to_string()),
        _ => Ok(string(value)?.value()),
    }
}

/// One of the words that an option allows.
fn choice<T: FromStr<Err = InvalidOption>>(value: &TokenTree) -> syn::Result<T> {
    word(value)?.parse().map_err(|cause| Error::new(value.span(), cause))
}

fn boolean(value: &TokenTree) -> syn::Result<bool> {
    word(value)?.parse().map_err(|_| Error::new(value.span(), "expected `true` or `false`"))
}

fn whole_number(value: &TokenTree) -> syn::Result<usize> {
    syn::parse2::<LitInt>(value.to_token_stream())
        .and_then(|literal| literal.base10_parse())
        .map_err(|_| Error::new(value.span(), "expected a whole number"))
}
