//! Writes a grammar in ABNF.

use crate::diagnostic::Diagnostic;
use crate::docs::Docs;
use crate::grammar::spell_out::Abilities;
use crate::grammar::{Expr, Grammar};
use crate::notation::common::names::NameStyle;
use crate::notation::common::writer::{Binding, Piece, Punctuation, Writer, line_comments, ranges};
use crate::regular::char_set::CharSet;

const ABILITIES: Abilities = Abilities { any_case: true, counts: true, ..Abilities::CLASSES };
const NAMES: NameStyle = NameStyle {
    joiner: "-",
    punctuation: "-",
    is_ascii_only: true,
    ignores_case: true,
    ..NameStyle::USUAL
};

pub fn print(grammar: &Grammar) -> Result<String, Diagnostic> {
    let mut grammar = grammar.spelled_out(ABILITIES)?;
    NAMES.apply(&mut grammar);
    Ok(Printer(&grammar).rules())
}

pub fn comment(text: &str) -> String {
    line_comments(text, ";")
}

struct Printer<'a>(&'a Grammar);

impl Writer for Printer<'_> {
    const PUNCTUATION: Punctuation = Punctuation {
        defines: "=",
        or: "/",
        then: " ",
        rule_end: "",
        brackets: ["(", ")"],
        empty_word: "\"\"",
    };

    fn grammar(&self) -> &Grammar {
        self.0
    }

    fn docs(&self, docs: &Docs) -> String {
        comment(&docs.text)
    }

    fn literal(&self, text: &str, any_case: bool) -> Piece {
        let fits = |next: char| next != '"' && (next == ' ' || next.is_ascii_graphic());
        self.without_escapes(text, any_case, fits, |run| {
            let keeps_case = !any_case && run.contains(char::is_alphabetic);
            format!("{}\"{run}\"", if keeps_case { "%s" } else { "" })
        })
    }

    fn class(&self, set: &CharSet) -> Piece {
        let ranges = ranges(set, "-", |end| format!("{:02X}", u32::from(end)));
        self.choice(ranges.iter().map(|range| format!("%x{range}")).collect())
    }

    fn repetition(&self, item: &Expr, min: u32, max: Option<u32>) -> Piece {
        let count = match (min, max) {
            (0, Some(1)) => {
                return Piece::primary(format!("[ {} ]", self.expr(item, Binding::Choice)));
            }
            (_, Some(max)) if max == min => min.to_string(),
            (0, None) => "*".to_owned(),
            (0, Some(max)) => format!("*{max}"),
            (_, None) => format!("{min}*"),
            (_, Some(max)) => format!("{min}*{max}"),
        };
        Piece::repetition(count + &self.expr(item, Binding::Primary))
    }
}
