//! Explains why a grammar is not deterministic, by examples in the author's own rules.
//!
//! `group` gathers the conflicts of an LR table by the two items that compete, and `merge` joins
//! the groups that differ only in a character. `owner` finds the author's rule. For each group,
//! `reach` finds an input that leads to it, `unify` looks for an ambiguous input, `witness`
//! confirms that by parsing it, and `advice` knows the usual cures. `explain` runs them all.
//! `obstacle` states the first problem of a grammar in one line. `idle` and `expected` check
//! what a grammar declares about its conflicts against those that it has.

mod advice;
mod difference;
mod expected;
mod explain;
mod explanation;
mod group;
mod idle;
mod merge;
mod obstacle;
mod owner;
mod reach;
mod sample;
mod search;
mod shortest;
mod unify;
mod witness;

pub(crate) use expected::wrong_expectations;
pub use explain::explain;
pub(crate) use explain::{illustrate, shows_ambiguity};
pub use explanation::{Ambiguity, Explanation};
pub(crate) use idle::idle_precedence;
pub use obstacle::{Obstacle, against_lr};
pub(crate) use obstacle::{against_ll, against_lr0};
pub(crate) use shortest::Shortest;
