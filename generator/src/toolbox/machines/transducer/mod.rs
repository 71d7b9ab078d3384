//! Mealy and Moore machines.

mod compare;
mod convert;
mod model;
mod read;

pub use compare::Difference;
pub(super) use compare::difference;
pub use convert::Transduction;
pub(crate) use model::Transducer;
pub(super) use read::read;
