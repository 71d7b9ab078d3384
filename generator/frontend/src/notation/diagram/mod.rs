//! Syntax diagrams drawn as text, in the style of IBM's manuals.

mod grid;
#[cfg(feature = "tools")]
pub mod print;
mod read;
mod reduce;
mod tracks;

pub(super) use read::{is_diagram, read};
