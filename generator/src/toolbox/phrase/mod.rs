//! Grammars with longer left sides: Chomsky's types 1 and 0. No parser is made of them; their
//! words are found by searching through sentential forms.

mod closure;
mod cutting;
mod forms;
mod grammar;
mod operations;
mod print;
mod read;
mod rules;
mod search;

pub use grammar::{Membership, PhraseGrammar};
pub(crate) use grammar::{idle_options, rewriting};
