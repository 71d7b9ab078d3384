//! Writes the pushdown automata of an exact grammar. They are always tables, because their loop is
//! the same for every grammar and is compiled once, with the runtime.

use super::interface::builders_on_value_stacks;
use super::tables::numbers;
use crate::input::Input;
use crate::rust::syntax::{number, size};
use naur_compiler::machine::pushdown::{Automata, Automaton, ProgramTables, PushdownTables};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

/// The statics `CHECKER` and `PARSER`, for those of the two that the grammar has.
pub(super) fn statics(Automata { checker, parser, .. }: &Automata) -> TokenStream {
    let named = [(quote!(CHECKER), checker), (quote!(PARSER), parser)];
    let statics = named.into_iter().filter_map(|(name, automaton)| {
        let automaton = match automaton.as_ref()? {
            Automaton::Built(tables) => built(tables),
            Automaton::Lazy(program) => lazy(program),
        };
        Some(quote!(static #name: v2::Automaton<'static> = #automaton;))
    });
    statics.collect()
}

/// The functions of `interface`, for a grammar that has `PARSER`.
pub(super) fn emit(input: &Input) -> TokenStream {
    let builders = builders_on_value_stacks(&input.schema);
    quote! {
        fn stack_values<'i, A: Actions<'i>>(start: u32, text: &'i str, sink: &mut Values<'i, '_, A>) -> Result<(), v1::Failure> {
            MACHINE.run_by(&PARSER, v1::Start(start), text, sink)
        }

        #builders
    }
}

fn built(tables: &PushdownTables) -> TokenStream {
    let PushdownTables {
        cells, ascii, ranges, starts, actions, run_bounds, origins, events, ..
    } = tables;
    let [cells, ascii, ranges, starts, actions, origins, events] =
        [&cells[..], ascii, ranges, starts, actions, origins, events].map(numbers);
    let runs = run_bounds.iter().map(|bounds| Literal::byte_string(bounds));
    quote! {
        v2::Automaton::Built(
            v2::Pushdown::new(#cells, #ascii, v2::Letters::new(#ranges), #starts, #actions, &[#(v1::Run::new(#runs)),*])
                .with_events(#origins, #events)
        )
    }
}

fn lazy(program: &ProgramTables) -> TokenStream {
    let (instructions, ranges) = (numbers(&program.instructions), numbers(&program.ranges));
    let sets = program.sets.iter().copied().map(number);
    let letter_count = size(program.letter_count);
    quote!(v2::Automaton::Lazy(v2::Program::new(#instructions, &[#(#sets),*], #letter_count, v2::Letters::new(#ranges))))
}
