//! Where a node is in a tree's array.

/// Places compare in postorder.
#[derive(Clone, Copy, Debug, Eq, Hash, Ord, PartialEq, PartialOrd)]
pub(super) struct Place {
    /// Twice the number of its slot, plus one for a parent that wraps a token.
    pub(super) index: u32,
    /// In a run, the offset of its character from the start of the run.
    pub(super) offset: u32,
    /// In a run, how many nodes are below it.
    pub(super) height: u32,
}

impl Place {
    /// The node with an index, or the first token of the run there.
    #[inline]
    pub(super) fn of(index: u32) -> Self {
        Self { index, offset: 0, height: 0 }
    }

    #[inline]
    pub(super) fn slot(self) -> usize {
        self.index as usize / 2
    }

    /// Whether it is a parent that shares the slot of its token.
    #[inline]
    pub(super) fn is_wrapper(self) -> bool {
        self.index % 2 == 1
    }
}
