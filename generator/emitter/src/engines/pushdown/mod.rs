//! Writes the pushdown automata of an exact grammar. Most are tables, whose loop is the same for every
//! grammar and is compiled once, with the runtime.

mod checker;

use super::interface::builders_on_value_stacks;
use super::tables::numbers;
use crate::input::Input;
use crate::rust::syntax::{number, size};
use naur_compiler::machine::pushdown::{Automata, Automaton, ProgramTables, PushdownTables};
use naur_compiler::options::Style;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

/// `PARSER`, and `CHECKER` or the module `checker`, for the automata that the grammar has.
pub(super) fn items(input: &Input) -> TokenStream {
    let Automata { checker, parser, .. } = &input.compiled.machine.automata;
    let as_static = |name, automaton: &Option<_>| {
        let automaton = match automaton.as_ref()? {
            Automaton::Built(tables) => built(tables),
            Automaton::Lazy(program) => lazy(program),
        };
        Some(quote!(static #name: v2::Automaton<'static> = #automaton;))
    };
    let checker =
        coded_checker(input).map(checker::module).or_else(|| as_static(quote!(CHECKER), checker));
    let parser = as_static(quote!(PARSER), parser);
    quote!(#checker #parser)
}

/// An expression that validates `text`, if an automaton can do that.
pub(crate) fn verdict(input: &Input, start: &Literal) -> Option<TokenStream> {
    let Automata { checker, parser, .. } = &input.compiled.machine.automata;
    if coded_checker(input).is_some() {
        Some(quote!(if checker::accepts(#start, text) { Ok(()) } else { Err(v1::Failure::SYNTAX) }))
    } else if checker.is_some() {
        Some(quote!(MACHINE.check_by(&CHECKER, v1::Start(#start), text)))
    } else {
        parser
            .as_ref()
            .map(|_| quote!(MACHINE.run_by(&PARSER, v1::Start(#start), text, &mut v1::Discard)))
    }
}

fn coded_checker<'a>(input: &Input<'a>) -> Option<&'a PushdownTables> {
    let Some(Automaton::Built(tables)) = &input.compiled.machine.automata.checker else {
        return None;
    };
    (input.options.style != Style::Tables && checker::fits(tables)).then_some(tables)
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
