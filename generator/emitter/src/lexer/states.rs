//! Writes the states of the DFA as the blocks and loops that `control_flow` arranges.
//!
//! In the generated code the text is `bytes`, and the part of the token read so far is `start..at`.

use super::byte_match::{Arm, class_pattern, match_byte};
use super::control_flow::{ControlFlow, Point};
use super::graph::{Edge, Node};
use super::plan::LexerPlan;
use crate::rust::syntax::{label, size};
use naur_compiler::regular::Outcome;
use naur_compiler::regular::automaton::StateId;
use proc_macro2::{Literal, TokenStream};
use quote::quote;
use syn::Lifetime;

/// States that would nest deeper than this are left to the tables, because compilers and formatters
/// recurse on nested blocks.
const MAX_NESTING: usize = 40;

/// The statements by which the code of the states ends.
pub(super) struct Exits<'a> {
    pub(super) accept: &'a dyn Fn(Outcome) -> TokenStream,
    /// Leaves the token to the table-driven scanner.
    pub(super) give_up: TokenStream,
}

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

/// Writes the states that can be reached through `first_edges`, as code that never falls through.
/// `dispatch` gets an arm for each of those edges, and writes the branch on the first byte.
pub(super) fn write_states(
    plan: &LexerPlan,
    first_edges: &[Edge],
    exits: &Exits,
    dispatch: impl FnOnce(Vec<Arm>) -> TokenStream,
) -> TokenStream {
    let mut writer = StateWriter {
        plan,
        exits,
        flow: ControlFlow::new(&plan.graph, first_edges),
        enclosing_labels: Vec::new(),
        enclosing_states: 0,
    };
    let states = writer.with_merge_nodes(Point::Entry, |writer| {
        dispatch(first_edges.iter().map(|&edge| writer.first_arm(edge)).collect())
    });
    quote!(let mut at = start; #states)
}

struct StateWriter<'a> {
    plan: &'a LexerPlan<'a>,
    exits: &'a Exits<'a>,
    flow: ControlFlow,
    enclosing_labels: Vec<Label>,
    enclosing_states: usize,
}

