//! The top of an LR parser's stacks, while it is known at compile time. It lives in local variables,
//! and is written to the heap only on going back to the loop: what is reduced before that never is.

use crate::emit::actions::{TypeId, stack_name};
use crate::emit::number;
use crate::emit::template::all;
use crate::machine::lr::StateId;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

#[derive(Clone, Default)]
pub(super) struct Known {
    /// Each state, and the variable with its mark.
    frames: Vec<(StateId, Ident)>,
    values: Vec<(TypeId, Ident)>,
}

impl Known {
    /// The variable for the mark of the next frame.
    pub(super) fn next_mark(&self) -> Ident {
        format_ident!("mark_{}", self.frames.len())
    }

    pub(super) fn push_frame(&mut self, state: StateId) {
        self.frames.push((state, self.next_mark()));
    }

    /// The code that pops frames, and the mark of the one below them. If that one is not known,
    /// the code calls it `below`.
    pub(super) fn pop_frames(&mut self, count: usize) -> (TokenStream, TokenStream) {
        let on_heap = number(count.saturating_sub(self.frames.len()) as u32);
        self.frames.truncate(self.frames.len().saturating_sub(count));
        match self.frames.last() {
            Some((_, mark)) => (TokenStream::new(), quote!(#mark)),
            None => (quote!(let below = v1::uncover(&mut stack, #on_heap);), quote!(below.mark)),
        }
    }

    pub(super) fn has_values(&self) -> bool {
        !self.values.is_empty()
    }

    pub(super) fn push_value(&mut self, found: TypeId) -> Ident {
        let name = format_ident!("value_{}", self.values.len());
        self.push_variable(found, name.clone());
        name
    }

    pub(super) fn push_variable(&mut self, found: TypeId, name: Ident) {
        self.values.push((found, name));
    }

    pub(super) fn pop_value(&mut self, found: TypeId) -> TokenStream {
        let stack = stack_name(found);
        self.values.pop().map_or(quote!(v1::pop(&mut sink.#stack)), |(_, name)| quote!(#name))
    }

    /// The code that moves it all to the heap.
    pub(super) fn spill(&self) -> TokenStream {
        let frames = all(self.frames.iter().map(|(state, mark)| {
            let state = number(state.0);
            quote!(stack.push(v1::Frame { state: v1::State(#state), mark: #mark });)
        }));
        let values = all(self.values.iter().map(|(found, name)| {
            let stack = stack_name(*found);
            quote!(sink.#stack.push(#name);)
        }));
        quote!(#frames #values)
    }
}
