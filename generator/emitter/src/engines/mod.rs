//! Writes the parser itself. Each engine has an emitter, and [`emit`] chooses among them.
//!
//! An emitter writes the private functions that [`interface`] describes. The public functions are
//! built on those, so they are the same for every engine.

pub(crate) mod dfa;
pub(crate) mod interface;
mod ll;
mod lookahead;
mod lr;
pub(crate) mod pushdown;
mod table_driven;
pub(crate) mod tables;

use super::input::Input;
use naur_compiler::Compiled;
use naur_compiler::options::{Options, Style};
use naur_runtime::v1::Loops;
use proc_macro2::TokenStream;
use quote::quote;

/// The most branches that the style `auto` writes as code. More would take long to compile, and
/// would not fit in the instruction cache.
const MAX_BRANCHES: usize = 6000;

pub(crate) fn emit(input: &Input) -> TokenStream {
    let validators = dfa::emit(input);
    let automata = &input.compiled.machine.automata;
    let pushdown = pushdown::items(input);
    let parser = match (style(input.compiled, input.options), &input.compiled.machine.ll) {
        _ if automata.parser.is_some() => pushdown::emit(input),
        (Style::Code, Some(predictive)) => ll::emit(input, predictive),
        (Style::Code, None) => lr::emit(input),
        _ => table_driven::emit(input),
    };
    quote!(#validators #pushdown #parser)
}

/// How the parser is written: `Code` or `Tables`.
pub(crate) fn style(compiled: &Compiled, options: &Options) -> Style {
    // If reductions can loop, the GLR engine parses the whole text and coded states would never run.
    let is_all_glr = compiled.machine.loops != Loops::None && compiled.rewritten.is_none();
    if is_all_glr || compiled.machine.automata.parser.is_some() {
        return Style::Tables;
    }
    match options.style {
        Style::Auto if branch_count(compiled) <= MAX_BRANCHES => Style::Code,
        Style::Auto => Style::Tables,
        chosen => chosen,
    }
}

/// An estimate of the size of the parser as code.
fn branch_count(compiled: &Compiled) -> usize {
    match &compiled.machine.ll {
        Some(ll) => {
            let cases: usize = ll.predictions.iter().map(|goal| goal.cases.len() / 4).sum();
            ll.scheme.size() + cases
        }
        None => compiled.machine.parsing_table().rows.iter().map(|row| 2 + row.cells.len()).sum(),
    }
}
