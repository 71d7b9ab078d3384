//! Writes what a parser does when it reduces a production.
//!
//! A coded parser is written twice, once for each [`Output`].

pub(crate) mod events;
mod holding;
mod recovery;
pub(crate) mod value_stacks;
pub(crate) mod values;

/// What one copy of a coded parser produces.
#[derive(Clone, Copy, Eq, PartialEq)]
pub(crate) enum Output {
    /// It reports tokens and reductions to a `v1::Recorder`, which builds a tree or keeps nothing.
    Events,
    /// It calls the methods of `Actions`.
    Values,
}
