//! Backus-Naur form, with bare or quoted terminals.

#[cfg(feature = "tools")]
pub(super) mod print;
mod read;

pub(super) use read::read;
