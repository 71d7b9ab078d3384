//! Writes the blocks and loops that `control_flow` arranges, and the jumps among them.

use super::control_flow::{ControlFlow, Point};
use crate::rust::syntax::label;
use naur_compiler::regular::automaton::StateId;
use proc_macro2::TokenStream;
use quote::quote;
use syn::Lifetime;

/// No state nests deeper than this, because compilers and formatters recurse on nested blocks.
const MAX_NESTING: usize = 40;

#[derive(Clone, Copy, Eq, PartialEq)]
enum Label {
    LoopHeadedBy(StateId),
    BlockFollowedBy(StateId),
}

impl Label {
    fn name(self) -> Lifetime {
        match self {
            Self::LoopHeadedBy(state) => label(&format!("in_{}", state.0)),
            Self::BlockFollowedBy(state) => label(&format!("to_{}", state.0)),
        }
    }
}

/// What encloses the code that is being written.
pub(crate) struct Blocks {
    pub(crate) flow: ControlFlow,
    labels: Vec<Label>,
    states: usize,
}

impl Blocks {
    pub(crate) fn new(flow: ControlFlow) -> Self {
        Self { flow, labels: Vec::new(), states: 0 }
    }

    fn nesting_left(&self) -> usize {
        MAX_NESTING.saturating_sub(self.labels.len() + self.states)
    }

    /// The `break` that leads to a merge node, if its block encloses this place.
    pub(crate) fn break_to(&self, state: StateId) -> Option<TokenStream> {
        let label = Label::BlockFollowedBy(state);
        let name = label.name();
        self.labels.contains(&label).then(|| quote!(break #name;))
    }

    fn continue_at(&self, state: StateId) -> Option<TokenStream> {
        let label = Label::LoopHeadedBy(state);
        let name = label.name();
        self.labels.contains(&label).then(|| quote!(continue #name;))
    }
}

/// All the code that these methods give ends in a jump.
pub(crate) trait WriteStates {
    fn blocks(&mut self) -> &mut Blocks;

    /// The code that takes one of a state's edges.
    fn transitions(&mut self, state: StateId) -> TokenStream;

    /// What stands for a jump into an irreducible loop, or to a state that would nest too deeply.
    fn escape(&mut self, target: StateId) -> TokenStream;

    /// Writes `inner` inside one block for each merge node that `dominator` immediately dominates.
    /// Each block is followed by the code of its merge node.
    fn with_merge_nodes(
        &mut self,
        dominator: Point,
        inner: impl FnOnce(&mut Self) -> TokenStream,
    ) -> TokenStream {
        let blocks = self.blocks();
        let mut merge_nodes = blocks.flow.merge_nodes_under(dominator).to_vec();
        merge_nodes.truncate(blocks.nesting_left() / 2);
        blocks.labels.extend(merge_nodes.iter().rev().copied().map(Label::BlockFollowedBy));
        let mut code = inner(self);
        for state in merge_nodes {
            self.blocks().labels.pop();
            let block = Label::BlockFollowedBy(state).name();
            let next = self.state(state);
            code = quote!(#block: { #code } #next);
        }
        code
    }

    /// The code of a state and of all the states that it dominates.
    fn state(&mut self, state: StateId) -> TokenStream {
        let blocks = self.blocks();
        if blocks.nesting_left() == 0 {
            return self.escape(state);
        }
        let header = blocks.flow.is_loop_header(state).then_some(Label::LoopHeadedBy(state));
        blocks.labels.extend(header);
        blocks.states += 1;
        let code = self.with_merge_nodes(Point::State(state), |writer| writer.transitions(state));
        self.blocks().states -= 1;
        let Some(name) = header.map(Label::name) else { return code };
        self.blocks().labels.pop();
        quote!(#name: loop { #code })
    }

    fn jump(&mut self, source: Point, target: StateId) -> TokenStream {
        let blocks = self.blocks();
        let jump = if blocks.flow.is_back_edge(source, target) {
            blocks.continue_at(target)
        } else if blocks.flow.is_merge_node(target) {
            blocks.break_to(target)
        } else {
            return self.state(target);
        };
        jump.unwrap_or_else(|| self.escape(target))
    }
}
