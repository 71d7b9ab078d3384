//! Stand-ins for the parts of the standard library that are slowest to compile.

mod hash;
mod iterators;
mod map;
mod order;
mod set;

pub use iterators::*;
pub use map::Map;
pub use order::{Order, distinct, grouped};
pub use set::Set;
