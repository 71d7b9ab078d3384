//! The native notation, as in `rules! { }` and `.naur` files.

#[cfg(feature = "tools")]
pub(super) mod print;
mod read;
mod string;
mod tokens;

pub(super) use read::read;
pub(super) use string::unescape;
