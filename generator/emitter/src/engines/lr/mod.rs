//! The emitter for LR and GLR parsers as code.
//!
//! This is directly executed LR parsing (Pennello, "Very Fast LR Parsing", 1986): each state is a
//! piece of code instead of a row of a table. The parser is one loop, with its stack on the heap.
//! At a conflict it hands that stack to the runtime's GLR engine, and resumes when only one stack
//! is left.
//!
//! | file | decides or writes |
//! | --- | --- |
//! | `layout`, `inlining` | which states are written inside which |
//! | `frames` | which symbols need a frame on the stack |
//! | `dispatch` | how the code jumps between the entries of the loop |
//! | `stack_top` | which part of the stack is in local variables |
//! | `states`, `gotos` | the code of the states, and the gotos that are left to run time |

mod dispatch;
mod frames;
mod gotos;
mod inlining;
mod layout;
mod plan;
mod stack_top;
mod states;

use super::interface::{builders_on_value_stacks, parsers_by_number};
use super::table_driven;
use crate::input::Input;

use crate::sinks::Output;
use plan::LrPlan;
use proc_macro2::TokenStream;
use quote::quote;

pub(super) fn emit(input: &Input) -> TokenStream {
    let plan = LrPlan::new(input.compiled.machine.parsing_table());
    let parsers = if input.reports_by_number() {
        let parser = parser_loop(input, &plan, Output::Events);
        let fronts = parsers_by_number(input);
        quote! {
            #fronts

            fn derive<K: v1::Sink>(start: u32, text: &str, mut sink: K) -> Result<K, v1::Failure> {
                #parser
            }
        }
    } else {
        parsers(input, &plan)
    };
    let builders = builders_on_value_stacks(input);
    let gotos = gotos::functions(plan.table);
    let cursor = input.lexer.cursor();
    quote! {
        #parsers
        #builders
        #gotos
        #cursor
    }
}

/// `record` and `stack_values`, each with its own copy of the parser.
fn parsers(input: &Input, plan: &LrPlan) -> TokenStream {
    let events = parser_loop(input, plan, Output::Events);
    let stack_values = if input.schema.holds_actions() {
        table_driven::stack_values(input)
    } else {
        let values = parser_loop(input, plan, Output::Values);
        quote! {
            fn stack_values<'i, A: Actions<'i>>(start: u32, text: &'i str, sink: &mut Values<'i, '_, A>) -> Result<(), v1::Failure> {
                #values
            }
        }
    };
    quote! {
        fn record<K: v1::Recorder>(start: u32, text: &str, mut sink: K) -> Result<K, v1::Failure> {
            #events
        }

        #stack_values
    }
}

/// The body of a function that has the parameters `start`, `text` and `sink`.
fn parser_loop(input: &Input, plan: &LrPlan, output: Output) -> TokenStream {
    let body =
        plan.dispatch.loop_body(&plan.entries, &|entry| states::entry(input, plan, output, entry));
    let glr_engine = plan.has_forks.then(|| quote!(let mut general = v1::General::new();));
    quote! {
        let mut cursor = Cursor::new(start, text);
        let mut stack: v1::Vec<v1::Frame> = v1::Vec::with_capacity(32);
        let mut state = start;
        #glr_engine
        'parse: loop { #body }
        Err(v1::Failure::SYNTAX)
    }
}
