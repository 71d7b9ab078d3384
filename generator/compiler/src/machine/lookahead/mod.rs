//! Gives LL and LR parsers more than one token of lookahead, and splits their states by context.
//!
//! The canonical LL(k) and LR(k) constructions follow every word of k tokens through every context.
//! Here only the words that begin with a conflict are followed, and only along the *lanes* that
//! lead to that conflict. This is lane tracing (Pager, "The lane tracing algorithm for constructing
//! LR(k) parsers", 1973). The verdicts are the canonical ones, but the cost depends only on the
//! conflicts.
//!
//! A parser takes part by implementing `Traceable`. `lanes` computes the lookahead of its conflicts
//! as `words`, `contexts` works out which states to split, and `settle` repeats both for rising k.

mod contexts;
mod decision;
mod lanes;
mod settle;
mod sources;
mod traceable;
mod words;

pub(crate) use contexts::Contexts;
pub use decision::Decision;
pub(crate) use settle::{Settled, settle, settle_some, split_for_one_token};
pub(crate) use sources::{Fork, LaneId};
pub(crate) use traceable::Traceable;
pub(crate) use words::WordSet;
