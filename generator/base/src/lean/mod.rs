//! Stand-ins for the parts of the standard library that are slowest to compile.
//!
//! Every user of the attribute waits for the stages to be compiled. The standard collections and
//! iterators are made of many small generic layers, each compiled anew for each closure or key, and
//! unoptimised they run no faster for it. These have one layer.

// `for` and `?` would compile more functions for each type of iterator.
#![allow(clippy::while_let_on_iterator, clippy::question_mark)]

mod adapt;
mod consume;
mod hash;
mod map;
mod order;
mod set;
#[cfg(test)]
mod tests;

pub use adapt::{Adapt, Both};
pub use consume::{Consume, PushAll, Seek};
pub use map::Map;
pub use order::{Order, distinct, grouped, sort_numbers};
pub use set::Set;
