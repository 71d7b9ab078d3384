//! Writes `Values`, the sink that runs actions.
//!
//! It has one stack for each value type instead of a single semantic stack, so no value is ever
//! wrapped in an enum of all the types or unwrapped from one.

use super::holding;
use super::recovery::{self, arms};
use super::values::{ValueEnvironment, production_value, without_span};
use crate::input::Input;
use crate::rust::syntax::number_pattern;
use crate::schema::{TypeId, ValueType};
use indexmap::IndexMap;
use naur_compiler::cfg::origin::Spelling;
use naur_compiler::cfg::{ProductionId, RuleId, Symbol};
use naur_compiler::support::sorted::distinct;
use naur_runtime::v1::Shape;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

/// The field of `Values` that holds the values of a type.
pub(crate) fn stack_name(id: TypeId) -> Ident {
    format_ident!("stack_{}", id.0)
}

/// The method `fn(&mut self, start, end) -> Result<(), Failure>` that reduces a production.
pub(crate) fn reducer_name(id: ProductionId) -> Ident {
    format_ident!("reduce_{}", id.0)
}

/// A kind of token that has a value. Leaves are among them.
pub(super) struct TokenType<'a> {
    pub(super) kind: u32,
    pub(super) value_type: TypeId,
    pub(super) spelling: &'a Spelling,
}

pub(super) fn token_types<'a>(input: &Input<'a>) -> Vec<TokenType<'a>> {
    let (lowered, types) = (&input.compiled.lowered, &input.schema.types);
    let terminals = lowered.spellings.ids().filter_map(|terminal| {
        let value_type = types.of(Symbol::Terminal(terminal))?;
        let spelling = &lowered.spellings[lowered.as_seen(terminal)];
        Some(TokenType { kind: terminal.0, value_type, spelling })
    });
    let leaves = lowered.leaves.entries().map(|(leaf, (_, spelling))| TokenType {
        kind: lowered.leaf_kind(leaf),
        value_type: types.of_leaf(leaf),
        spelling,
    });
    terminals.chain(leaves).collect()
}

