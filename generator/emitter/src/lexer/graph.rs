//! The part of the DFA that is written as code. Its edges are labelled with bytes, and it treats
//! all non-ASCII characters as one.

use crate::states::ByteSet;
use naur_compiler::lexer::Lexer;
use naur_compiler::regular::Outcome;
use naur_compiler::regular::automaton::{Letter, State, StateId};
use naur_compiler::support::index::{Id, IdVec};
use naur_compiler::support::sorted::sort_by_key;

/// Only this many states are written as code. States are numbered breadth first, so the rest are
/// those farthest from the start.
const MAX_CODED_STATES: usize = 600;

#[derive(Clone, Copy, Debug)]
pub(super) struct Edge {
    pub(super) bytes: ByteSet,
    pub(super) target: StateId,
}

/// The bytes on any of these edges.
pub(super) fn bytes_of<'a>(edges: impl IntoIterator<Item = &'a Edge>) -> ByteSet {
    edges.into_iter().fold(ByteSet::default(), |bytes, edge| bytes.union(edge.bytes))
}

#[derive(Clone, Debug, Default)]
pub(super) struct Node {
    /// The bytes of a self-loop that is taken many bytes at a time. It is not among the edges.
    pub(super) run: ByteSet,
    pub(super) edges: Vec<Edge>,
    /// The bytes for which only the tables know the next state.
    pub(super) uncoded: ByteSet,
    pub(super) outcome: Option<Outcome>,
}

impl Node {
    /// The bytes that may continue the token.
    pub(super) fn next_bytes(&self) -> ByteSet {
        bytes_of(&self.edges).union(self.run).union(self.uncoded)
    }

    pub(super) fn is_leaf(&self) -> bool {
        self.next_bytes().is_empty()
    }
}

pub(super) struct ByteGraph {
    /// The edges on the first byte of a token. A self-loop of the start state is among them.
    pub(super) first_edges: Vec<Edge>,
    pub(super) nodes: IdVec<StateId, Node>,
}

impl ByteGraph {
    pub(super) fn new(lexer: &Lexer) -> Self {
        let letters = LetterBytes::new(lexer);
        let mut nodes = IdVec::default();
        for (id, state) in lexer.dfa.states.entries().take(MAX_CODED_STATES) {
            let mut node = letters.node(state);
            let is_run = |edge: &Edge| edge.target == id && edge.bytes.can_be_run();
            if let Some(position) = node.edges.iter().position(is_run) {
                node.run = node.edges.remove(position).bytes;
            }
            nodes.push(node);
        }
        Self { first_edges: letters.node(&lexer.dfa.states[StateId::START]).edges, nodes }
    }
}

/// The bytes of each letter of the DFA's alphabet. A letter is either all ASCII or has no ASCII.
struct LetterBytes {
    bytes: IdVec<Letter, ByteSet>,
    non_ascii_count: usize,
}

impl LetterBytes {
    fn new(lexer: &Lexer) -> Self {
        let mut bytes: IdVec<Letter, ByteSet> =
            IdVec::filled(ByteSet::default(), lexer.alphabet.code_points.len());
        for (byte, letter) in (0..).zip(lexer.alphabet.ascii_letters()) {
            bytes[letter] = bytes[letter].union(ByteSet::of_ascii(byte));
        }
        let mut non_ascii_count = 0;
        for set in bytes.iter_mut().filter(|set| set.is_empty()) {
            *set = ByteSet::NON_ASCII;
            non_ascii_count += 1;
        }
        Self { bytes, non_ascii_count }
    }

    fn node(&self, state: &State<Outcome>) -> Node {
        let codes_non_ascii = self.treats_non_ascii_alike(state);
        let mut node = Node { outcome: state.outcome, ..Node::default() };
        for &(letter, target) in &state.edges {
            let bytes = self.bytes[letter];
            if target.index() >= MAX_CODED_STATES || (bytes.has_non_ascii && !codes_non_ascii) {
                node.uncoded = node.uncoded.union(bytes);
            } else if let Some(edge) = node.edges.iter_mut().find(|edge| edge.target == target) {
                edge.bytes = edge.bytes.union(bytes);
            } else {
                node.edges.push(Edge { bytes, target });
            }
        }
        sort_by_key(&mut node.edges, |edge| edge.target);
        node
    }

    /// Whether every non-ASCII character leads from this state to the same one.
    fn treats_non_ascii_alike(&self, state: &State<Outcome>) -> bool {
        // Edges are sorted by letter, and the ASCII letters come first.
        let ascii = state.edges.partition_point(|&(letter, _)| !self.bytes[letter].has_non_ascii);
        let others = &state.edges[ascii..];
        others.len() == self.non_ascii_count && others.windows(2).all(|pair| pair[0].1 == pair[1].1)
    }
}
