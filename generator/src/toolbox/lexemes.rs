//! A whole text cut into tokens, for the tools that look at all of them at once.

use crate::parser::Parser;
use naur_runtime::TokenKind;
use naur_runtime::v1::Lexeme;
use naur_runtime::v2::{Input, ParserState, Scanner};

impl Parser {
    /// Cuts a text into tokens. The last is the end of the input, or text that is no token.
    pub(crate) fn lexemes(&self, text: &str) -> Vec<Lexeme> {
        let tables = self.tables();
        let mut scanner = self.lone_scanner(&tables);
        let mut scan = |at| scanner.next_token(Input::of_text(text), at, ParserState::UNKNOWN);
        let first = scan(0);
        let next = |last: &Lexeme| {
            (!matches!(last.kind, TokenKind::END | TokenKind::INVALID)).then(|| scan(last.end))
        };
        std::iter::successors(Some(first), next).collect()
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
