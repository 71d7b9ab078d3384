//! The emitter for LL parsers as code: recursive descent, with a method for each goal.
//!
//! Values stay in local variables. Once the call stack is deep, a goal is handed to the table
//! driver, whose stack is on the heap, so no input can overflow the call stack.

mod body;
mod calls;
mod descent;
mod goal;

use super::interface::{builder_name, builders_on_value_stacks, parsers_by_number};
use super::table_driven;
use crate::input::Input;

use crate::rust::syntax::number;
use crate::schema::StartId;
use crate::sinks::Output;
use crate::sinks::values::without_span;
use calls::Calls;
use descent::Descent;
use naur_compiler::cfg::Symbol;
use naur_compiler::machine::ll::{GoalId, Predictive};
use proc_macro2::TokenStream;
use quote::quote;

pub(super) fn emit(input: &Input, predictive: &Predictive) -> TokenStream {
    let calls = &Calls::new(&predictive.scheme, &input.compiled.useful);
    let events = Descent { input, predictive, calls, output: Output::Events };
    let values = Descent { input, predictive, calls, output: Output::Values };
    let parsers = if input.reports_by_number() {
        let parser = reporting_parser(&events, &quote!(derive), &quote!(v1::Sink));
        [parser, parsers_by_number(input), builders_on_value_stacks(input)].into_iter().collect()
    } else {
        let mut parsers = reporting_parser(&events, &quote!(record), &quote!(v1::Recorder));
        if input.schema.holds_actions() {
            parsers.extend(table_driven::stack_values(input));
            parsers.extend(builders_on_value_stacks(input));
        } else {
            parsers.extend(building_parser(&values));
        }
        parsers
    };
    let cursor = input.lexer.cursor();
    let seek = input.lexer.seek(&quote!(gap.last_end), quote!(v2::ParserState::UNKNOWN));
    quote! {
        #parsers

        struct Descent<'i, K> {
            cursor: Cursor<'i>,
            sink: K,
            base: v1::StackBase,
            failure: v1::Failure,
        }

        impl<'i, K> Descent<'i, K> {
            #[inline]
            fn new(start: u32, text: &'i str, sink: K) -> Self {
                Self { cursor: Cursor::new(start, text), sink, base: v1::StackBase::here(), failure: v1::Failure::SYNTAX }
            }

            #[cold]
            fn fail<T>(&mut self, span: ::naur::Span, cause: ::naur::ActionError) -> Option<T> {
                self.failure = v1::Failure::action(self.cursor.text, span, cause);
                None
            }
        }

        #[cold]
        fn descend_by_tables(cursor: &mut Cursor<'_>, row: u32, marks: &[usize], sink: &mut impl v1::Sink, failure: &mut v1::Failure) -> Option<()> {
            let entry = v1::Entry { row, marks, last_end: cursor.last_end };
            let outcome = MACHINE.run_rule(entry, v2::Lent(&mut cursor.scanner), cursor.text, sink);
            outcome.map(|gap| cursor.#seek).map_err(|cause| *failure = cause).ok()
        }

        #cursor
    }
}

fn starts<'a>(descent: &'a Descent) -> impl Iterator<Item = (StartId, GoalId)> + 'a {
    descent.input.schema.starts.ids().zip(descent.predictive.scheme.starts.iter().copied())
}

/// The function `name`, which reports to a sink with the trait `sink`, and its methods.
fn reporting_parser(events: &Descent, name: &TokenStream, sink: &TokenStream) -> TokenStream {
    let methods = events.predictive.scheme.goals.ids().map(|id| goal::methods(events, id));
    let follow = events.follow_of_start();
    let start_arms = starts(events).map(|(start, goal)| {
        let start = number(start.0);
        let method = events.method_name(goal);
        quote!(#start => parser.#method(#follow),)
    });
    quote! {
        #[inline]
        fn #name<K: #sink>(start: u32, text: &str, sink: K) -> Result<K, v1::Failure> {
            let mut parser = Descent::new(start, text, sink);
            let outcome: Option<()> = match start { #(#start_arms)* _ => None };
            if outcome.is_some() && parser.cursor.kind == 0 { Ok(parser.sink) } else { Err(parser.failure) }
        }

        impl<'i, K: #sink> Descent<'i, K> { #(#methods)* }
    }
}

/// The builder for each start, and their methods.
fn building_parser(values: &Descent) -> TokenStream {
    let methods = values.predictive.scheme.goals.ids().map(|id| goal::methods(values, id));
    let follow = values.follow_of_start();
    let builders = starts(values).map(|(start, goal)| {
        let name = builder_name(start);
        let start = number(start.0);
        let method = values.method_name(goal);
        let rule = values.predictive.scheme.goals[goal].rule;
 let result = values.input.schema.type_name(rule);
 let value = without_span(values.input, Symbol::Rule(rule), &quote!(value));
        quote! {
            #[inline]
            fn #name<'i, A: Actions<'i>>(actions: &mut A, text: &'i str) -> Result<A::#result, v1::Failure> {
                let mut parser = Descent::new(#start, text, actions);
                match parser.#method(#follow) {
                    Some(value) if parser.cursor.kind == 0 => Ok(#value),
                    _ => Err(parser.failure),
                }
            }
        }
    });
    quote! {
        #(#builders)*

        impl<'i, A: Actions<'i>> Descent<'i, &mut A> { #(#methods)* }
    }
}
