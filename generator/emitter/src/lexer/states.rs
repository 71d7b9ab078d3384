//! Writes the states of the lexer's DFA as code. The part of the token read so far is `start..at`.

use super::graph::{Edge, Node};
use super::plan::LexerPlan;
use crate::rust::syntax::size;
use crate::states::{Arm, Blocks, ControlFlow, Point, WriteStates, is_next, match_byte};
use naur_compiler::regular::Outcome;
use naur_compiler::regular::automaton::StateId;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

/// The statements by which the code of the states ends.
pub(super) struct Exits<'a> {
    pub(super) accept: &'a dyn Fn(Outcome) -> TokenStream,
    /// Leaves the token to the table-driven scanner.
    pub(super) give_up: TokenStream,
}

/// Writes the states that can be reached through `first_edges`, as code that never falls through.
/// `dispatch` gets an arm for each of those edges, and writes the branch on the first byte.
pub(super) fn write_states(
    plan: &LexerPlan,
    first_edges: &[Edge],
    exits: &Exits,
    dispatch: impl FnOnce(Vec<Arm>) -> TokenStream,
) -> TokenStream {
    // Leaves are written inline wherever they are reached, so they take no part in the control flow.
    let nodes = &plan.graph.nodes;
    let targets = |edges: &[Edge]| {
        edges.iter().map(|edge| edge.target).filter(|&it| !nodes[it].is_leaf()).collect::<Vec<_>>()
    };
    let flow = ControlFlow::new(nodes.len(), &targets(first_edges), |it| targets(&nodes[it].edges));
    let mut writer = StateWriter { plan, exits, blocks: Blocks::new(flow) };
    let states = writer.with_merge_nodes(Point::Entry, |writer| {
        dispatch(first_edges.iter().map(|&edge| writer.first_arm(edge)).collect())
    });
    quote!(let mut at = start; #states)
}

struct StateWriter<'a> {
    plan: &'a LexerPlan<'a>,
    exits: &'a Exits<'a>,
    blocks: Blocks,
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

    /// For a state that is always one byte past a match, like that after the `1.` of `1..2`, the code
    /// that accepts that match.
    fn back_up(&self, state: StateId) -> Option<TokenStream> {
        let nodes = &self.plan.graph.nodes;
        let source = &nodes[self.blocks.flow.only_source(state)?];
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
        let jump = self.go(Point::State(last), next);
        let give_up = &self.exits.give_up;
        Some(quote!(if !v1::has_at(bytes, at, #text) { #give_up } at += #length; #jump))
    }

    fn is_jump_target(&self, state: StateId) -> bool {
        self.blocks.flow.is_merge_node(state) || self.blocks.flow.is_loop_header(state)
    }

    /// Takes a state's self-loop as far as it goes, many bytes at a time.
    fn run(&self, node: &Node) -> TokenStream {
        if node.run.is_empty() {
            return TokenStream::new();
        }
        let run = node.run.run();
        if node.outcome == Some(Outcome::Skip) && !node.run.has_non_ascii {
            // Whitespace is mostly a single byte, and a predicted branch is faster than waiting for
            // the result of a vector comparison.
            let is_next = is_next(&self.plan.lexer.bytes.classes, node.run);
            return quote!(if #is_next { #run });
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
        let (advance, jump) = (edge.bytes.advance(), self.go(source, edge.target));
        quote!(#advance #jump)
    }

    fn go(&mut self, source: Point, target: StateId) -> TokenStream {
        let node = &self.plan.graph.nodes[target];
        if node.is_leaf() { self.stop(node) } else { self.jump(source, target) }
    }
}

impl WriteStates for StateWriter<'_> {
    fn blocks(&mut self) -> &mut Blocks {
        &mut self.blocks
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
        let branch = match_byte(
            &self.plan.lexer.bytes.classes,
            &arms,
            back_up.unwrap_or_else(|| self.stop(node)),
        );
        quote!(#run #branch)
    }

    fn escape(&mut self, _: StateId) -> TokenStream {
        self.exits.give_up.clone()
    }
}
