//! The parser for the native notation that naur makes of `naur.naur`.

use crate::grammar::Grammar;
use crate::parser::Parser;
use naur_compiler::options::{Engine, Options};

pub(super) const GRAMMAR: &str = include_str!("naur.naur");

/// It is made once, when it is first needed.
pub(super) fn parser() -> &'static Parser {
    static PARSER: std::sync::OnceLock<Parser> = std::sync::OnceLock::new();
    PARSER.get_or_init(|| {
        // A word such as `in` is told from a name only by what follows it.
        let mut options = Options::default();
        options.engine = Engine::Glr;
        let parser = Grammar::from_text("naur.naur", GRAMMAR, &options).and_then(|it| it.compile());
        parser.expect("a test compiles the grammar of the native notation")
    })
}
