//! How a grammar is written in BNF.

use crate::grammar::Grammar;
use crate::notation::common::names::NameStyle;
use crate::notation::informal::print::{Manner, Style};

pub fn style(grammar: &Grammar) -> Style {
    Style {
        names: NameStyle { joiner: " ", punctuation: "-_'", ..NameStyle::USUAL },
        // Terminals without quotes would make the result ignore whitespace.
        manners: if grammar.ignores_whitespace {
            &[Manner::Bare, Manner::PunctuationQuoted, Manner::Quoted]
        } else {
            &[Manner::Quoted]
        },
        arrow: "::=",
        name_brackets: ["<", ">"],
        header: |_| String::new(),
    }
}
