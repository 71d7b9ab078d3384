//! Rules as syntax diagrams, also known as railroad diagrams.
//!
//! A [`Track`] is the shape of one, and [`draw`] lays it out as text. The documentation of generated
//! code and the notation `diagram` show that text. The toolbox draws the same shapes as SVG.

mod text;
mod track;

pub use text::draw;
pub use track::{Track, Tracks};
