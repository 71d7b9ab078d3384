//! Stand-ins for the parts of the standard library that are slowest to compile.

mod hash;
mod iterators;
mod map;
mod order;
mod set;

pub(crate) use iterators::*;
pub(crate) use map::Map;
pub(crate) use order::{Order, distinct, grouped};
pub(crate) use set::Set;
