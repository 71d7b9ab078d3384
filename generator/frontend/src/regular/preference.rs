//! Gives lazy repetitions the meaning that they have in the `regex` crate.
//!
//! A pattern normally matches as much as it can, so only the set of its NFA's nodes matters. An
//! alternative with a lazy repetition is matched *leftmost-first* instead. Its nodes are kept in
//! the order in which a backtracking matcher would try them, and when one of them accepts, those
//! after it are dropped (Cox, "Regular expression matching: the virtual machine approach", 2009).
//!
//! After `/x/`, the pattern `/.+?/[gi]*` is at three nodes: reading a flag, accepting, and reading
//! more of `.+?`. The last is dropped. So `/x/gi` is one match, and `/x/y/` is not.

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
}

/// Turns nodes in order of preference into a state of the DFA.
pub(super) fn arrange(nodes: &mut Vec<NodeId>, owners: &IdVec<NodeId, Owner>) {
    // The sort is stable, and so keeps the order within each lazy alternative.
    sort_by_key(nodes, |&node| owners[node].lazy_end.unwrap_or(node));
    let mut ended = None;
    nodes.retain(|&node| {
        let lazy_end = owners[node].lazy_end;
        let is_kept = lazy_end.is_none() || lazy_end != ended;
        if lazy_end == Some(node) {
            ended = lazy_end;
        }
        is_kept
    });
}
