//! Gives lazy repetitions their meaning: in a pattern that of the `regex` crate, and elsewhere that
//! of ANTLR.
//!
//! A pattern normally matches as much as it can, so only the set of its NFA's nodes matters. An
//! alternative with a lazy repetition is matched *leftmost-first* instead. Its nodes are kept in
//! the order in which a backtracking matcher would try them, and when one of them accepts, those
//! after it are dropped (Cox, "Regular expression matching: the virtual machine approach", 2009).
//!
//! After `/x/`, the pattern `/.+?/[gi]*` is at three nodes: reading a flag, accepting, and reading
//! more of `.+?`. The last is dropped. So `/x/gi` is one match, and `/x/y/` is not.
//!
//! ANTLR's rule differs in two ways. The whole token is one list of nodes, whatever its
//! alternatives. And a node is dropped only if the way to it has come to a lazy repetition, so the
//! NFA has a second copy of the token's nodes for those ways.

use super::automaton::NodeId;
use super::definition::DefinitionId;
use crate::support::index::IdVec;
use crate::support::sorted::sort_by_key;

/// What a node was built for.
#[derive(Clone, Copy)]
pub(super) struct Owner {
    pub(super) definition: DefinitionId,
    /// The accepting node of its alternative, if that has a lazy repetition.
    pub(super) lazy_end: Option<NodeId>,
    /// Whether it is dropped after that node.
    pub(super) gives_way: bool,
}

/// Turns nodes in order of preference into a state of the DFA.
pub(super) fn arrange(nodes: &mut Vec<NodeId>, owners: &IdVec<NodeId, Owner>) {
    // The sort is stable, and so keeps the order within each lazy alternative.
    sort_by_key(nodes, |&node| owners[node].lazy_end.unwrap_or(node));
    let mut ended = None;
    nodes.retain(|&node| {
        let Owner { lazy_end, gives_way, .. } = owners[node];
        let is_kept = !gives_way || lazy_end != ended;
        if lazy_end == Some(node) {
            ended = lazy_end;
        }
        is_kept
    });
}
