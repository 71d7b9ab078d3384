//! A whole text cut into tokens, for the tools that look at all of them at once.

use crate::parser::Parser;
use naur_runtime::TokenKind;
use naur_runtime::v1::Lexeme;

impl Parser {
    /// Cuts a text into tokens. The last is the end of the input, or text that is no token.
    pub(crate) fn lexemes(&self, text: &str) -> Vec<Lexeme> {
        self.compiled.lexemes(text, &self.grammar.options)
    }
}

/// The text of each token, shortened and quoted so that it fits on one line.
pub(crate) fn words(text: &str, lexemes: &[Lexeme]) -> Vec<String> {
    let word = |text: &str| {
        let text: String = text.chars().take(20).collect();
        if text.contains(|next: char| next.is_whitespace() || next.is_control()) {
            naur_runtime::v1::Quoted(&text).to_string()
        } else {
            text
        }
    };
    lexemes
        .iter()
        .filter(|lexeme| lexeme.kind != TokenKind::END)
        .map(|lexeme| word(&text[lexeme.start..lexeme.end]))
        .collect()
}
