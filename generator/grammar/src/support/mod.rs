//! General algorithms and containers, which know nothing of grammars.

pub mod budget;
pub mod elimination;
pub mod graph;
pub mod id_set;
pub mod index;
pub mod punctuation;
pub mod sorted;
pub mod suggest;