/// `has_reducers` asks for a method for each production, which an LR parser in code calls.
pub(crate) fn emit(input: &Input, has_reducers: bool) -> TokenStream {
    let schema = &input.schema;
    let stored = stored_types(input);
    let stacks: Vec<Ident> = stored.iter().copied().map(stack_name).collect();
    let element_types = stored.iter().map(|&id| schema.rust_type(id, &quote!(A)));
    let tokens = token_types(input).into_iter().map(|token| (token.kind, token.value_type));
    let shifts = arms(tokens, |value_type| shift(input, value_type));
    let (reductions, reducers) = reductions(input, has_reducers);

    let mut token = quote!(self.shift(kind, v1::slice(self.text, start, end), start, end););
    let mut reduce = quote!(self.act(production, mark, gap.last_end));
    let (mut held_field, mut held, mut release) = (None, None, None);
    if schema.holds_actions() {
        held_field = Some(quote!(held: v2::Held,));
        held = Some(quote!(held: v2::Held::default(),));
        release = Some(holding::release());
        (token, reduce) = (holding::token(), holding::reduce(input));
    }
    let carries = !input.carried.is_empty();
    let carried_type = input.carried.rust_type(&quote!());
    let carried_field = carries.then(|| quote!(carried: v2::Carried<#carried_type>,));
    let carried = carries.then(|| quote!(carried: v2::Carried::default(),));
    let recovery = recovery::emit(input);
    quote! {
        struct Values<'i, 'a, A: Actions<'i>> {
            actions: &'a mut A,
            text: &'i str,
            #(#stacks: v1::Vec<#element_types>,)*
            #held_field
            #carried_field
        }

        impl<'i, 'a, A: Actions<'i>> Values<'i, 'a, A> {
            #[inline]
            fn new(actions: &'a mut A, text: &'i str) -> Self {
                Self { actions, text, #(#stacks: v1::Vec::new(),)* #held #carried }
            }

            #[inline]
            fn shift(&mut self, kind: ::naur::TokenKind, text: &'i str, start: usize, end: usize) {
                match kind.0 { #shifts _ => {} }
            }

            #[inline]
            fn act(&mut self, production: v1::Production, start: usize, end: usize) -> Result<(), v1::Failure> {
                match production.0 { #reductions _ => {} }
                Ok(())
            }

            #reducers
            #release
        }

        impl<'i, A: Actions<'i>> v1::Sink for Values<'i, '_, A> {
            #[inline]
            fn mark(&self, next_start: usize) -> usize {
                next_start
            }

            #[inline]
            fn token(&mut self, kind: ::naur::TokenKind, start: usize, end: usize) {
                #token
            }

            #[inline]
            fn reduce(&mut self, production: v1::Production, mark: usize, gap: v1::Gap) -> Result<(), v1::Failure> {
                #reduce
            }
        }

        #recovery
    }
}

/// The types that need a stack.
fn stored_types(input: &Input) -> Vec<TypeId> {
    let reduced = input.compiled.useful.listed().map(|(_, production)| production.rule);
    // A start rule has no production if its language is empty.
    let rules = reduced.chain(input.schema.starts.iter().map(|start| start.rule));
    let of_rules = rules.map(|rule| input.schema.types.of_rule(rule));
    distinct(of_rules.chain(token_types(input).iter().map(|token| token.value_type)).collect())
}

/// An expression that pushes the value of a token.
fn shift(input: &Input, value_type: TypeId) -> TokenStream {
    let (types, stack) = (&input.schema.types, stack_name(value_type));
    let bare = types.without_span(value_type);
    let span = quote!(::naur::Span::new(start, end));
    let with_span = |value| if bare == value_type { value } else { quote!((#value, #span)) };
    let ValueType::Carried(terminal) = types[bare] else {
        let value = with_span(quote!(text));
        return quote!(self.#stack.push(#value));
    };
    let (variant, value) = (input.carried.variant(terminal), with_span(quote!(value)));
    quote!(if let Some(TokenValue::#variant(value)) = self.carried.take(kind, #span) {
        self.#stack.push(#value);
    })
}

/// The arms of `act`, and any methods that they call.
fn reductions(input: &Input, has_reducers: bool) -> (TokenStream, TokenStream) {
    let (mut arms, mut reducers) = (TokenStream::new(), TokenStream::new());
    // Many productions of helper rules pop and push alike.
    let mut sharing: IndexMap<String, (TokenStream, Vec<u32>)> = IndexMap::new();
    for (id, _) in input.compiled.useful.listed() {
        let mut body = reduction(input, id);
        if has_reducers {
            let name = reducer_name(id);
            reducers.extend(quote! {
                #[inline]
                fn #name(&mut self, start: usize, end: usize) -> Result<(), v1::Failure> { #body Ok(()) }
            });
            body = quote!(return self.#name(start, end););
        }
        sharing.entry(body.to_string()).or_insert((body, Vec::new())).1.push(id.0);
    }
    for (body, productions) in sharing.into_values().filter(|(body, _)| !body.is_empty()) {
        let pattern = number_pattern(distinct(productions));
        arms.extend(quote!(#pattern => { #body }));
    }
    (arms, reducers)
}

/// An expression for the value of a start rule, which is the last that the variable `values` has.
pub(crate) fn last_value(input: &Input, start: RuleId) -> TokenStream {
    let stack = stack_name(input.schema.types.of_rule(start));
    without_span(input, Symbol::Rule(start), &quote!(v1::pop(&mut values.#stack)))
}

/// An expression of type `Result<_, Failure>` for the value of a start rule, once a parser has
/// reported a whole text to the variable `values`.
pub(crate) fn result(input: &Input, start: RuleId) -> TokenStream {
    let value = last_value(input, start);
    if input.schema.holds_actions() {
        quote!(values.release().map(|()| #value))
    } else {
        quote!(Ok::<_, v1::Failure>(#value))
    }
}

/// Whether a production's first symbol is a repetition that it extends. That vector can stay on
/// its stack while the production is reduced.
pub(crate) fn extends_repetition(input: &Input, production: ProductionId) -> bool {
    let lowered = &input.compiled.lowered;
    let (types, rule) = (&input.schema.types, lowered.cfg.productions[production].rule);
    !types.is_hidden(rule)
        && !types.carries_span(Symbol::Rule(rule))
        && matches!(
            lowered.shape(production),
            Shape::NextItem | Shape::SeparatedItem | Shape::TrailingSeparator | Shape::AllItems
        )
}

/// The statements that reduce a production.
fn reduction(input: &Input, id: ProductionId) -> TokenStream {
    let types = &input.schema.types;
    let production = &input.compiled.lowered.cfg.productions[id];
    let shape = input.compiled.lowered.shape(id);
    let values: Vec<Ident> =
        (0..production.symbols.len()).map(|position| format_ident!("value_{position}")).collect();

    if let (Shape::Pass, &[only]) = (shape, &production.symbols[..])
        && types.of(only) == Some(types.of_rule(production.rule))
    {
        return TokenStream::new();
    }
    let extends = extends_repetition(input, id);
    // Where events are held, the symbols of a leaf never get values.
    let is_cut = shape == Shape::Leaf && input.schema.holds_actions();
    let first_popped = if is_cut { values.len() } else { usize::from(extends) };
    let mut pops = Vec::new();
    for (&symbol, value) in production.symbols.iter().zip(&values).skip(first_popped).rev() {
        if let Some(value_type) = types.of(symbol) {
            let stack = stack_name(value_type);
            pops.push(quote!(let #value = v1::pop(&mut self.#stack);));
        }
    }

    let stack = stack_name(types.of_rule(production.rule));
    let push = match shape {
        Shape::AllItems | Shape::TrailingSeparator if extends => TokenStream::new(),
        Shape::NextItem | Shape::SeparatedItem if extends => {
            let item = values.last();
            quote!(v1::append(&mut self.#stack, #item);)
        }
        _ => {
            let environment = ValueEnvironment {
                actions: quote!(self.actions),
                text: quote!(self.text),
                start: quote!(start),
                end: quote!(end),
                failure: quote!(Err(v1::Failure::action(self.text, span, cause))),
            };
            let value = production_value(input, id, &values, &environment);
            quote!(let value = #value; self.#stack.push(value);)
        }
    };
    quote!(#(#pops)* #push)
}
