//! EBNF by ISO 14977, and Wirth's, which has no commas between items and no spaces in names.

mod nonempty;
#[cfg(feature = "tools")]
pub(super) mod print;
mod read;

pub(super) use read::read;
