//! The notation of courses on formal languages: `S -> aSb | ε`.

mod header;
pub(super) mod latex;
#[cfg(feature = "tools")]
pub mod longer;
mod operators;
#[cfg(feature = "tools")]
pub(super) mod print;
mod read;
mod symbols;

pub use latex::clean;
pub(super) use read::read;
pub use symbols::capital_at;
pub(super) use symbols::is_capital;
