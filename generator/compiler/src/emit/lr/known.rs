//! The top of an LR parser's stacks, while it is known at compile time. It lives in local variables,
//! and is written to the heap only on going back to the loop: what is reduced before that never is.

use crate::emit::actions::{TypeId, stack_name};
use crate::emit::number;
use crate::machine::lr::StateId;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

#[derive(Clone, Default)]
pub(super) struct Known {
    /// Each state, and the variable with its mark.
    frames: Vec<(StateId, Ident)>,
    values: Vec<(TypeId, Ident)>,
    /// How many states this place is written inside.
    pub(super) depth: usize,
    /// It lies in a state that is written out elsewhere too.
    pub(super) is_copy: bool,
    /// The branches that may still be copied from here on.
    pub(super) allowance: usize,
}

impl Known {
    pub(super) fn new(allowance: usize) -> Self {
        Self { allowance, ..Self::default() }
    }

    /// The same for one of several ways on.
    pub(super) fn shared_among(&self, ways: usize) -> Self {
        Self { allowance: self.allowance / ways.max(1), ..self.clone() }
    }

    pub(super) fn top(&self) -> Option<StateId> {
        self.frames.last().map(|frame| frame.0)
    }

    pub(super) fn push_frame(&mut self, state: StateId) -> Ident {
        let name = format_ident!("mark_{}", self.frames.len());
        self.frames.push((state, name.clone()));
        name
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
        self.values.push((found, name.clone()));
        name
    }

    pub(super) fn pop_value(&mut self, found: TypeId) -> TokenStream {
        let stack = stack_name(found);
        self.values.pop().map_or(quote!(v1::pop(&mut sink.#stack)), |(_, name)| quote!(#name))
    }

    /// The code that moves it all to the heap.
    pub(super) fn spill(&self) -> TokenStream {
        let (states, marks) = (
            self.frames.iter().map(|frame| number(frame.0.0)),
            self.frames.iter().map(|frame| &frame.1),
        );
        let (stacks, values) = (
            self.values.iter().map(|value| stack_name(value.0)),
            self.values.iter().map(|value| &value.1),
        );
        quote!(#(stack.push(v1::Frame { state: v1::State(#states), mark: #marks });)* #(sink.#stacks.push(#values);)*)
    }
}
