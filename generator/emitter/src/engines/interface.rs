//! The private functions that the emitter of every engine must write.
//!
//! ```text
//! // Parses a text from the start with this number, and reports it to the sink.
//! fn record<K: v1::Recorder>(start: u32, text: &str, sink: K) -> Result<K, v1::Failure>
//!
//! // For each start, named by `builder_name`: parses a text and runs the actions.
//! fn build_from_0<'i, A: Actions<'i>>(actions: &mut A, text: &'i str) -> Result<A::Rule, v1::Failure>
//! ```
//!
//! Where a pushdown automaton parses, there is no `record`: the public functions run the automaton.
//!
//! They can use `MACHINE`, `new_scanner` and `Values`, which every generated module has.

use crate::input::Input;
use crate::rust::syntax::number;
use crate::schema::StartId;
use crate::sinks::value_stacks;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

pub(crate) fn builder_name(start: StartId) -> Ident {
    format_ident!("build_from_{}", start.0)
}

/// `record` and `stack_values`, where the parser reports its reductions by number. They share one
/// copy of it, which the engine writes:
///
/// ```text
/// fn derive<K: v1::Sink>(start: u32, text: &str, sink: K) -> Result<K, v1::Failure>
/// ```
pub(super) fn parsers_by_number(input: &Input) -> TokenStream {
    let limits_depth = input.options.max_depth.is_some();
    let limit = limits_depth.then(|| quote!(let mut sink = MACHINE.limit_depth(sink, text);));
    let body = if input.compiled.rewritten.is_none() {
        quote!(derive(start, text, sink).map(drop))
    } else {
        // The runtime translates the finished derivation to the grammar as written.
        let sink = if limits_depth { quote!(&mut sink) } else { quote!(sink) };
        quote!(MACHINE.translate(derive(start, text, v1::Derivation::default())?, text, #sink))
    };
    let shortcut = (!limits_depth).then(|| {
        quote!(if !K::LISTENS {
            return derive(start, text, sink);
        })
    });
    quote! {
        fn record<K: v1::Sink>(start: u32, text: &str, mut sink: K) -> Result<K, v1::Failure> {
            #shortcut
            report(start, text, &mut sink)?;
            Ok(sink)
        }

        fn stack_values<'i, A: Actions<'i>>(start: u32, text: &'i str, sink: &mut Values<'i, '_, A>) -> Result<(), v1::Failure> {
            report(start, text, sink)
        }

        fn report(start: u32, text: &str, sink: &mut impl v1::Sink) -> Result<(), v1::Failure> {
            #limit
            #body
        }
    }
}

/// The builders for an engine that keeps its values in `Values`. The engine itself writes:
///
/// ```text
/// fn stack_values<'i, A: Actions<'i>>(start: u32, text: &'i str, sink: &mut Values<'i, '_, A>) -> Result<(), v1::Failure>
/// ```
pub(super) fn builders_on_value_stacks(input: &Input) -> TokenStream {
    let schema = &input.schema;
    let builders = schema.starts.entries().map(|(id, start)| {
        let name = builder_name(id);
        let result = schema.type_name(start.rule);
        let value = value_stacks::result(input, start.rule);
        let start = number(id.0);
        quote! {
            #[inline]
            fn #name<'i, A: Actions<'i>>(actions: &mut A, text: &'i str) -> Result<A::#result, v1::Failure> {
                let mut values = Values::new(actions, text);
                stack_values(#start, text, &mut values)?;
                #value
            }
        }
    });
    builders.collect()
}
