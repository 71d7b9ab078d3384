//! Shortens the rows of a very large action table.
//!
//! A grammar with hundreds of letters or keywords does the same for each: it reduces alike, or
//! shifts to one state after another. Such a *span* of cells moves out of its row, into a list that
//! the row's default points to.

use crate::machine::pack::{RowId, SparseRow};
use crate::support::index::IdVec;
use naur_runtime::__generator::ColumnSpan;
use std::collections::{HashMap, HashSet};

/// A table with no more cells than this keeps them all, because a cell is faster to look up.
const MAX_CELLS: usize = 50_000;
/// The fewest cells that are worth a span.
const MIN_LENGTH: usize = 6;

/// Appends the lists of spans to `lists`.
pub(super) fn move_spans(rows: &mut IdVec<RowId, SparseRow>, lists: &mut Vec<u32>) {
    let distinct: HashSet<_> = rows.iter().map(|row| &row.cells).collect();
    if distinct.iter().map(|cells| cells.len()).sum::<usize>() <= MAX_CELLS {
        return;
    }
    let mut entries = HashMap::new();
    for row in rows.iter_mut() {
        let spans = take_spans(&mut row.cells);
        if !spans.is_empty() {
            row.default = *entries
                .entry((spans, row.default))
                .or_insert_with_key(|(spans, default)| ColumnSpan::encode(spans, *default, lists));
        }
    }
}

fn take_spans(cells: &mut Vec<(u32, u32)>) -> Vec<ColumnSpan> {
    let (mut spans, mut kept) = (Vec::new(), Vec::new());
    let mut rest = &cells[..];
    while let [(first, entry), after @ ..] = rest {
        let step = after.first().map_or(0, |(_, next)| next.wrapping_sub(*entry));
        let mut span = ColumnSpan { first: *first, length: 1, entry: *entry, step };
        for &(column, entry) in after {
            let longer = ColumnSpan { length: span.length + 1, ..span };
            if column != span.first + span.length || longer.get(column) != Some(entry) {
                break;
            }
            span = longer;
        }
        if span.length as usize >= MIN_LENGTH {
            spans.push(span);
            rest = &rest[span.length as usize..];
        } else {
            kept.push(rest[0]);
            rest = after;
        }
    }
    *cells = kept;
    spans
}
