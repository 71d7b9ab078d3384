//! What a large tree remembers of earlier steps through it.
//!
//! A tree is `Sync`, and `core` has no cell that threads can fill with an allocation. So the room is
//! set aside with the tree, and only filled on demand. It is less than 1% of the tree's size, or 7%
//! if the lexer's modes differ in their skips.

use alloc::boxed::Box;
use core::sync::atomic::AtomicU8;

use super::search::Summary;
use crate::tables::Symbols;

/// In a tree with no more slots than this, it is cheaper to find each answer anew.
const SMALL_TREE: usize = 2048;
/// The same for the modes, which take longer to find.
const TINY_TREE: usize = 32;

pub(super) struct Memo {
    pub(super) summary: Summary,
    /// For each number of slots, the lexer's modes after them, as `trivia` packs them. It is empty
    /// if skipped text does not depend on the mode.
    pub(super) modes: Box<[AtomicU8]>,
}

impl Memo {
    #[inline]
    pub(super) fn if_large(symbols: &Symbols<'_>, slot_count: usize) -> Option<Box<Self>> {
        if slot_count <= TINY_TREE {
            return None;
        }
        let needs_modes = symbols.skipper.is_some_and(|skipper| skipper.0.only_mode().is_none());
        (needs_modes || slot_count > SMALL_TREE).then(|| Self::new(slot_count, needs_modes))
    }

    fn new(slot_count: usize, needs_modes: bool) -> Box<Self> {
        let places = if needs_modes { slot_count + 1 } else { 0 };
        let modes = (0..places).map(|_| AtomicU8::default()).collect();
        Box::new(Self { summary: Summary::new(slot_count), modes })
    }
}
