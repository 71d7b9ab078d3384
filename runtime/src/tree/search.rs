//! Finding a node's parent and its first leaf, for which a slot has no link.
//!
//! Both are searches for the nearest slot whose link reaches past the node:
//!
//! - The parent is the first later slot whose first child is the node, or lies before it. Any other
//!   parent on the way is inside a later sibling, and so is its first child.
//! - The first leaf is the last leaf so far whose outermost node is the node, or lies after it.
//!   Any other leaf on the way begins only nodes inside it.
//!
//! Among a million siblings that slot is far away. So a large tree has a *summary*, which holds the
//! furthest reach of each 64 slots, of each 64 of those blocks, and so on. A search climbs to the
//! first block that reaches far enough and descends into it, in logarithmic time.
//!
//! An entry of the summary is computed when a search first needs it. Threads that race for one
//! store the same number, so atomics without a lock will do.

use alloc::boxed::Box;
use core::ops::Range;
use core::sync::atomic::{AtomicU32, Ordering};

use super::place::Place;
use super::slot::Slot;

const BLOCK: usize = 64;

/// An entry that has not been computed.
const UNKNOWN: u32 = 0;
/// The reach of a slot that a search is not looking for. Any other reach is greater.
const NOWHERE: u32 = 1;

#[derive(Clone, Copy)]
enum Direction {
    Forwards,
    Backwards,
}

impl Direction {
    /// A number that is greater the further a link leads against the direction.
    fn reach(self, link: u32) -> u32 {
        match self {
            Self::Forwards => u32::MAX - link / 2,
            Self::Backwards => NOWHERE + 1 + link,
        }
    }

    fn reach_of(self, slot: &Slot) -> u32 {
        match (self, slot.tag.is_parent()) {
            (Self::Forwards, true) | (Self::Backwards, false) => self.reach(slot.link),
            _ => NOWHERE,
        }
    }
}

/// For each level above the slots, the furthest reach of each block in both directions.
pub(super) struct Summary(Box<[Level]>);

type Level = Box<[[AtomicU32; 2]]>;

impl Summary {
    pub(super) fn new(slot_count: usize) -> Self {
        let next_size = |&size: &usize| (size > BLOCK).then(|| size.div_ceil(BLOCK));
        let sizes = core::iter::successors(next_size(&slot_count), next_size);
        let unknown = |_| [const { AtomicU32::new(UNKNOWN) }; 2];
        Self(sizes.map(|size| (0..size).map(unknown).collect()).collect())
    }
}

#[derive(Clone, Copy)]
pub(super) struct Search<'t> {
    slots: &'t [Slot],
    levels: &'t [Level],
}

impl<'t> Search<'t> {
    /// Without a summary, it looks at the slots one by one.
    pub(super) fn new(slots: &'t [Slot], summary: Option<&'t Summary>) -> Self {
        Self { slots, levels: summary.map_or(&[], |summary| &summary.0) }
    }

    /// The slot of the parent of the outermost node in a slot.
    pub(super) fn parent(self, place: Place) -> Option<usize> {
        self.find(Direction::Forwards, place.slot() + 1, place.index)
    }

    /// The slot of a node's first leaf.
    pub(super) fn first_leaf(self, place: Place) -> usize {
        self.find(Direction::Backwards, place.slot(), place.index).unwrap_or(0)
    }

    /// The nearest slot from `at` on whose link reaches as far as `index`.
    fn find(self, direction: Direction, mut at: usize, index: u32) -> Option<usize> {
        let needed = direction.reach(index);
        let nearest = |level: usize, mut entries: Range<usize>| {
            let is_enough = |&entry: &usize| self.reach(direction, level, entry) >= needed;
            match direction {
                Direction::Forwards => entries.find(is_enough),
                Direction::Backwards => entries.rfind(is_enough),
            }
        };
        for level in 0..=self.levels.len() {
            let is_top = level == self.levels.len();
            let block = if is_top { 0..self.len(level) } else { self.block(level, at / BLOCK) };
            let entries = match direction {
                Direction::Forwards => at..block.end,
                Direction::Backwards => block.start..at + 1,
            };
            if let Some(found) = nearest(level, entries) {
                let descend = |entry, below| nearest(below, self.block(below, entry));
                return (0..level).rev().try_fold(found, descend);
            }
            at = match direction {
                Direction::Forwards => at / BLOCK + 1,
                Direction::Backwards => (at / BLOCK).checked_sub(1)?,
            };
        }
        None
    }

    /// The number of entries of a level. Level 0 is the slots.
    fn len(self, level: usize) -> usize {
        level.checked_sub(1).map_or(self.slots.len(), |above| self.levels[above].len())
    }

    /// The entries of a level that one entry of the level above it stands for.
    fn block(self, level: usize, entry: usize) -> Range<usize> {
        entry * BLOCK..self.len(level).min((entry + 1) * BLOCK)
    }

    #[inline]
    fn reach(self, direction: Direction, level: usize, entry: usize) -> u32 {
        match level.checked_sub(1) {
            None => direction.reach_of(&self.slots[entry]),
            Some(below) => self.reach_of_block(direction, below, entry),
        }
    }

    fn reach_of_block(self, direction: Direction, level: usize, block: usize) -> u32 {
        let cell = &self.levels[level][block][direction as usize];
        let mut reach = cell.load(Ordering::Relaxed);
        if reach == UNKNOWN {
            let entries = self.block(level, block);
            reach = entries.map(|it| self.reach(direction, level, it)).fold(NOWHERE, u32::max);
            cell.store(reach, Ordering::Relaxed);
        }
        reach
    }
}
