//! The items of an alternative, and the conditions between them.

use crate::grammar::{Expr, ExprKind};
use std::ops::Range;

/// Brackets that only group a sequence, empty words and conditions are no items.
#[derive(Default)]
pub(super) struct Flat<'a> {
    pub(super) items: Vec<&'a Expr>,
    /// Each test and `adjacent`, with the positions of the items inside it.
    pub(super) conditions: Vec<(&'a Expr, Range<usize>)>,
}

impl<'a> Flat<'a> {
    pub(super) fn new(exprs: &'a [Expr]) -> Self {
        let mut flat = Self::default();
        for expr in exprs {
            flat.add(expr);
        }
        flat
    }

    /// Its item, if it has conditions and only one.
    pub(super) fn guarded_item(&self) -> Option<&'a Expr> {
        match self.items[..] {
            [item] if !self.conditions.is_empty() => Some(item),
            _ => None,
        }
    }

    fn add(&mut self, expr: &'a Expr) {
        let start = self.items.len();
        match &expr.kind {
            ExprKind::Sequence(parts) if !expr.is_annotated() => {
                for part in parts {
                    self.add(part);
                }
            }
            ExprKind::Literal { text, .. } if text.is_empty() && !expr.is_spanned => {}
            ExprKind::Lookahead { .. } | ExprKind::End => {
                self.conditions.push((expr, start..start))
            }
            ExprKind::Adjacent(item) => {
                let index = self.conditions.len();
                self.add(item);
                self.conditions.insert(index, (expr, start..self.items.len()));
            }
            _ => self.items.push(expr),
        }
    }
}
