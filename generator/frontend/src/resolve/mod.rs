//! From the grammar as it was read to the resolved grammar. `stages.rs` lists the steps in order.

mod aliases;
mod alike;
mod any_case;
mod bind;
mod conditions;
mod contextual;
mod end_marker;
mod exception;
mod explicit;
mod extension;
mod given;
mod import;
mod join;
mod missing;
mod names;
mod precedence;
mod respell;
mod scanner;
mod soft;
mod split;
mod stages;
mod start;

pub use missing::Missing;
pub use respell::loosely;
pub use stages::{Resolved, read, resolve};
