//! The warning of a token that wins where the parser cannot take it.

use crate::wrong_results::hold;

#[test]
fn cases() {
    hold(include_str!("../../../tests/cases/context/blind_lexer.json"));
}
