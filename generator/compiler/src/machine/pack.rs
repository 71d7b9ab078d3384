//! Compresses a sparse table by row displacement, for `naur_runtime::v1::Rows`.
//!
//! Each row is slid along one shared array until its cells fall on free slots, fullest row first
//! (Tarjan and Yao, "Storing a sparse table", 1979). A slot records its column, and no two
//! different rows have the same base, so a lookup can tell whether a slot belongs to its row.
//!
//! ```text
//! row A, base 0:  a . b .
//! row B, base 1:    c . d
//! shared array:   a c b d
//! ```

use crate::define_id;
use crate::support::index::IdVec;
use crate::support::sorted::sort_by_key;
use naur_runtime::v1::Rows;
use std::collections::{HashMap, HashSet};

/// The column of a free slot, while rows are placed.
const FREE: u32 = u32::MAX;
/// After this many tries a row goes near the end of the array, which keeps packing linear.
const MAX_TRIES: usize = 600;

define_id!(RowId);

#[derive(Clone)]
pub struct SparseRow {
    /// Pairs of a column and its value, sorted by column.
    pub cells: Vec<(u32, u32)>,
    /// The value of every other column.
    pub default: u32,
}

impl SparseRow {
    /// A row with the same value in every column.
    pub(super) fn uniform(default: u32) -> Self {
        Self { cells: Vec::new(), default }
    }
}

#[derive(Clone, Debug, Default)]
pub struct PackedRows {
    /// The base and the default of each row.
    pub rows: Vec<u32>,
    /// The column and the value of each slot.
    pub cells: Vec<u32>,
}

impl PackedRows {
    pub(super) fn new(rows: &IdVec<RowId, SparseRow>) -> Self {
        let mut order: Vec<_> = rows.ids().filter(|&row| !rows[row].cells.is_empty()).collect();
        sort_by_key(&mut order, |&row| std::cmp::Reverse(rows[row].cells.len()));
        let mut bases: IdVec<RowId, Option<usize>> = IdVec::filled(None, rows.len());
        // Rows with the same cells share a base.
        let mut placed: HashMap<&[(u32, u32)], usize> = HashMap::new();
        let mut packer = Packer::default();
        for row in order {
            let cells = rows[row].cells.as_slice();
            bases[row] = Some(*placed.entry(cells).or_insert_with(|| packer.place(cells)));
        }
        // An empty row lies past the end, where every lookup misses.
        let end = packer.slots.len();
        let headers =
            rows.entries().flat_map(|(id, row)| [bases[id].unwrap_or(end) as u32, row.default]);
        // A free slot gets the least column that leads to it from no base, which is short to write.
        let is_missed = |at: usize, column| !packer.bases.contains(&(at - column));
        let cells = packer.slots.iter().enumerate().flat_map(|(at, slot)| match slot.column {
            FREE => [(0..=at).find(|&column| is_missed(at, column)).unwrap_or(at + 1) as u32, 0],
            column => [column, slot.value],
        });
        Self { rows: headers.collect(), cells: cells.collect() }
    }

    pub(crate) fn borrow(&self) -> Rows<'_> {
        Rows::new(&self.rows, &self.cells)
    }
}

#[derive(Clone, Copy)]
struct Slot {
    column: u32,
    value: u32,
}

#[derive(Default)]
struct Packer {
    slots: Vec<Slot>,
    bases: HashSet<usize>,
    /// Where the search for a row's first cell resumes.
    resume: usize,
    /// The number of cells in the row for which the search last started from the beginning.
    len_at_restart: usize,
}

impl Packer {
    /// Stores the cells of a row, and returns its base.
    fn place(&mut self, row: &[(u32, u32)]) -> usize {
        let base = self.find_base(row);
        self.bases.insert(base);
        for &(column, value) in row {
            let at = base + column as usize;
            if at >= self.slots.len() {
                self.slots.resize(at + 1, Slot { column: FREE, value: 0 });
            }
            self.slots[at] = Slot { column, value };
        }
        base
    }

    fn find_base(&mut self, row: &[(u32, u32)]) -> usize {
        // A much smaller row may fit the gaps that the larger ones left.
        if row.len() * 4 <= self.len_at_restart || self.len_at_restart == 0 {
            self.resume = 0;
            self.len_at_restart = row.len();
        }
        while self.slots.get(self.resume).is_some_and(|slot| slot.column != FREE) {
            self.resume += 1;
        }
        let (first_column, _) = row[0];
        let first_column = first_column as usize;
        let mut base = self.resume.saturating_sub(first_column);
        let mut tries = 0;
        while !self.fits(row, base) {
            base += 1;
            tries += 1;
            if tries == MAX_TRIES {
                // This region is crowded. Jump to near the end, and let later rows start further
                // on.
                self.resume += MAX_TRIES / 2;
                base = base.max(self.slots.len().saturating_sub(first_column + MAX_TRIES / 2));
            }
        }
        base
    }

    fn fits(&self, row: &[(u32, u32)], base: usize) -> bool {
        // This loop is hot and the attribute runs unoptimised, so it uses no iterator.
        let slots = self.slots.as_slice();
        let mut index = 0;
        while index < row.len() {
            let (column, _) = row[index];
            let at = base + column as usize;
            if at < slots.len() && slots[at].column != FREE {
                return false;
            }
            index += 1;
        }
        !self.bases.contains(&base)
    }
}
