//! Counting the trees of an SPPF without listing them.
//!
//! The count of a node is the sum, over its choices, of the product of the counts of the choice's
//! two parts. A token, a leaf and the empty tail count 1. One pass in postorder computes them all, and
//! if a cycle is reachable the count is infinite. With `S -> S S | a` on `aaaa`, the root can split
//! the text after one, two or three tokens, which gives 1·2 + 1·1 + 2·1 = 5 trees.
//!
//! Counts outgrow every integer type within a line of text, and the runtime has no dependencies, so
//! this module has its own arithmetic on big numbers.

use alloc::string::ToString;
use alloc::vec;
use alloc::vec::Vec;
use core::fmt::{self, Write};

use super::postorder::Postorder;
use super::sppf::{NodeId, Sppf};
use crate::tables::Symbols;

/// The base of a big number's digits. It is a power of ten, so that printing needs no division.
const BASE: u64 = 1_000_000_000;

/// A number of trees, of any size. It displays as its digits, or as `infinite`.
#[derive(Clone, Eq, Hash, PartialEq)]
pub struct Count(
    /// The digits from the least significant, without leading zeros. It is `None` if infinite.
    Option<Vec<u32>>,
);

impl Count {
    /// Whether a rule derives itself somewhere, so that there are infinitely many trees.
    pub fn is_infinite(&self) -> bool {
        self.0.is_none()
    }

    /// The number, if it fits.
    pub fn to_u64(&self) -> Option<u64> {
        let mut digits = self.0.as_ref()?.iter().rev();
        digits.try_fold(0u64, |sum, &digit| sum.checked_mul(BASE)?.checked_add(digit.into()))
    }
}

impl fmt::Display for Count {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(digits) = &self.0 else { return f.pad("infinite") };
        let mut digits = digits.iter().rev();
        let mut text = digits.next().unwrap_or(&0).to_string();
        for digit in digits {
            write!(text, "{digit:09}")?;
        }
        f.pad_integral(true, "", &text)
    }
}

impl fmt::Debug for Count {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

pub(super) fn count_trees(symbols: &Symbols<'_>, sppf: &Sppf, root: NodeId) -> Count {
    let order = Postorder::new(symbols, sppf, root);
    if order.has_cycle {
        return Count(None);
    }
    // A long text has many long counts, so each is freed after its last use.
    let mut uses_left = vec![0u32; sppf.len()];
    for part in &order.parts {
        for choice in sppf.choices(part.node()) {
            for inner in part.parts_of(choice) {
                uses_left[inner.node().index()] += 1;
            }
        }
    }
    // Most counts are 1. An empty vector stands for that, to save an allocation.
    let mut counts: Vec<Vec<u32>> = vec![Vec::new(); sppf.len()];
    let mut sum = Vec::new();
    for part in &order.parts {
        sum.clear();
        for choice in sppf.choices(part.node()) {
            let [left, right] = part.parts_of(choice).map(|inner| inner.node().index());
            let count =
                |index: usize| if counts[index].is_empty() { &[1] } else { &counts[index][..] };
            add_product(&mut sum, count(left), count(right));
            for index in [left, right] {
                uses_left[index] -= 1;
                if uses_left[index] == 0 {
                    counts[index] = Vec::new();
                }
            }
        }
        if sum != [1] {
            counts[part.node().index()].clone_from(&sum);
        }
    }
    // The root comes last in postorder.
    Count(Some(sum))
}

/// Adds `a * b` to `sum`, by long multiplication.
fn add_product(sum: &mut Vec<u32>, a: &[u32], b: &[u32]) {
    let (short, long) = if a.len() < b.len() { (a, b) } else { (b, a) };
    sum.resize(sum.len().max(a.len() + b.len()) + 1, 0);
    for (shift, &factor) in short.iter().enumerate() {
        let mut carry = 0;
        for (index, digit) in sum[shift..].iter_mut().enumerate() {
            let product = match long.get(index) {
                Some(&other) => u64::from(factor) * u64::from(other),
                None if carry == 0 => break,
                None => 0,
            };
            let total = u64::from(*digit) + product + carry;
            *digit = (total % BASE) as u32;
            carry = total / BASE;
        }
    }
    while sum.last() == Some(&0) {
        sum.pop();
    }
}
