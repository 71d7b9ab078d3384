//! How a grammar is written in textbook notation.

use super::read::USUAL_START;
use crate::grammar::Grammar;
use crate::notation::common::names::NameStyle;
use crate::notation::informal::print::{Manner, Style};

pub const STYLE: Style = Style {
    names: NameStyle {
        punctuation: "-_'",
        digit_prefix: Some("Q"),
        allows_triples: true,
        ..NameStyle::USUAL
    },
    manners: &[Manner::RunTogether, Manner::Bare, Manner::PunctuationQuoted, Manner::Quoted],
    arrow: "->",
    name_brackets: ["", ""],
    header,
};

/// Names the start rule where a reader would take another for it.
fn header(grammar: &Grammar) -> String {
    let start = &grammar.rules[grammar.start()].name.text;
    if start != USUAL_START && grammar.rules.iter().any(|rule| rule.name.text == USUAL_START) {
        format!("G = (V, T, P, {start})\n")
    } else {
        String::new()
    }
}
