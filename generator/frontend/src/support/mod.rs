//! General algorithms and containers, which know nothing of grammars.

pub(crate) mod alias;
pub mod budget;
pub mod elimination;
pub(crate) mod fresh;
pub mod graph;
pub mod id_set;
pub mod index;
pub mod punctuation;
pub mod sorted;
pub mod suggest;
