//! The files of lex, flex and grmtools' lrlex. They give a grammar that has only scanner rules, which
//! `resolve::scanner` links to the terminals of a yacc file.
//!
//! | part | does |
//! | --- | --- |
//! | `conditions`, `rule` | Hold the start conditions and the rules. |
//! | `code`, `action` | Cut C into tokens, and find what an action does to the scanning. |
//! | `pattern`, `flex` | Read lex's regular expressions, and its sections. |
//! | `product` | Divides the texts of a pattern by what other patterns do on them. |
//! | `text_end`, `line_start`, `trailing` | Rewrite the rules for `<<EOF>>`, `^` and `r/s`. |
//! | `grmtools` | Reads lrlex's files, whose patterns are those of the `regex` crate. |

mod action;
mod code;
mod conditions;
mod flex;
mod grmtools;
mod line_start;
mod pattern;
mod product;
mod rule;
mod statements;
mod text_end;
mod trailing;

use super::common::cursor::{Cursor, Read};
use crate::diagnostic::{Diagnostic, Errors};
use crate::source::{FileId, Span};
use crate::syntax::{Conventions, Grammar, Scanning};

pub(super) fn read(
    text: &str,
    file: FileId,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Grammar, Errors> {
    let cursor = Cursor::new(text, file);
    let scanning = if grmtools::is_dialect(text) {
        grmtools::read(cursor, warnings).map_err(|error| *error)?
    } else {
        let file = flex::read(cursor, warnings)?;
        rewrite(file, warnings).map_err(|error| *error)?
    };
    if scanning.rules.is_empty() {
        let error = Diagnostic::error(Span::new(file, 0..0), "this lex file has no rule");
        return Err(error.help("the rules follow a line `%%`").into());
    }
    Ok(Grammar { scanning, ..Grammar::new(Conventions::NONE) })
}

/// Whether a text with a `%%` has a declaration that yacc lacks.
pub(super) fn has_marks(text: &str) -> bool {
    let declarations = text.lines().take_while(|line| !line.starts_with("%%"));
    let mut words = declarations.filter_map(|line| line.split_whitespace().next());
    words.any(|word| ["%option", "%x", "%s"].contains(&word))
}

fn rewrite(
    flex::File { mut conditions, rules, end_rules }: flex::File,
    warnings: &mut Vec<Diagnostic>,
) -> Read<Scanning> {
    let (rules, tokens_at_end) = text_end::apply(rules, &end_rules, &conditions, warnings);
    let rules = line_start::apply(rules, &mut conditions)?;
    let rules = trailing::apply(&rules)?;
    let rules = rules.into_iter().map(|rule| rule.finish(&conditions)).collect();
    Ok(Scanning { rules, tokens_at_end, ..Scanning::default() })
}