impl StateWriter<'_> {
    fn first_arm(&mut self, edge: Edge) -> Arm {
        let mut body = self.follow(Point::Entry, edge);
        if self.plan.may_overrun.contains(edge.target) {
            let give_up = &self.exits.give_up;
            body = quote!(if self.tables.has_overrun(start) { #give_up } #body);
        }
        Arm { bytes: edge.bytes, body }
    }

    /// Writes `inner` inside one block for each merge node that `dominator` immediately dominates.
    /// Each block is followed by the code of its merge node.
    fn with_merge_nodes(
        &mut self,
        dominator: Point,
        inner: impl FnOnce(&mut Self) -> TokenStream,
    ) -> TokenStream {
        let mut merge_nodes = self.flow.merge_nodes_under(dominator).to_vec();
        merge_nodes.truncate(self.nesting_left() / 2);
        for &state in merge_nodes.iter().rev() {
            self.enclosing_labels.push(Label::BlockFollowedBy(state));
        }
        let mut code = inner(self);
        for state in merge_nodes {
            self.enclosing_labels.pop();
            let block = Label::BlockFollowedBy(state).name();
            let next = self.state(state);
            code = quote!(#block: { #code } #next);
        }
        code
    }

    fn nesting_left(&self) -> usize {
        MAX_NESTING.saturating_sub(self.enclosing_labels.len() + self.enclosing_states)
    }

    /// The code of a state and of all the states that it dominates.
    fn state(&mut self, state: StateId) -> TokenStream {
        if self.nesting_left() == 0 {
            return self.exits.give_up.clone();
        }
        let is_loop_header = self.flow.is_loop_header(state);
        if is_loop_header {
            self.enclosing_labels.push(Label::LoopHeadedBy(state));
        }
        self.enclosing_states += 1;
        let mut code =
            self.with_merge_nodes(Point::State(state), |writer| writer.transitions(state));
        self.enclosing_states -= 1;
        if is_loop_header {
            self.enclosing_labels.pop();
            let name = Label::LoopHeadedBy(state).name();
            code = quote!(#name: loop { #code });
        }
        code
    }

    fn transitions(&mut self, state: StateId) -> TokenStream {
        if let Some(code) = self.fixed_text(state) {
            return code;
        }
        let node = &self.plan.graph.nodes[state];
        let mut arms = Vec::new();
        for &edge in &node.edges {
            arms.push(Arm { bytes: edge.bytes, body: self.follow(Point::State(state), edge) });
        }
        let back_up = self.back_up(state);
        // A state that gives up on any other byte needs no such arm.
        if (node.outcome.is_some() || back_up.is_some()) && !node.uncoded.is_empty() {
            arms.push(Arm { bytes: node.uncoded, body: self.exits.give_up.clone() });
        }
        let run = self.run(node);
        let branch = match_byte(self.plan.lexer, &arms, back_up.unwrap_or_else(|| self.stop(node)));
        quote!(#run #branch)
    }

    /// For a state that is always one byte past a match, like that after the `1.` of `1..2`, the code
    /// that accepts that match.
    fn back_up(&self, state: StateId) -> Option<TokenStream> {
        let nodes = &self.plan.graph.nodes;
        let source = &nodes[self.flow.only_source(state)?];
        let is_one_byte =
            source.edges.iter().all(|edge| edge.target != state || !edge.bytes.has_non_ascii);
        let has_moved = !nodes[state].run.is_empty();
        let accept = (self.exits.accept)(source.outcome?);
        (nodes[state].outcome.is_none() && is_one_byte && !has_moved)
            .then(|| quote!(at -= 1; #accept))
    }

    /// One comparison for a chain of states that each allow only one byte, like the `rue` of
    /// `true`. It is `None` if no such chain of two or more states starts at `first`.
    fn fixed_text(&mut self, first: StateId) -> Option<TokenStream> {
        let mut text = Vec::new();
        let mut last = first;
        let mut next = first;
        while let Node { edges, outcome: None, run, .. } = &self.plan.graph.nodes[next]
            && let [edge] = edges[..]
            && let Some(byte) = edge.bytes.as_single()
            && run.is_empty()
            && (text.is_empty() || !self.is_jump_target(next))
        {
            text.push(byte);
            last = next;
            next = edge.target;
        }
        if text.len() < 2 {
            return None;
        }
        let length = size(text.len());
        let text = Literal::byte_string(&text);
        let jump = self.jump(Point::State(last), next);
        let give_up = &self.exits.give_up;
        Some(quote!(if !v1::has_at(bytes, at, #text) { #give_up } at += #length; #jump))
    }

    fn is_jump_target(&self, state: StateId) -> bool {
        self.flow.is_merge_node(state) || self.flow.is_loop_header(state)
    }

    /// Takes a state's self-loop as far as it goes, many bytes at a time.
    fn run(&self, node: &Node) -> TokenStream {
        if node.run.is_empty() {
            return TokenStream::new();
        }
        let bounds: Vec<u8> = node.run.run_ranges().into_iter().flat_map(<[u8; 2]>::from).collect();
        let bounds = Literal::byte_string(&bounds);
        let function = if node.run.has_non_ascii { quote!(run_until) } else { quote!(run_while) };
        let run = quote!(at = v1::#function::<{ v1::ascii_ranges(#bounds) }>(bytes, at););
        if node.outcome == Some(Outcome::Skip) && !node.run.has_non_ascii {
            // Whitespace is mostly a single byte, and a predicted branch is faster than waiting for
            // the result of a vector comparison.
            let classes = class_pattern(self.plan.lexer, node.run);
            return quote!(if let #classes = LEXER_CLASSES[v1::byte_at(bytes, at) as usize] { #run });
        }
        run
    }

    /// What a state does when no edge matches.
    fn stop(&self, node: &Node) -> TokenStream {
        match node.outcome {
            Some(outcome) => (self.exits.accept)(outcome),
            None => self.exits.give_up.clone(),
        }
    }

    /// Consumes the character of an edge, and goes to its target.
    fn follow(&mut self, source: Point, edge: Edge) -> TokenStream {
        let jump = self.jump(source, edge.target);
        if edge.bytes.has_non_ascii {
            quote!(at += v1::char_len_at(bytes, at); #jump)
        } else {
            quote!(at += 1; #jump)
        }
    }

    fn jump(&mut self, source: Point, target: StateId) -> TokenStream {
        let node = &self.plan.graph.nodes[target];
        if node.is_leaf() {
            self.stop(node)
        } else if self.flow.is_back_edge(source, target) {
            self.jump_to_label(Label::LoopHeadedBy(target))
        } else if self.flow.is_merge_node(target) {
            self.jump_to_label(Label::BlockFollowedBy(target))
        } else {
            self.state(target)
        }
    }

    /// A label is out of scope if its loop is irreducible, or if its block would nest too deeply.
    fn jump_to_label(&self, label: Label) -> TokenStream {
        if !self.enclosing_labels.contains(&label) {
            return self.exits.give_up.clone();
        }
        let name = label.name();
        match label {
            Label::LoopHeadedBy(_) => quote!(continue #name;),
            Label::BlockFollowedBy(_) => quote!(break #name;),
        }
    }
}
