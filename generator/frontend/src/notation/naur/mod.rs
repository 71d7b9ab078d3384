//! The native notation, as in `rules! { }` and `.naur` files.

#[cfg(feature = "tools")]
pub(super) mod print;
mod read;
mod rust;
mod string;
mod tokens;

pub use read::{DECLARATIONS, begins_declaration, read};
pub use rust::free_line_breaks;
pub(super) use string::unescape;
