//! Places in a text, and ways to show them.

mod octets;
mod position;
mod quoted;
mod snippet;
mod span;
mod width;

pub use octets::Octets;
pub use position::{Lines, Position};
pub use quoted::Quoted;
pub use snippet::Snippet;
pub use span::Span;
