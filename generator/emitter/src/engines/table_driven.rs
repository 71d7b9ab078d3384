//! The emitter for the style `tables`, in which the runtime's drivers do all the parsing.

use super::interface::builders_on_value_stacks;
use crate::input::Input;
use proc_macro2::TokenStream;
use quote::quote;

pub(super) fn emit(input: &Input) -> TokenStream {
    let run = driver(input);
    let stack_values = stack_values(input);
    let builders = builders_on_value_stacks(input);
    quote! {
        fn record<K: v1::Sink>(start: u32, text: &str, mut sink: K) -> Result<K, v1::Failure> {
            MACHINE.#run(v1::Start(start), new_scanner(start), text, &mut sink)?;
            Ok(sink)
        }

        #stack_values
        #builders
    }
}

/// A parser in code runs each action at once, so it uses this too if actions must be held back.
pub(super) fn stack_values(input: &Input) -> TokenStream {
    let run = driver(input);
    quote! {
        fn stack_values<'i, A: Actions<'i>>(start: u32, text: &'i str, sink: &mut Values<'i, '_, A>) -> Result<(), v1::Failure> {
            MACHINE.#run(v1::Start(start), new_scanner(start), text, sink)
        }
    }
}

fn driver(input: &Input) -> TokenStream {
    if input.options.max_depth.is_some() {
        quote!(run)
    } else if input.compiled.ll.is_some() {
        quote!(run_ll)
    } else if input.compiled.rewritten.is_some() {
        quote!(run_rewritten)
    } else {
        quote!(run_lr)
    }
}
