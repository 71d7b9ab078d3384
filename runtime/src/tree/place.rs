//! Where a node is in a tree's array.

/// Places compare in postorder.
#[derive(Clone, Copy, Debug, Eq, Hash, Ord, PartialEq, PartialOrd)]
pub(super) struct Place {
    /// Twice the number of its slot, plus one for a parent that wraps a token.
    pub(super) index: u32,
    /// Where it is in the run of that slot.
    pub(super) in_run: InRun,
}

/// A node of a run's item, with all that was looked up for the item. It is one number, so that a
/// `Place` travels in two registers. For a node in no run, it is 0.
#[derive(Clone, Copy, Debug, Eq, Hash, Ord, PartialEq, PartialOrd)]
pub(super) struct InRun(u64);

impl InRun {
    /// The token of the item whose character has this offset and length in the text. `chain` is
    /// below 2²¹, and `top` below 16.
    #[inline]
    pub(super) fn token(start: u32, length: u32, chain: u32, top: u32) -> Self {
        Self(u64::from(start) << 32 | u64::from(chain << 11 | length << 8 | top << 4))
    }

    #[inline]
    pub(super) fn start(self) -> u32 {
        (self.0 >> 32) as u32
    }

    #[inline]
    pub(super) fn end(self) -> u32 {
        self.start() + (self.0 as u32 >> 8 & 7)
    }

    /// The name of the item's chain.
    #[inline]
    pub(super) fn chain(self) -> u32 {
        self.0 as u32 >> 11
    }

    /// The height of the item's outermost node.
    #[inline]
    pub(super) fn top(self) -> u32 {
        self.0 as u32 >> 4 & 15
    }

    /// How many nodes of the item are below this one.
    #[inline]
    pub(super) fn height(self) -> u32 {
        self.0 as u32 & 15
    }
}

impl Place {
    /// The node with an index, which is in no run.
    #[inline]
    pub(super) fn of(index: u32) -> Self {
        Self { index, in_run: InRun(0) }
    }

    #[inline]
    pub(super) fn is_in_run(self) -> bool {
        self.in_run.0 != 0
    }

    /// Another node of the same item.
    #[inline]
    pub(super) fn at_height(self, height: u32) -> Self {
        Self { in_run: InRun(self.in_run.0 & !15 | u64::from(height)), ..self }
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
