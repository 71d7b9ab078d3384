//! Writes a grammar in the W3C's EBNF.

use crate::diagnostic::Diagnostic;
use crate::docs::Docs;
use crate::grammar::Grammar;
use crate::grammar::spell_out::Abilities;
use crate::notation::common::names::NameStyle;
use crate::notation::common::writer::{Binding, Piece, Punctuation, Writer, c_comments, ranges};
use crate::regular::char_set::CharSet;

pub fn print(grammar: &Grammar) -> Result<String, Diagnostic> {
    let mut grammar = grammar.spelled_out(Abilities::CLASSES)?;
    NameStyle::USUAL.apply(&mut grammar);
    let printer = Printer(&grammar);
    Ok(printer.rules() + &printer.terminals())
}

pub fn comment(text: &str) -> String {
    c_comments(text)
}

struct Printer<'a>(&'a Grammar);

impl Printer<'_> {
    /// The section of tokens and skips. They keep their order, because the earlier of two that
    /// match alike wins.
    fn terminals(&self) -> String {
        if self.0.tokens.is_empty() && self.0.skips.is_empty() {
            return String::new();
        }
        let tokens = self.0.tokens.iter();
        let tokens = tokens.filter_map(|token| Some((token.name.text.as_str(), token.expr()?)));
        let skips = self.0.skips.iter().map(|skip| ("@pass", &skip.body));
        let mut entries: Vec<_> = tokens.chain(skips).collect();
        entries.sort_by_key(|(_, body)| body.span);
        let mut text = String::from("\n@terminals\n\n");
        for (name, body) in entries {
            text += &format!("{name} ::= {}\n", self.expr(body, Binding::Choice));
        }
        text
    }
}

impl Writer for Printer<'_> {
    const PUNCTUATION: Punctuation = Punctuation {
        defines: "::=",
        or: "|",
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

    fn literal(&self, text: &str, _: bool) -> Piece {
        self.in_either_quotes(text)
    }

    fn class(&self, set: &CharSet) -> Piece {
        let code_point = |character: char| format!("#x{:X}", u32::from(character));
        let is_readable = |(low, high): &(char, char)| {
            low.is_ascii_alphanumeric() && high.is_ascii_alphanumeric()
        };
        Piece::primary(if set.ranges().iter().all(is_readable) {
            format!("[{}]", ranges(set, "-", String::from).concat())
        } else if let Some(only) = set.as_single() {
            code_point(only)
        } else {
            format!("[{}]", ranges(set, "-", code_point).concat())
        })
    }
}
