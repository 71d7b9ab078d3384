//! The cells of an action table that are stored as spans of columns, to keep a large table small.

use alloc::vec::Vec;

/// In the place of an action's operation, this marks the offset of a list of spans.
const LIST: u32 = 6;

/// Neighbouring cells of a row whose entries go up in equal steps, which may be 0.
#[derive(Clone, Copy, Debug, Eq, Hash, PartialEq)]
pub struct ColumnSpan {
    /// The first column.
    pub first: u32,
    /// How many columns it has.
    pub length: u32,
    /// The entry of the first column.
    pub entry: u32,
    /// What each further column adds to that.
    pub step: u32,
}

impl ColumnSpan {
    /// The entry of a column, if the span has that column.
    pub fn get(self, column: u32) -> Option<u32> {
        let offset = column.checked_sub(self.first).filter(|&offset| offset < self.length)?;
        Some(self.entry.wrapping_add(offset.wrapping_mul(self.step)))
    }

    /// Appends a row's spans and the entry of all other columns, and gives the entry for that list.
    pub fn encode(spans: &[Self], default: u32, lists: &mut Vec<u32>) -> u32 {
        let offset = lists.len() as u32;
        lists.extend([default, spans.len() as u32]);
        lists.extend(spans.iter().flat_map(|it| [it.first, it.length, it.entry, it.step]));
        offset << 3 | LIST
    }

    #[inline]
    pub(super) fn is_list(entry: u32) -> bool {
        entry & 7 == LIST
    }

    /// The entry of a column in the list that an entry stands for.
    #[cold]
    pub(super) fn look_up(lists: &[u32], list: u32, column: u32) -> u32 {
        let list = &lists[(list >> 3) as usize..];
        let spans = &list[2..].as_chunks().0[..list[1] as usize];
        let get = |&[first, length, entry, step]: &[u32; 4]| {
            Self { first, length, entry, step }.get(column)
        };
        spans.iter().find_map(get).unwrap_or(list[0])
    }
}
