//! JFLAP's `.jff` files. They are XML, and are translated into one of the other notations.

mod machines;
mod translate;

pub use translate::{Translation, is_jflap, translate};
