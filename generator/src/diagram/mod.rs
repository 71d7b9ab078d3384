//! Drawing grammars as syntax diagrams.

mod html;
mod page;
mod svg;

pub(crate) use page::print;
pub use svg::escape;
