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
use super::sinks::value_stacks;
use lookahead::merge_cases;
use naur_compiler::Compiled;
use naur_compiler::machine::ll::Predictive;
use naur_compiler::options::{Options, Style};
use naur_runtime::v1::Loops;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

/// The most branches of a predictive parser that the style `auto` writes as code. Each rule is a
/// function, so the time to compile them grows gently.
const MAX_LL_BRANCHES: usize = 1500;
/// The same for an LR parser, which is one function. Past this size, code takes several times as
/// long to compile as tables, and runs little faster.
const MAX_LR_BRANCHES: usize = 600;

/// Past this many branches, a predictive parser in code calls the tree builder out of line.
const MAX_INLINING_BRANCHES: usize = 250;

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
    let is_lr_code =
        style(input.compiled, input.options) == Style::Code && input.compiled.machine.ll.is_none();
    let values = value_stacks::emit(input, is_lr_code);
    quote!(#values #validators #pushdown #parser)
}

/// An expression that gives `builder` the tree of `text`.
pub(crate) fn build_tree(input: &Input, start: &Literal) -> TokenStream {
    let Input { compiled, options, .. } = input;
    let is_large = |ll| ll_branches(ll) > MAX_INLINING_BRANCHES;
    if let Some(by_automaton) = pushdown::build(input, start) {
        by_automaton
    } else if style(compiled, options) == Style::Code
        && compiled.machine.ll.as_ref().is_some_and(is_large)
    {
        quote!(record(#start, text, v2::OutOfLine(builder)).map(|sink| sink.0))
    } else {
        quote!(record(#start, text, builder))
    }
}

/// How the parser is written: `Code` or `Tables`.
pub(crate) fn style(compiled: &Compiled, options: &Options) -> Style {
    // If reductions can loop, the GLR engine parses the whole text and coded states would never run.
    let is_all_glr = compiled.machine.loops != Loops::None && compiled.rewritten.is_none();
    if is_all_glr || compiled.machine.automata.parser.is_some() {
        return Style::Tables;
    }
    match options.style {
        Style::Auto if is_small(compiled) => Style::Code,
        Style::Auto => Style::Tables,
        chosen => chosen,
    }
}

/// Whether the parser is worth writing as code.
fn is_small(compiled: &Compiled) -> bool {
    if let Some(ll) = &compiled.machine.ll {
        return ll_branches(ll) <= MAX_LL_BRANCHES;
    }
    let rows = compiled.machine.parsing_table().rows.iter();
    let mut totals = rows.scan(0, |total, row| {
        *total += 1 + merge_cases(row.cells.iter().copied()).len();
        Some(*total)
    });
    totals.all(|total| total <= MAX_LR_BRANCHES)
}

fn ll_branches(ll: &Predictive) -> usize {
    let cases: usize = ll.predictions.iter().map(|goal| goal.cases.len() / 4).sum();
    ll.scheme.size() + cases
}
