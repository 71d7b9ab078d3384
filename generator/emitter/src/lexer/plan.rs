//! The analyses of a lexer that its scanner and its cursor are written from.

use super::first_byte::FirstBytes;
use super::graph::ByteGraph;
use super::words::WordPlan;
use naur_compiler::lexer::Lexer;
use naur_compiler::regular::Outcome;
use naur_compiler::regular::automaton::{Dfa, StateId};
use naur_compiler::support::graph::{self, Graph};
use naur_compiler::support::id_set::IdSet;
use naur_compiler::support::sorted::distinct;
use naur_runtime::TokenKind;

pub(crate) struct LexerPlan<'a> {
    pub(super) lexer: &'a Lexer,
    pub(super) graph: ByteGraph,
    pub(super) first_bytes: FirstBytes,
    /// The states from which the scanner can read any distance without finding a match.
    pub(super) may_overrun: IdSet<StateId>,
    /// The kinds of lexeme for which the scanner calls a user's function.
    pub(super) finished: Vec<TokenKind>,
    pub(super) words: Option<WordPlan>,
}

impl<'a> LexerPlan<'a> {
    pub(crate) fn new(lexer: &'a Lexer) -> Self {
        Self::remembering(lexer, &[])
    }

    /// The plan in which these kinds of token are always scanned before the parser sees them.
    fn remembering(lexer: &'a Lexer, kinds: &[TokenKind]) -> Self {
        let mut successors = Graph::default();
        for state in lexer.dfa.states.iter() {
            successors.push(distinct(state.edges.iter().map(|&(_, target)| target).collect()));
        }
        let predecessors = graph::reversed(&successors);
        let graph = ByteGraph::new(lexer);
        let first_bytes = FirstBytes::new(lexer, &graph, &successors, &predecessors, kinds);
        let may_overrun = may_overrun(&lexer.dfa, &successors, &predecessors);
        Self { lexer, graph, first_bytes, may_overrun, finished: Vec::new(), words: None }
    }

    /// The plan for a fused cursor. The `contested` kinds of token may need a second look, and a
    /// user's function finds the end of the `finished` ones.
    pub(super) fn fused(
        lexer: &'a Lexer,
        contested: &[TokenKind],
        finished: Vec<TokenKind>,
    ) -> Self {
        let mut plan = Self::remembering(lexer, &[contested, &finished].concat());
        plan.finished = finished;
        plan.words = WordPlan::new(&plan);
        plan
    }
}

/// The states that can reach a cycle with no accepting state on it.
///
/// Such a cycle can make longest match quadratic. With the tokens `"a"` and `r"a+b"`, the scanner
/// would read all the rest of `aaaa…` for each `a`. The code therefore leaves a token to the
/// tables, which remember failures, if it starts in text that has been overrun before.
fn may_overrun(
    dfa: &Dfa<Outcome>,
    successors: &Graph<StateId>,
    predecessors: &Graph<StateId>,
) -> IdSet<StateId> {
    let between_rejecting_states: Graph<StateId> = successors
        .entries()
        .map(|(id, next)| if dfa.states[id].outcome.is_some() { Vec::new() } else { next.clone() })
        .collect();
    let on_cycles = graph::cycles(&between_rejecting_states).into_iter().flatten();
    graph::reachable(predecessors, on_cycles)
}
