//! Turing machines, with one tape or several.

mod model;
mod read;
mod run;
mod tape;

pub(crate) use model::{Direction, Turing};
pub(super) use read::read;
