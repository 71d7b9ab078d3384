//! Writes `Values`, the sink that runs actions.
//!
//! It has one stack for each value type instead of a single semantic stack, so no value is ever
//! wrapped in an enum of all the types or unwrapped from one.

use super::holding;
use super::values::{ValueEnvironment, production_value};
use crate::input::Input;
use crate::rust::syntax::number_pattern;
use crate::schema::{Schema, TypeId};
use indexmap::IndexMap;
use naur_compiler::cfg::{ProductionId, RuleId};
use naur_compiler::support::sorted::distinct;
use naur_runtime::v1::Shape;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

/// The field of `Values` that holds the values of a type.
pub(crate) fn stack_name(id: TypeId) -> Ident {
    format_ident!("stack_{}", id.0)
}

/// The method `fn(&mut self, start, end) -> Result<(), Failure>` that reduces a production.
/// Leaves are many, and those that pop and push alike share one.
pub(crate) fn reducer_name(input: &Input, id: ProductionId) -> Ident {
    let (lowered, types) = (&input.compiled.lowered, &input.schema.types);
    let production = &lowered.cfg.productions[id];
    if lowered.shape(id) != Shape::Leaf || types.is_hidden(production.rule) {
        return format_ident!("reduce_{}", id.0);
    }
    let popped = production.symbols.iter().filter_map(|&symbol| types.of(symbol));
    let stacks: String = popped.map(|stack| format!("_{}", stack.0)).collect();
    format_ident!("reduce_leaf{stacks}")
}

pub(crate) fn emit(input: &Input) -> TokenStream {
    let schema = &input.schema;
    let stacks: Vec<Ident> = schema.types.ids().map(stack_name).collect();
    let element_types = schema.types.ids().map(|id| schema.rust_type(id, &quote!(A)));
    let mut sharing: IndexMap<Ident, Vec<ProductionId>> = IndexMap::new();
    for (id, _) in input.compiled.useful.listed() {
        sharing.entry(reducer_name(input, id)).or_default().push(id);
    }
    let reducers = sharing.values().map(|productions| reducer(input, productions[0]));
    let reduce_arms = sharing.iter().map(|(reducer, productions)| {
        let pattern = number_pattern(distinct(productions.iter().map(|id| id.0).collect()));
        quote!(#pattern => self.#reducer(mark, gap.last_end),)
    });
    let texts = stack_name(TypeId::TEXT);
    let mut kinds_with_text: Vec<_> =
        schema.types.terminals_with_text.iter().map(|terminal| terminal.0).collect();
    if input.compiled.machine.automata.parser.is_some() {
        // An automaton reports a leaf as one token.
        let lowered = &input.compiled.lowered;
        kinds_with_text.extend(lowered.leaves.ids().map(|leaf| lowered.leaf_kind(leaf)));
    }
    let push_text = number_pattern(kinds_with_text).map(|kinds| {
        quote!(if let #kinds = kind.0 { self.#texts.push(v1::slice(self.text, start, end)); })
    });
    let mut token = quote!(#push_text);
    let mut reduce = quote!(match production.0 { #(#reduce_arms)* _ => Ok(()) });
    let (mut held_field, mut held, mut release) = (None, None, None);
    if schema.holds_actions() {
        held_field = Some(quote!(held: v2::Held,));
        held = Some(quote!(held: v2::Held::default(),));
        release = Some(holding::release(&token, &reduce));
        (token, reduce) = (holding::token(), holding::reduce(input));
    }
    quote! {
        struct Values<'i, 'a, A: Actions<'i>> {
            actions: &'a mut A,
            text: &'i str,
            #(#stacks: v1::Vec<#element_types>,)*
            #held_field
        }

        impl<'i, 'a, A: Actions<'i>> Values<'i, 'a, A> {
            #[inline]
            fn new(actions: &'a mut A, text: &'i str) -> Self {
                Self { actions, text, #(#stacks: v1::Vec::new(),)* #held }
            }

            #(#reducers)*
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
    }
}

/// An expression of type `Result<_, Failure>` for the value of a start rule, once a parser has
/// reported a whole text to the variable `values`.
pub(crate) fn result(schema: &Schema, start: RuleId) -> TokenStream {
    let stack = stack_name(schema.types.of_rule(start));
    let value = quote!(v1::pop(&mut values.#stack));
    if schema.holds_actions() {
        quote!(values.release().map(|()| #value))
    } else {
        quote!(Ok::<_, v1::Failure>(#value))
    }
}

/// Whether a production's first symbol is a repetition that it extends. That vector can stay on
/// its stack while the production is reduced.
pub(crate) fn extends_repetition(input: &Input, production: ProductionId) -> bool {
    let lowered = &input.compiled.lowered;
    !input.schema.types.is_hidden(lowered.cfg.productions[production].rule)
        && matches!(
            lowered.shape(production),
            Shape::NextItem | Shape::SeparatedItem | Shape::TrailingSeparator | Shape::AllItems
        )
}

fn reducer(input: &Input, id: ProductionId) -> TokenStream {
    let types = &input.schema.types;
    let production = &input.compiled.lowered.cfg.productions[id];
    let shape = input.compiled.lowered.shape(id);
    let values: Vec<Ident> =
        (0..production.symbols.len()).map(|position| format_ident!("value_{position}")).collect();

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
    let name = reducer_name(input, id);
    quote! {
        #[inline]
        fn #name(&mut self, start: usize, end: usize) -> Result<(), v1::Failure> {
            #(#pops)*
            #push
            Ok(())
        }
    }
}
