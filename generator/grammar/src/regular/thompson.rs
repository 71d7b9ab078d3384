//! Builds one NFA for all the definitions of a lexer (Thompson, "Regular expression search
//! algorithm", 1968), and makes it deterministic.
//!
//! A pattern is built backwards, from the node that follows it, so no edge has to be patched later
//! except that of a loop. For `ab*` that gives:
//!
//! ```text
//! 0: accept
//! 1: fork to 2 or 0
//! 2: read b, then 1
//! 3: fork to 2 or 0
//! 4: read a, then 3    the entry
//! ```

use super::alphabet::Alphabet;
use super::automaton::{Dfa, LetterSetId, Nfa, Node, NodeId};
use super::definition::{Definition, DefinitionId};
use super::pattern::{Greed, Pattern};
use super::preference::{self, Owner};
use crate::diagnostic::Diagnostic;
use crate::regular::char_set::CharSet;
use crate::support::index::{Id, IdVec};
use crate::support::sorted::distinct;
use std::collections::HashMap;

/// The most parts that all patterns may have together, with counted repetitions written out.
const MAX_PARTS: usize = 500_000;

/// Each state lists the definitions that match there, by priority. None matches the empty text.
pub type Matches = Dfa<Vec<DefinitionId>>;

pub fn match_all(
    definitions: &[Definition],
    limit_scale: usize,
) -> Result<(Alphabet, Matches), Diagnostic> {
    let mut builder = Builder::default();
    let mut owners = IdVec::default();
    let mut entries = Vec::new();
    for (index, definition) in definitions.iter().enumerate() {
        let id = DefinitionId::new(index);
        let pattern = &definition.pattern;
        let is_leftmost_first = pattern.has(Greed::LazyInRegex);
        for part in if is_leftmost_first { pattern.alternatives() } else { vec![pattern] } {
            let accept = builder.nodes.push(Node::Accept(id));
            let entry = builder.before(part, accept);
            let refuse = || too_large(definition, &format!("{MAX_PARTS} pattern parts"));
            entries.push(entry.ok_or_else(refuse)?);
            let lazy_end = part.is_lazy().then_some(accept);
            let mut own = |count: usize, gives_way| {
                while owners.len() < count {
                    owners.push(Owner { definition: id, lazy_end, gives_way });
                }
            };
            own(builder.nodes.len(), part.has(Greed::LazyInRegex));
            builder.copy_for_lazy_forks(accept);
            own(builder.nodes.len(), true);
        }
    }
    let start = builder.nodes.push(Node::Fork(entries));
    let (alphabet, letter_sets) = Alphabet::new(&builder.sets);
    let nfa = Nfa { letter_count: alphabet.code_points.len(), letter_sets, nodes: builder.nodes };

    let mut at_start = true;
    let mut arrange = |nodes: &mut Vec<NodeId>| {
        if std::mem::take(&mut at_start) {
            // No token is empty, so the start state must not accept.
            nodes.retain(|&node| !matches!(nfa.nodes[node], Node::Accept(_)));
        }
        preference::arrange(nodes, &owners);
    };
    let matches =
        nfa.determinize_in_order(start, limit_scale, &mut arrange).map_err(|explosion| {
            // Blame the definition that has the most nodes in the last state.
            let owner = |node: &NodeId| owners[*node].definition;
            let shares = explosion.nodes.chunk_by(|one, other| owner(one) == owner(other));
            let largest = shares.max_by_key(|share| share.len());
            let culprit = largest.map_or(0, |share| owner(&share[0]).index());
            too_large(&definitions[culprit], &explosion.limit)
        })?;
    // Several alternatives of one definition may end in the same state.
    Ok((alphabet, matches.map(distinct)))
}

fn too_large(definition: &Definition, limit: &str) -> Diagnostic {
    let message = format!("{} takes the lexer past the limit of {limit}", definition.name);
    Diagnostic::error(definition.span, message)
        .help("use smaller repeat counts, or match loosely and check the text in an action")
}

