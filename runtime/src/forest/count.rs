//! Counting trees. The numbers outgrow every integer type within a line of text, and a crate for
//! big ones would cost each user's build more than these few lines.

use alloc::string::ToString;
use alloc::vec::Vec;
use core::fmt::{self, Write};

use super::order::Order;
use crate::general::Packed;

/// Digits are decimal groups, so that printing needs no division.
const BASE: u64 = 1_000_000_000;

/// A number of trees, of any size. It displays as its digits, or as `infinite`.
#[derive(Clone, Eq, Hash, PartialEq)]
pub struct Count(
    /// From the least significant digit, without leading zeros; `None` for infinite.
    Option<Vec<u32>>,
);

impl Count {
    /// Whether a rule derives itself somewhere, so that there is no end of trees.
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
        digits.try_for_each(|digit| write!(text, "{digit:09}"))?;
        f.pad_integral(true, "", &text)
    }
}

impl fmt::Debug for Count {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

pub(super) fn count(packed: &Packed, order: &Order) -> Count {
    if order.has_cycle {
        return Count(None);
    }
    // A long text has many long numbers, so each is dropped after its last use.
    let mut uses = alloc::vec![0u32; packed.len()];
    for part in &order.parts {
        for choice in packed.choices(part.node()) {
            for inner in part.parts_of(choice) {
                uses[inner.node().index()] += 1;
            }
        }
    }
    // An empty number stands for one, which most are.
    let mut counts: Vec<Vec<u32>> = alloc::vec![Vec::new(); packed.len()];
    let mut sum = Vec::new();
    for part in &order.parts {
        sum.clear();
        for choice in packed.choices(part.node()) {
            let [a, b] = part.parts_of(choice);
            let (a, b) = (a.node().index(), b.node().index());
            let count =
                |index: usize| if counts[index].is_empty() { &[1] } else { &counts[index][..] };
            add_product(&mut sum, count(a), count(b));
            for index in [a, b] {
                uses[index] -= 1;
                if uses[index] == 0 {
                    counts[index] = Vec::new();
                }
            }
        }
        if sum != [1] {
            counts[part.node().index()].clone_from(&sum);
        }
    }
    Count(Some(sum))
}

fn add_product(sum: &mut Vec<u32>, a: &[u32], b: &[u32]) {
    let (short, long) = if a.len() < b.len() { (a, b) } else { (b, a) };
    sum.resize(sum.len().max(a.len() + b.len()) + 1, 0);
    for (shift, &factor) in short.iter().enumerate() {
        let (mut carry, mut digits) = (0, long.iter());
        for place in &mut sum[shift..] {
            let digit = digits.next();
            if digit.is_none() && carry == 0 {
                break;
            }
            let total = u64::from(*place)
                + u64::from(factor) * digit.map_or(0, |&digit| u64::from(digit))
                + carry;
            (*place, carry) = ((total % BASE) as u32, total / BASE);
        }
    }
    while sum.last() == Some(&0) {
        sum.pop();
    }
}
