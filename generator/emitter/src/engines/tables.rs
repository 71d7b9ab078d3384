//! Writes the parser's tables as the static `MACHINE`.
//!
//! A coded parser needs them too: for names, for errors and recovery, and for deep nesting.

use crate::input::Input;
use crate::lexer;
use crate::rust::arrays::{numbers, packed};
use crate::rust::syntax::{as_written, number, size};
use naur_compiler::machine::pack::PackedRows;
use naur_compiler::machine::tables::{
    DescriptionTables, LlTables, LrTables, RewrittenTables, ShortcutTables, SymbolTables,
};
use naur_compiler::options::{Options, Resolve, Style};
use naur_runtime::__generator::Packer;
use naur_runtime::v1::Outline;
use naur_runtime::v2::Description;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use std::fmt::Debug;

pub(crate) fn machine(input: &Input) -> TokenStream {
    let compiled = input.compiled;
    let style = super::style(compiled, input.options);
    let symbols = symbols(&compiled.symbols);
    let lr = lr_tables(&compiled.lr, style);
    let lexer = input.lexer.main_tables();
    let mut machine = quote!(v1::Machine::new(#symbols, #lexer, #lr,));
    if let Some(LlTables { predictions, program, contexts }) = &compiled.ll {
        let predictions = rows(predictions);
        let program = numbers(program);
        let contexts = with_contexts(contexts);
        machine.extend(quote!(.with_ll(v1::LlTables::new(#predictions, #program) #contexts)));
    }
    if let Some(RewrittenTables { lr, bounds, steps }) = &compiled.rewritten {
        let arguments = [lr_tables(lr, style), numbers(bounds), numbers(steps)];
        machine.extend(quote!(.with_rewritten(v1::Rewritten::new(#(#arguments),*))));
    }
    if !compiled.modes.is_plain() {
        machine.extend(quote!(.with_context(&CONTEXT)));
    }
    if compiled.steering.is_some() {
        machine.extend(quote!(.with_steering(STEERING)));
    }
    if compiled.resolve == Resolve::Ordered {
        let orders = compiled.orders.iter().map(|(production, order)| {
            let (production, order) = (number(*production), as_written(order));
            quote!((#production, v2::Order::#order))
        });
        machine.extend(quote!(.with_ordered_choice().with_orders(&[#(#orders),*])));
    }
    if compiled.lowered.is_exact {
        machine.extend(quote!(.with_exact_lexer()));
    }
    machine.extend(with_descriptions(&compiled.descriptions));
    let limits = limits(input.options);
    let mut skipping = TokenStream::new();
    if let Some(skips) = &compiled.skips {
        let follows_modes = skips.only_mode.is_none();
        let skips = lexer::skips(skips);
        skipping = quote!(static SKIPPING: v2::StaticSkipping<#follows_modes> = v2::StaticSkipping(&MACHINE, #skips););
        machine.extend(quote!(.with_skipping(&SKIPPING)));
    }
    quote!(static MACHINE: v1::Machine<'static> = #machine.with_limits(#limits); #skipping)
}

fn symbols(tables: &SymbolTables) -> TokenStream {
    let SymbolTables { names, bounds, productions, twins, chains, instances, .. } = tables;
    let bounds = numbers(bounds);
    let outlines = outlines(productions);
    let mut symbols = quote!(v1::Symbols::new(#names, #bounds, #outlines));
    if !chains.is_empty() {
        let chains = numbers(chains);
        symbols.extend(quote!(.with_chains(#chains)));
    }
    if !instances.is_empty() {
        let pairs = instances.iter().map(|pair| pair.map(number)).map(|pair| quote!([#(#pair),*]));
        symbols.extend(quote!(.with_instances(&[#(#pairs),*])));
    }
    if !twins.is_empty() {
        let twins = twins.iter().map(|kinds| kinds.map(number)).map(|kinds| quote!([#(#kinds),*]));
        symbols.extend(quote!(.with_twins(&[#(#twins),*])));
    }
    symbols
}

fn with_descriptions(tables: &DescriptionTables) -> Option<TokenStream> {
    let DescriptionTables { entries, of_state, lists } = tables;
    if entries.is_empty() {
        return None;
    }
    let entries = entries.iter().map(|&Description(basis, name, tokens, inner)| {
        let basis = variant_name(basis);
        let fields = [name, tokens, inner].map(number);
        quote!(v2::Description(v2::Basis::#basis, #(#fields),*))
    });
    let arrays = [numbers(of_state), numbers(lists)];
    Some(quote!(.with_descriptions(v2::Descriptions::new(&[#(#entries),*], #(#arrays),*))))
}

fn outlines(productions: &[Outline]) -> TokenStream {
    let fields: Vec<_> = productions.iter().map(|&outline| Packer::fields(outline)).collect();
    if let Some(packed) = packed(fields.as_flattened()) {
        let length = size(productions.len());
        return quote!(&const { v2::unpack_outlines::<#length>(#packed) });
    }
    let outlines = productions.iter().map(|&Outline(shape, length, name, alternative)| {
        let shape = variant_name(shape);
        let fields = [number(length), number(name), number(alternative)];
        quote!(v1::Outline(v1::Shape::#shape, #(#fields),*))
    });
    quote!(&[#(#outlines),*])
}

fn lr_tables(tables: &LrTables, style: Style) -> TokenStream {
    let LrTables { actions, gotos, productions, forks, token_count, loops, contexts, shortcuts } =
        tables;
    let arrays = [rows(actions), rows(gotos), numbers(productions), numbers(forks)];
    let token_count = number(*token_count);
    let loops = variant_name(loops);
    let contexts = with_contexts(contexts);
    let shortcuts = shortcuts.as_ref().filter(|_| style == Style::Tables).map(with_shortcuts);
    quote!(v1::LrTables::new(#(#arrays,)* #token_count, v1::Loops::#loops) #contexts #shortcuts)
}

fn with_shortcuts(tables: &ShortcutTables) -> TokenStream {
    let ShortcutTables { state_count, actions, gotos, reductions } = tables;
    let arrays = [numbers(actions), numbers(gotos), numbers(reductions)];
    quote!(.with_shortcuts(v2::Shortcuts::new(#state_count, #(#arrays),*)))
}

fn with_contexts(contexts: &[u32]) -> Option<TokenStream> {
    let contexts = (!contexts.is_empty()).then(|| numbers(contexts))?;
    Some(quote!(.with_contexts(#contexts)))
}

fn limits(options: &Options) -> TokenStream {
    let max_memory = size(options.max_memory);
    let limit_scale = size(options.limit_scale);
    let max_depth = match options.max_depth {
        Some(depth) => quote!(Some(#depth)),
        None => quote!(None),
    };
    quote!(v1::Limits::new(#max_memory, #limit_scale, #max_depth))
}

pub(super) fn rows(packed: &PackedRows) -> TokenStream {
    let rows = numbers(&packed.rows);
    let cells = numbers(&packed.cells);
    quote!(v1::Rows::new(#rows, #cells))
}

/// The name of a variant without fields, of one of the runtime's enums that derive `Debug`.
fn variant_name(variant: impl Debug) -> Ident {
    format_ident!("{}", format!("{variant:?}"))
}
