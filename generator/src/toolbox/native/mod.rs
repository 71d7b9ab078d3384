//! Files in the native notation, as tools for editors see them.
//!
//! The frontend's reader keeps only what a grammar means. These tools need every token and comment,
//! so they parse a file with naur itself, from the grammar in `naur.naur`.

mod format;
mod marks;
mod pieces;
mod syntax;
#[cfg(test)]
mod tests;

pub use format::format;
pub(crate) use marks::outline;
