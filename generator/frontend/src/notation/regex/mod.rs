//! Regular expressions as textbooks write them: `(a+b)*abb`, with `+` for union.

#[cfg(feature = "tools")]
pub mod print;
mod read;

pub(super) use read::{is_regex, read};
