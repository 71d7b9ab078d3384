//! Writes the parts of `Values` that hold events back, if a rule is used both inside and outside
//! leaves. The runtime's `Held` explains the method.

use crate::input::Input;
use crate::rust::syntax::{number, size};
use naur_runtime::v1::Shape;
use proc_macro2::TokenStream;
use quote::quote;

/// The body of `Sink::token`.
pub(super) fn token() -> TokenStream {
    quote!(self.held.push(v2::Event::Token(kind, start, end), 0);)
}

/// The body of `Sink::reduce`.
pub(super) fn reduce(input: &Input) -> TokenStream {
    let lowered = &input.compiled.lowered;
    let mut arms = Vec::new();
    for (id, production) in input.compiled.useful.listed() {
        let (pattern, symbols) = (number(id.0), size(production.symbols.len()));
        let may_be_inside = input.schema.inside_leaves.contains(lowered.original(production.rule));
        if lowered.shape(id) == Shape::Leaf {
            arms.push(
                quote!(#pattern => { self.held.discard(#symbols); self.held.push(event, 0); }),
            );
        } else if may_be_inside {
            arms.push(quote!(#pattern => self.held.push(event, #symbols),));
        }
    }
    quote! {
        let event = v2::Event::Reduce(production, mark, gap);
        match production.0 {
            #(#arms)*
            _ => { self.held.push(event, 0); return self.release(); }
        }
        Ok(())
    }
}

/// The method that acts on all held events.
pub(super) fn release() -> TokenStream {
    quote! {
        fn release(&mut self) -> Result<(), v1::Failure> {
            let mut held = ::core::mem::take(&mut self.held);
            for event in held.release() {
                match event {
                    v2::Event::Token(kind, start, end) => self.shift(kind, v1::slice(self.text, start, end), start, end),
                    v2::Event::Reduce(production, mark, gap) => self.act(production, mark, gap.last_end)?,
                }
            }
            self.held = held;
            Ok(())
        }
    }
}
