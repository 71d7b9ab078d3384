//! Grammars for ANTLR 4. They are read, and never printed.
//!
//! | module | does |
//! | --- | --- |
//! | `file` | Holds what one `.g4` file says. |
//! | `scan`, `sets`, `parse` | Read one file. |
//! | `gather` | Follows `import` and `tokenVocab`, and puts the rules of all files in ANTLR's order. |
//! | `lexicon` | Turns the lexer's rules into tokens, skips and the rules that they are made of. |
//! | `rules` | Turns the parser's rules into rules. |
//! | `names` | Lists the names in one file, for editors. |
//!
//! The result is an ordered grammar, as after `%ordered;`. ANTLR's meanings all come from that.

mod file;
mod gather;
mod lexicon;
#[cfg(feature = "tools")]
mod names;
mod parse;
mod rules;
mod scan;
mod sets;

use super::read::Neighbours;
use crate::diagnostic::{Diagnostic, Errors};
use crate::source::FileId;
use crate::syntax::{Conventions, Grammar};
use lexicon::Lexicon;

#[cfg(feature = "tools")]
pub use names::names;
pub(super) use parse::has_header;

const CONVENTIONS: Conventions = Conventions { often_has_unused_rules: true, ..Conventions::NONE };

pub(super) fn read(
    text: &str,
    file: FileId,
    neighbours: Neighbours<'_>,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Grammar, Errors> {
    let whole = gather::gather(text, file, neighbours, warnings)?;
    let mut grammar = Grammar { is_ordered: true, ..Grammar::new(CONVENTIONS) };
    let lexicon = Lexicon::new(&whole, warnings)?;
    grammar.rules = rules::translate(&whole, &lexicon, warnings)?;
    lexicon.add_to(&mut grammar);
    Ok(grammar)
}
