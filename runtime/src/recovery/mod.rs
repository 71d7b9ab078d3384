//! What happens after a parse has failed: explaining the first error, and recovering from all.
//!
//! Both read the text again with the LR tables of the grammar as written. So valid text pays
//! nothing for them, and their results do not depend on the engine.
//!
//! Recovery edits the list of tokens until it is a sentence of the grammar. The usual engine then
//! parses that list, so neither the grammar nor the engine needs any provision for errors.

mod brackets;
mod builder;
mod continuation;
mod derivation;
mod explain;
mod incomplete;
mod prefix;
mod reader;
mod relex;
mod repair;
mod search;
mod trial;
mod unfinished;
mod values;
mod wording;

use alloc::vec::Vec;

pub(crate) use builder::RepairedTreeBuilder;
pub(crate) use derivation::Recording;
pub(crate) use explain::explain;
pub(crate) use prefix::longest_prefix;
pub(crate) use reader::Reader;
pub(crate) use repair::{Repaired, expected_at, repair, repair_list};
pub(crate) use values::evaluate;
pub use values::{Evaluated, ValueStacks};

use crate::error::Error;

/// What `parse_recovering` gives.
#[derive(Debug)]
#[non_exhaustive]
pub struct Recovered<T> {
    /// A tree with a missing token for each that was made up, and an error node for each stretch
    /// that was skipped. It is `None` only if the language is empty or a limit was reached.
    pub tree: Option<T>,
    /// The syntax errors, in the order of the text.
    pub errors: Vec<Error>,
}

impl<T> Recovered<T> {
    #[doc(hidden)]
    pub fn map<U>(self, convert: impl FnOnce(T) -> U) -> Recovered<U> {
        Recovered { tree: self.tree.map(convert), errors: self.errors }
    }
}
