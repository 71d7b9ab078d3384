//! From token definitions to a minimal DFA over UTF-8 bytes.
//!
//! The automata are built over classes of characters and expanded to bytes last, so that a Unicode
//! class costs the subset construction and the minimisation no more than an ASCII one.

mod build;
mod byte_table;
mod check;
mod keywords;
pub mod modes;
mod placement;
#[cfg(any(test, feature = "samples"))]
pub mod samples;
mod spelling;
mod swallowing;
#[cfg(test)]
mod tests;
pub(crate) mod token_set;
mod utf8;

pub use build::Lexer;
pub(crate) use byte_table::{encode_outcome, widest_ranges};
pub(crate) use keywords::literal_bytes;
pub(crate) use placement::place_literals;
pub(crate) use spelling::warn_of_spelled_words;
