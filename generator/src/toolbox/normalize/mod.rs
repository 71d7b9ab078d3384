//! Normal forms. Each accepts any grammar and keeps its language, the empty word included.
//!
//! These are for people to read. The rewritings that make a parser must also keep derivations,
//! and are part of the compiler.
//!
//! A production's right side is called its body.

mod chomsky;
mod empty;
mod factor;
mod fault;
mod form;
mod greibach;
mod left_corner;
mod left_recursion;
mod linear;
mod normalized;
mod normalizer;
mod pairs;
mod units;
mod useless;

pub use form::Form;
pub(crate) use form::normalized;
pub(crate) use linear::is_right_linear;
pub use normalized::{Normalized, PlainSymbol};
