//! Writes the expression that computes a production's value from the values of its symbols.

use crate::input::Input;
use crate::schema::{Side, TypeId, ValueType, VariantId, choice_name, choice_variant, operand};
use naur_compiler::cfg::origin::{Alternative, Item, Origin, Role};
use naur_compiler::cfg::{Lowered, ProductionId, Symbol};
use naur_runtime::v1::Shape;
use proc_macro2::{Ident, TokenStream};
use quote::quote;

/// The expressions that are available where a value is computed. The type that implements
/// `Actions` is always called `A`.
pub(crate) struct ValueEnvironment {
    pub(crate) actions: TokenStream,
    pub(crate) text: TokenStream,
    /// The offsets at which the production starts and ends.
    pub(crate) start: TokenStream,
    pub(crate) end: TokenStream,
    /// What to return if the action fails. It can use the variables `cause` and `span`.
    pub(crate) failure: TokenStream,
}

/// An expression for the value of a token that the generated lexer has read.
pub(crate) fn token_value(
    input: &Input,
    value_type: TypeId,
    [text, start, end]: [&TokenStream; 3],
) -> TokenStream {
    match input.schema.types[value_type] {
        ValueType::Carried(_) => {
            let rust_type = input.schema.rust_type(value_type, &quote!(A));
            quote!(v2::never_lexed::<#rust_type>())
        }
        ValueType::Spanned(inner) => {
            let value = token_value(input, inner, [text, start, end]);
            quote!((#value, ::naur::Span::new(#start, #end)))
        }
        _ => quote!(v1::slice(#text, #start, #end)),
    }
}

/// The text that an alternative matched. If it has only fixed literals and recovery made them up,
/// that is empty, and their spelling takes its place.
pub(crate) fn or_spelling(
    input: &Input,
    alternative: &Alternative,
    text: TokenStream,
) -> TokenStream {
    let lowered = &input.compiled.lowered;
    let literals = alternative
        .items
        .iter()
        .map(|item| if item.is_argument() { None } else { fixed_text(lowered, item.symbol) });
    let Some(literals) = literals.collect::<Option<Vec<_>>>().filter(|it| !it.is_empty()) else {
        return text;
    };
    let spelling = literals.join(if input.grammar.skips.is_empty() { "" } else { " " });
    quote!(match #text { "" => #spelling, __written => __written })
}

/// The text of a symbol that stands for a fixed literal.
pub(crate) fn fixed_text(lowered: &Lowered, symbol: Symbol) -> Option<String> {
    match symbol {
        Symbol::Terminal(terminal) => lowered.spellings[lowered.as_seen(terminal)].fixed_text(),
        Symbol::Rule(rule) => {
            let first = *lowered.cfg.rules[rule].productions.first()?;
            match lowered.origins[first] {
                Origin::Leaf(leaf) => lowered.leaves[leaf].1.fixed_text(),
                _ => fixed_text(lowered, *lowered.cfg.productions[first].symbols.first()?),
            }
        }
    }
}

/// A symbol's stored value, without the span that it may carry.
pub(crate) fn without_span(input: &Input, symbol: Symbol, value: &TokenStream) -> TokenStream {
    if input.schema.types.carries_span(symbol) { quote!(#value.0) } else { value.clone() }
}

/// An expression for a production's value. `values` names a variable for each of its symbols, which
/// need only exist if the symbol has a value.
pub(crate) fn production_value(
    input: &Input,
    production: ProductionId,
    values: &[Ident],
    environment: &ValueEnvironment,
) -> TokenStream {
    let lowered = &input.compiled.lowered;
    let rule = lowered.cfg.productions[production].rule;
    if input.schema.types.is_hidden(rule) {
        return quote!(());
    }
    let writer = ValueWriter { input, production, values, environment };
    let variant = input.schema.variants.of_production(production);
    let value = match variant {
        Some(variant) if lowered.role_of(production).is_written() => writer.action(variant),
        Some(variant) => writer.group(variant),
        None => writer.helper(),
    };
    if !input.schema.types.carries_span(Symbol::Rule(rule)) {
        return value;
    }
    let span = variant.map_or_else(|| writer.span_of_helper(), |it| writer.span_of_node(it));
    quote!({ let span = #span; let value = #value; (value, span) })
}

struct ValueWriter<'a> {
    input: &'a Input<'a>,
    production: ProductionId,
    values: &'a [Ident],
    environment: &'a ValueEnvironment,
}

impl ValueWriter<'_> {
    fn symbol(&self, position: usize) -> Symbol {
        self.input.compiled.lowered.cfg.productions[self.production].symbols[position]
    }

    fn without_span(&self, position: usize) -> TokenStream {
        let value = &self.values[position];
        without_span(self.input, self.symbol(position), &quote!(#value))
    }

    fn matched_text(&self) -> TokenStream {
        let ValueEnvironment { text, start, end, .. } = self.environment;
        quote!(v1::slice(#text, #start, #end))
    }

    fn action(&self, variant: VariantId) -> TokenStream {
        let ValueEnvironment { actions, failure, .. } = self.environment;
        let method = &self.input.schema.method(variant).name;
        let (arguments, span) = (self.arguments(variant), self.span_of_node(variant));
        quote!({
            let span = #span;
            match A::#method(#actions, #(#arguments,)* span) {
                Ok(value) => value,
                Err(cause) => return #failure,
            }
        })
    }

    /// A group has no action.
    fn group(&self, id: VariantId) -> TokenStream {
        let schema = &self.input.schema;
        let variant = &schema.variants[id];
        let value = match &self.arguments(id)[..] {
            [] => or_spelling(self.input, variant.alternative, self.matched_text()),
            [only] => only.clone(),
            arguments => quote!((#(#arguments),*)),
        };
        if !schema.types.wraps_in_choice(variant.rule) {
            return value;
        }
        let choice = choice_name(schema.variants.of(variant.rule).len());
        let constructor = choice_variant(variant.position);
        quote!(#choice::#constructor(#value))
    }

    fn helper(&self) -> TokenStream {
        let lowered = &self.input.compiled.lowered;
        let is_optional = matches!(lowered.role_of(self.production), Role::Optional(_));
        match (lowered.shape(self.production), self.values) {
            (Shape::Leaf, _) => self.matched_text(),
            (Shape::Absent, _) => quote!(None),
            (Shape::NoItems, _) => quote!(v1::Vec::new()),
            (Shape::FirstItem, [item]) => quote!(v1::first(#item)),
            (Shape::Pass, [item]) if is_optional => quote!(Some(#item)),
            (Shape::NextItem | Shape::SeparatedItem, [.., item]) => {
                let items = self.without_span(0);
                quote!({ let mut items = #items; items.push(#item); items })
            }
            _ => self.without_span(0),
        }
    }

    fn arguments(&self, variant: VariantId) -> Vec<TokenStream> {
        let arguments = self.input.schema.variants[variant].alternative.arguments();
        arguments.map(|(position, item)| self.argument(position, item)).collect()
    }

    /// A stored value, with only the spans that this item asks for.
    fn argument(&self, position: usize, item: &Item) -> TokenStream {
        let Input { compiled, schema, .. } = self.input;
        let mut value = self.without_span(position);
        if let Symbol::Rule(rule) = item.symbol
            && let Some(operand) = operand(&compiled.lowered, item.symbol)
            && schema.types.carries_span(operand)
            && !item.spanned.each
        {
            value = match compiled.lowered.roles[rule] {
                Role::Optional(_) => quote!(#value.map(|(value, _)| value)),
                _ => quote!(v2::without_spans(#value)),
            };
        }
        let stored = &self.values[position];
        if !item.spanned.whole {
            return value;
        }
        let ValueEnvironment { start, end, .. } = self.environment;
        // An empty item lies where the text before it ends, which may be before the alternative.
        quote!((#value, v2::not_before(#stored.1, usize::min(#start, #end))))
    }

    fn span_of_node(&self, variant: VariantId) -> TokenStream {
        let schema = &self.input.schema;
        let ValueEnvironment { start, end, .. } = self.environment;
        let rule = schema.variants[variant].rule;
        let is_group = !self.input.compiled.lowered.roles[rule].is_written();
        if is_group || schema.empty_rules.side(rule) == Some(Side::Previous) {
            quote!(::naur::Span::new(usize::min(#start, #end), #end))
        } else {
            quote!(::naur::Span::new(#start, #end))
        }
    }

    /// It comes from the spans of the parts, which all carry one.
    fn span_of_helper(&self) -> TokenStream {
        let ValueEnvironment { start, end, .. } = self.environment;
        let start = match (self.input.compiled.lowered.shape(self.production), self.values) {
            (Shape::Leaf, _) => start.clone(),
            (Shape::NextItem, [items, item]) => {
                quote!(if #items.1.is_empty() { #item.1.start } else { #items.1.start })
            }
            (_, [first, ..]) => quote!(#first.1.start),
            (_, []) => end.clone(),
        };
        quote!(::naur::Span::new(usize::min(#start, #end), #end))
    }
}
