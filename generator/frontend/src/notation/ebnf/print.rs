//! Writes a grammar in ISO's EBNF.

use crate::diagnostic::Diagnostic;
use crate::docs::Docs;
use crate::grammar::spell_out::Abilities;
use crate::grammar::{Expr, Grammar};
use crate::notation::common::names::NameStyle;
use crate::notation::common::writer::{
    Binding, Piece, Punctuation, Writer, block_comments, ranges,
};
use crate::regular::char_set::CharSet;

pub fn print(grammar: &Grammar) -> Result<String, Diagnostic> {
    let mut grammar = grammar.spelled_out(Abilities::CLASSES)?;
    NameStyle::USUAL.apply(&mut grammar);
    Ok(Printer(&grammar).rules())
}

pub fn comment(text: &str) -> String {
    block_comments(text, ["(*", "*)"], |line| line.replace("*)", "* )").replace("(*", "( *"))
}

struct Printer<'a>(&'a Grammar);

impl Writer for Printer<'_> {
    const PUNCTUATION: Punctuation = Punctuation {
        defines: "=",
        or: "|",
        then: ", ",
        rule_end: ";",
        brackets: ["( ", " )"],
        empty_word: "( )",
    };

    fn grammar(&self) -> &Grammar {
        self.0
    }

    fn docs(&self, docs: &Docs) -> String {
        comment(&docs.text)
    }

    fn literal(&self, text: &str, _: bool) -> Piece {
        self.in_either_quotes(text)
    }

    fn class(&self, set: &CharSet) -> Piece {
        let ranges = ranges(set, "..", |end| format!("U+{:04X}", u32::from(end)));
        Piece::primary(format!("? {} ?", ranges.join(" ")))
    }

    fn repetition(&self, item: &Expr, min: u32, max: Option<u32>) -> Piece {
        match (min, max) {
            (_, Some(_)) => Piece::primary(format!("[ {} ]", self.expr(item, Binding::Choice))),
            (0, None) => Piece::primary(format!("{{ {} }}", self.expr(item, Binding::Choice))),
            (_, None) => {
                let item = self.expr(item, Binding::Sequence);
                Piece { text: format!("{item}, {{ {item} }}"), binding: Binding::Sequence }
            }
        }
    }
}
