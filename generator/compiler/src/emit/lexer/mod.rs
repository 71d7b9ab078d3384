//! The lexer as Rust: its tables, a coded scanner, and the cursor that coded parsers read.
//!
//! The code follows the DFA only as far as that needs no bookkeeping. Where it would have to fall
//! back to an earlier match, tell characters beyond ASCII apart, or jump into the middle of a loop,
//! it gives up, and the table scanner reads that token again from its start.

mod cursor;
mod flow;
mod graph;
mod plan;
mod scanner;
mod states;
mod tables;
#[cfg(test)]
mod tests;

use crate::lexer::Lexer;
use graph::Graph;
use plan::Plan;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

pub(crate) struct LexerCode<'a> {
    lexer: &'a Lexer,
    graph: Graph,
    plan: Plan,
}

impl<'a> LexerCode<'a> {
    pub(crate) fn new(lexer: &'a Lexer) -> Self {
        let graph = Graph::new(lexer);
        let plan = Plan::new(lexer, &graph);
        Self { lexer, graph, plan }
    }
}

fn number(value: impl Into<u64>) -> Literal {
    Literal::u64_unsuffixed(value.into())
}

/// A grammar may leave any part unused, and states are written without regard to their neighbours.
fn allow_lints() -> TokenStream {
    quote!(#[allow(unused, clippy::all, clippy::pedantic, clippy::nursery)])
}
