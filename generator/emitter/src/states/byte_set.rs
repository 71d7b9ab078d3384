//! The sets of characters that code can tell apart by their first byte.

use naur_runtime::v1::MAX_RUN_RANGES;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

/// The bytes that can begin a non-ASCII character in UTF-8.
const LEADING_BYTES: ByteRange = (0xC2, 0xF4);

/// The first and the last byte of a range.
pub(crate) type ByteRange = (u8, u8);

/// Any set of ASCII characters, together with either all other characters or none of them.
#[derive(Clone, Copy, Debug, Default, Eq, PartialEq)]
pub(crate) struct ByteSet {
    ascii: u128,
    pub(crate) has_non_ascii: bool,
}

impl ByteSet {
    pub(crate) const NON_ASCII: Self = Self { ascii: 0, has_non_ascii: true };

    pub(crate) fn of_ascii(byte: u8) -> Self {
        Self { ascii: 1 << byte, has_non_ascii: false }
    }

    pub(crate) fn union(self, other: Self) -> Self {
        Self {
            ascii: self.ascii | other.ascii,
            has_non_ascii: self.has_non_ascii || other.has_non_ascii,
        }
    }

    pub(crate) fn is_empty(self) -> bool {
        self == Self::default()
    }

    /// Its only member, if it has exactly one.
    pub(crate) fn as_single(self) -> Option<u8> {
        if self.has_non_ascii || !self.ascii.is_power_of_two() {
            return None;
        }
        Some(self.ascii.ilog2() as u8)
    }

    /// The first bytes of its characters.
    pub(crate) fn ranges(self) -> Vec<ByteRange> {
        let mut ranges = ascii_ranges(self.ascii);
        if self.has_non_ascii {
            ranges.push(LEADING_BYTES);
        }
        ranges
    }

    pub(crate) fn iter(self) -> impl Iterator<Item = u8> {
        self.ranges().into_iter().flat_map(|(low, high)| low..=high)
    }

    /// The statement that consumes one of its characters.
    pub(crate) fn advance(self) -> TokenStream {
        if self.has_non_ascii {
            quote!(at += v1::char_len_at(bytes, at);)
        } else {
            quote!(at += 1;)
        }
    }

    pub(crate) fn can_be_run(self) -> bool {
        self.run_ranges().len() <= MAX_RUN_RANGES
    }

    /// The statement that consumes as many of its characters as there are, many at a time.
    pub(crate) fn run(self) -> TokenStream {
        let bounds: Vec<u8> = self.run_ranges().into_iter().flat_map(<[u8; 2]>::from).collect();
        let bounds = Literal::byte_string(&bounds);
        let function = if self.has_non_ascii { quote!(run_until) } else { quote!(run_while) };
        quote!(at = v1::#function::<{ v1::ascii_ranges(#bounds) }>(bytes, at);)
    }

    /// The ASCII ranges that a vectorised loop over these characters tests for. If the set has the
    /// non-ASCII characters, they are the bytes that end the loop. Otherwise they are the set
    /// itself.
    fn run_ranges(self) -> Vec<ByteRange> {
        ascii_ranges(if self.has_non_ascii { !self.ascii } else { self.ascii })
    }
}

fn ascii_ranges(mut bits: u128) -> Vec<ByteRange> {
    let mut ranges = Vec::new();
    while bits != 0 {
        let low = bits.trailing_zeros();
        let high = low + (bits >> low).trailing_ones() - 1;
        ranges.push((low as u8, high as u8));
        // Two shifts, because one by 128 would overflow.
        bits &= u128::MAX << high << 1;
    }
    ranges
}
