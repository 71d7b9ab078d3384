//! Writes the pushdown automata of an exact grammar. Small ones are code. Large ones, and all that
//! run actions, are tables, whose loop is the same for every grammar.

mod code;
mod reports;

use super::interface::builders_on_value_stacks;
use crate::input::Input;
use crate::rust::arrays::numbers;
use crate::rust::syntax::{number, size};
use naur_compiler::machine::pushdown::{Automata, Automaton, ProgramTables, PushdownTables};
use naur_compiler::options::Style;
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

/// The items for the automata that the grammar has.
pub(super) fn items(input: &Input) -> TokenStream {
    let Automata { checker, parser, .. } = &input.compiled.machine.automata;
    let checker = match coded(checker, input) {
        Some(tables) => Some(code::checker(tables)),
        None => checker.as_ref().map(|automaton| statics("CHECKER", automaton)),
    };
    let tree_parser = coded(parser, input).map(code::tree_parser);
    let parser = parser.as_ref().map(|automaton| statics("PARSER", automaton));
    quote!(#checker #tree_parser #parser)
}

/// An expression that validates `text`, if an automaton can do that.
pub(crate) fn verdict(input: &Input, start: &Literal) -> Option<TokenStream> {
    let Automata { checker, parser, .. } = &input.compiled.machine.automata;
    if coded(checker, input).is_some() {
        Some(quote!(checker::run(#start, text)))
    } else if checker.is_some() {
        Some(quote!(MACHINE.check_by(&CHECKER, v1::Start(#start), text)))
    } else {
        parser
            .as_ref()
            .map(|_| quote!(MACHINE.run_by(&PARSER, v1::Start(#start), text, &mut v1::Discard)))
    }
}

/// An expression that gives `builder` the tree of `text`, if an automaton can do that.
pub(crate) fn build(input: &Input, start: &Literal) -> Option<TokenStream> {
    let parser = &input.compiled.machine.automata.parser;
    if coded(parser, input).is_some() {
        Some(quote!(tree_parser::run(#start, text, builder)))
    } else {
        parser.as_ref().map(|_| quote!(MACHINE.build_by(&PARSER, v1::Start(#start), text, builder)))
    }
}

/// The tables of an automaton that is written as code.
fn coded<'a>(automaton: &'a Option<Automaton>, input: &Input) -> Option<&'a PushdownTables> {
    let tables = automaton.as_ref()?.for_code(input.options).ok();
    tables.filter(|_| input.options.style != Style::Tables)
}

fn statics(name: &str, automaton: &Automaton) -> TokenStream {
    let (name, tables_name) = (format_ident!("{name}"), format_ident!("{name}_TABLES"));
    let (variant, tables_type, tables) = match automaton {
        Automaton::Built(tables) => (quote!(Built), quote!(Pushdown), built(tables)),
        Automaton::Lazy(program) => (quote!(Lazy), quote!(Program), lazy(program)),
    };
    quote! {
        static #name: v2::Automaton<'static> = v2::Automaton::#variant(#tables_name);
        static #tables_name: v2::#tables_type<'static> = #tables;
    }
}

/// The functions of `interface`, for a grammar that has `PARSER`.
pub(super) fn emit(input: &Input) -> TokenStream {
    let builders = builders_on_value_stacks(input);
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
        v2::Pushdown::new(#cells, #ascii, v2::Letters::new(#ranges), #starts, #actions, &[#(v1::Run::new(#runs)),*])
                .with_events(#origins, #events)
    }
}

fn lazy(program: &ProgramTables) -> TokenStream {
    let (instructions, ranges) = (numbers(&program.instructions), numbers(&program.ranges));
    let sets = program.sets.iter().copied().map(number);
    let letter_count = size(program.letter_count);
    quote!(v2::Program::new(#instructions, &[#(#sets),*], #letter_count, v2::Letters::new(#ranges)))
}
