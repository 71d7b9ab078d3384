//! The words of a language, in order or at random.

mod language;
mod lengths;
mod misses;
mod pieces;
mod prefix;
mod samples;
mod search;
mod spacing;

pub use language::Language;
pub use search::Search;
pub(crate) use search::Searched;