#[derive(Default)]
struct Builder<'a> {
    nodes: IdVec<NodeId, Node<DefinitionId>>,
    sets: IdVec<LetterSetId, &'a CharSet>,
    set_ids: HashMap<&'a CharSet, LetterSetId>,
    /// A cache before `set_ids`, so that a repeated Unicode class is not hashed for each copy.
    set_ids_by_address: HashMap<*const CharSet, LetterSetId>,
    parts: usize,
    /// The forks of the lazy operators in the pattern that is being built.
    lazy_forks: Vec<NodeId>,
}

impl<'a> Builder<'a> {
    /// A node that matches `pattern` and then continues at `next`. Returns `None` past the limit.
    fn before(&mut self, pattern: &'a Pattern, mut next: NodeId) -> Option<NodeId> {
        self.parts += 1;
        if self.parts > MAX_PARTS {
            return None;
        }
        match pattern {
            Pattern::Set(set) => {
                let intern = || *self.set_ids.entry(set).or_insert_with(|| self.sets.push(set));
                let id = *self.set_ids_by_address.entry(set).or_insert_with(intern);
                next = self.nodes.push(Node::Step(id, next));
            }
            Pattern::Sequence(parts) => {
                for part in parts.iter().rev() {
                    next = self.before(part, next)?;
                }
            }
            Pattern::Choice(parts) => {
                let branches = parts.iter().map(|part| self.before(part, next));
                let fork = Node::Fork(branches.collect::<Option<Vec<_>>>()?);
                next = self.nodes.push(fork);
            }
            &Pattern::Repeat { ref item, min, max, greed } => {
                let exit = next;
                let mut required = min;
                if let Some(max) = max {
                    for _ in min..max {
                        let copy = self.before(item, next)?;
                        let fork = self.nodes.push(Node::Fork(Vec::new()));
                        next = self.more_or_exit(fork, [copy, exit], greed);
                    }
                } else {
                    let fork = self.nodes.push(Node::Fork(Vec::new()));
                    let body = self.before(item, fork)?;
                    self.more_or_exit(fork, [body, exit], greed);
                    // As `(x+)?`, a star prefers what it should even where `x` can be empty.
                    next = body;
                    if required == 0 {
                        let fork = self.nodes.push(Node::Fork(Vec::new()));
                        next = self.more_or_exit(fork, [body, exit], greed);
                    }
                    required = required.saturating_sub(1);
                }
                for _ in 0..required {
                    next = self.before(item, next)?;
                }
            }
        }
        Some(next)
    }

    fn more_or_exit(&mut self, fork: NodeId, [more, exit]: [NodeId; 2], greed: Greed) -> NodeId {
        self.nodes[fork] =
            Node::Fork(if greed == Greed::Greedy { vec![more, exit] } else { vec![exit, more] });
        if greed == Greed::Lazy {
            self.lazy_forks.push(fork);
        }
        fork
    }

    /// Copies the nodes after `accept`, and makes each lazy fork lead into the copy.
    fn copy_for_lazy_forks(&mut self, accept: NodeId) {
        if self.lazy_forks.is_empty() {
            return;
        }
        let originals = accept.index() + 1..self.nodes.len();
        let distance = originals.len();
        let moved =
            |node: NodeId| if node == accept { node } else { NodeId::new(node.index() + distance) };
        let copy = |node: &Node<DefinitionId>| match node {
            &Node::Step(set, next) => Node::Step(set, moved(next)),
            Node::Fork(branches) => Node::Fork(branches.iter().copied().map(moved).collect()),
            &Node::Accept(id) => Node::Accept(id),
        };
        for node in originals.map(NodeId::new) {
            self.nodes.push(copy(&self.nodes[node]));
        }
        for fork in std::mem::take(&mut self.lazy_forks) {
            self.nodes[fork] = copy(&self.nodes[fork]);
        }
    }
}
