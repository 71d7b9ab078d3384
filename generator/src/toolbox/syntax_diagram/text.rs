//! All the rules of a grammar as diagrams in text.

use crate::error::Error;
use crate::grammar::Grammar;
use naur_frontend::notation::diagram::print::print;

impl Grammar {
    /// A diagram of each rule, in text that reads back in. A token stands as its name.
    pub fn diagrams_as_text(&self) -> Result<String, Error> {
        let mut grammar = self.resolved.clone();
        grammar.inline_exceptions();
        grammar.move_start_to_front();
        let printed = print(&grammar).map_err(|error| self.error(error.into()))?;
        Ok(printed.text)
    }
}
