//! What a front needs to show a grammar's file in a text box, and to underline in it.

use crate::error::Error;
use crate::grammar::Grammar;
use crate::report::Report;
use naur_compiler::source::Source;
use std::ops::Range;

impl Grammar {
    /// The text that the readers see in a file: it has no byte-order mark, and `\n` ends its lines.
    #[doc(hidden)]
    pub fn text_of_file(name: &str, bytes: Vec<u8>) -> Result<String, Error> {
        Ok(Source::decode(name, bytes).map_err(Error::plain)?.text)
    }
}

impl Report {
    /// The bytes of that text which are at fault, unless the fault is in an import or an option.
    #[doc(hidden)]
    pub fn range_in_main_file(&self) -> Option<Range<usize>> {
        let span = self.diagnostic.span;
        (span.is_in_main_file() && self.location().is_some()).then(|| span.range())
    }
}
