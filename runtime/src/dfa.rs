//! The engine for regular grammars. A finite automaton can validate a text, but builds no tree.

use crate::lexer::{Input, Scanner};
use crate::tables::{ParserState, Rows, TokenKind};

/// A DFA over tokens, with a row for each state and a column for each kind of token.
///
/// State 0 is the initial one. A cell holds one more than the next state, or 0 to reject. A state
/// accepts if its cell for the end of the input is not 0.
#[derive(Clone, Copy, Debug)]
pub struct DfaTables<'a>(pub Rows<'a>);

impl DfaTables<'_> {
    /// Whether the text is in the language.
    pub fn accepts(&self, mut scanner: impl Scanner, text: &str) -> bool {
        let mut state = 0;
        let input = Input::of_text(text);
        let mut lexeme = scanner.next_token(input, 0, ParserState::START);
        loop {
            let Some(next) = self.0.get(state, lexeme.kind.0).checked_sub(1) else { return false };
            if lexeme.kind == TokenKind::END {
                return true;
            }
            state = next;
            lexeme = scanner.next_token(input, lexeme.end, ParserState::after(lexeme.kind));
        }
    }
}

/// Whether a text, which must not be empty, is exactly one token.
///
/// This validates a grammar that is both regular and exact: the generator gives it a scanner whose
/// only token is the whole language.
#[inline]
pub fn is_one_token(mut scanner: impl Scanner, text: &str) -> bool {
    let lexeme = scanner.next_token(Input::of_text(text), 0, ParserState::START);
    lexeme.end == text.len() && lexeme.kind != TokenKind::INVALID
}
