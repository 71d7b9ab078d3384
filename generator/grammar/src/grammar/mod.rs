//! The resolved grammar, which the compiler, the printers and the toolbox work on.

pub mod dependencies;
#[cfg(feature = "tools")]
mod edit;
mod endings;
mod linear;
mod nested;
mod pattern;
mod regex;
mod resolved;
#[cfg(feature = "tools")]
pub mod spell_out;

pub use crate::expr::Name;
pub use crate::syntax::{Associativity, Conventions};
pub use endings::{Branch, Endings};
pub use resolved::*;
