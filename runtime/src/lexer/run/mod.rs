//! Finding the end of a *run*: a stretch of bytes that all belong to one set.
//!
//! A DFA state with a transition to itself, such as the inside of a name or a string, would cost a
//! step for each byte. Instead, a block of bytes is compared with the set's ranges all at once.
//! That gives a mask with a bit for each byte that ends the run, and the lowest bit is the answer:
//!
//! ```text
//! bytes       w i d t h   = 8
//! in a..=z    1 1 1 1 1 0 0 0
//! stops       0 0 0 0 0 1 1 1     the run ends at offset 5
//! ```
//!
//! On x86-64 a block is an SSE2 vector of 16 bytes. Elsewhere it is a `u64`. The last few bytes of
//! a text are read one at a time.
//!
//! For a scanner in code, the set is a const parameter. So each set gets its own machine code with
//! nothing to look up, whether or not the call is inlined.

mod ranges;
mod scalar;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod sse2;

pub use ranges::{MAX_RUN_RANGES, Run, ascii_ranges};

#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
pub(crate) use scalar::{by_words as run, run_end};
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
pub(crate) use sse2::{by_vectors as run, run_end};

/// The offset of the first byte from `at` on that is outside the ranges, or the end of the text.
#[inline]
pub fn run_while<const RANGES: u128>(bytes: &[u8], at: usize) -> usize {
    run::<RANGES, false>(bytes, at)
}

/// The offset of the first byte from `at` on that is inside the ranges, or the end of the text.
#[inline]
pub fn run_until<const RANGES: u128>(bytes: &[u8], at: usize) -> usize {
    run::<RANGES, true>(bytes, at)
}

#[cfg(test)]
mod tests {
    use super::scalar::{by_bytes, by_words};
    use super::*;

    /// Puts every byte at every place of a run, in texts that end at every distance from it.
    fn check<const RANGES: u128, const STOP_INSIDE: bool>(bounds: &[u8]) {
        let inside = |byte| bounds.chunks(2).any(|pair| (pair[0]..=pair[1]).contains(&byte));
        let fillers: alloc::vec::Vec<u8> =
            (0..=255).filter(|&it| inside(it) != STOP_INSIDE).collect();
        for byte in 0..=255 {
            for place in 0..36 {
                let mut text: [u8; 56] =
                    core::array::from_fn(|at| fillers[(at * 7 + place) % fillers.len()]);
                text[place] = byte;
                let text = &text[..place + 1 + (usize::from(byte) + place) % 20];
                let expected = if inside(byte) == STOP_INSIDE { place } else { text.len() };
                let from = place.min(usize::from(byte) % 3);
                assert_eq!(run::<RANGES, STOP_INSIDE>(text, from), expected);
                assert_eq!(by_words::<RANGES, STOP_INSIDE>(text, from), expected);
                assert_eq!(by_bytes::<RANGES, STOP_INSIDE>(text, from), expected);
            }
        }
    }

    #[test]
    fn runs_known_at_run_time_stop_at_the_first_other_byte() {
        for bounds in [&b"09"[..], b" !#[]\xff", b"09AZ__az", b"\0\0\x7f\x80"] {
            let inside = |byte| bounds.chunks(2).any(|pair| (pair[0]..=pair[1]).contains(&byte));
            let run = Run::new(bounds);
            for (byte, place) in (0..=255).flat_map(|byte| (0..40).map(move |at| (byte, at))) {
                let mut text: [u8; 40] = core::array::from_fn(|at| bounds[at % bounds.len()]);
                text[place] = byte;
                let expected = if inside(byte) { text.len() } else { place };
                assert_eq!(run_end(&run, &text, 0), expected);
                assert_eq!(scalar::run_end(&run, &text, 0), expected);
            }
        }
    }

    #[test]
    fn vectors_words_and_bytes_stop_at_the_same_place() {
        macro_rules! check_both_ways {
            ($($bounds:literal)*) => {$(
                check::<{ ascii_ranges($bounds) }, true>($bounds);
                check::<{ ascii_ranges($bounds) }, false>($bounds);
            )*};
        }
        check_both_ways!(b"09" b"\0\x1f\"\"\\\\" b"\0\x7f" b"\0\0\x7f\x7f" b"\t\r  $$09AZ__az");
        check::<{ ascii_ranges(b"") }, true>(b"");
    }
}
