//! From the grammar as it was read to the resolved grammar. `stages.rs` lists the steps in order.

mod any_case;
mod bind;
mod conditions;
mod contextual;
mod end_marker;
mod exception;
mod explicit;
mod given;
mod import;
mod join;
mod names;
mod precedence;
mod respell;
mod soft;
mod split;
mod stages;
mod start;

pub use stages::{Resolved, read, resolve};
