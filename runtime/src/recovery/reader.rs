//! The scanner of a text that is read again after an error. Its caller has a parser, so a steered
//! lexer asks that one.

use alloc::vec::Vec;

use crate::lexer::{
    CanTake, ContextScanner, Input, Lexeme, Lexer, ModeStack, OneByOne, TextScanner, Unmatched,
};
use crate::tables::{Start, Tables, TokenKind};

#[allow(clippy::large_enum_variant, reason = "there is one for each text")]
pub(crate) enum Reader<'a> {
    Blind(ContextScanner<'a>),
    Steered(OneByOne<'a>, ModeStack<'a>),
}

impl<'a> Reader<'a> {
    pub(crate) fn new(tables: &Tables<'a>, lexer: &Lexer<'a>, start: Start) -> Self {
        match lexer.steering {
            None => Self::Blind(lexer.scanner(start)),
            Some(steering) => {
                let matchers = OneByOne::new(steering.matchers, tables.symbols.twins);
                Self::Steered(matchers, lexer.modes(start))
            }
        }
    }

    /// The token after the one that ends at the offset `at`.
    pub(crate) fn next_token(&mut self, text: &str, at: usize, can_take: CanTake<'_>) -> Lexeme {
        match self {
            Self::Blind(scanner) => scanner.scan(text, at),
            Self::Steered(matchers, modes) => {
                matchers.next_token(modes, Input::of_text(text), at, can_take, Unmatched::Guess)
            }
        }
    }

    /// The modes after the last token that was read.
    pub(crate) fn modes(&self) -> &ModeStack<'a> {
        match self {
            Self::Blind(scanner) => scanner.modes(),
            Self::Steered(_, modes) => modes,
        }
    }

    /// All tokens of a text, and then the end of the input. There is no parser to ask, so any
    /// contextual tokens among them are guesses.
    pub(super) fn all_tokens(self, text: &str) -> Vec<Lexeme> {
        self.tokens_up_to(text, text.len())
    }

    /// The same for the tokens that end at or before the offset `cut`.
    pub(super) fn tokens_up_to(mut self, text: &str, cut: usize) -> Vec<Lexeme> {
        let mut lexemes = Vec::new();
        let mut at = 0;
        loop {
            let lexeme = match &mut self {
                Self::Blind(scanner) => scanner.scan(text, at),
                Self::Steered(matchers, modes) => {
                    matchers.guess_token(modes, Input::of_text(text), at)
                }
            };
            if lexeme.kind == TokenKind::END || lexeme.end > cut {
                lexemes.push(Lexeme::empty(TokenKind::END, cut));
                return lexemes;
            }
            lexemes.push(lexeme);
            at = lexeme.end;
        }
    }
}
