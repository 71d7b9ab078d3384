//! A name of the user's wins over one that naur has added since its first release.

#[naur::grammar]
mod own_functions {
    rules! {
        s ::= spanned<"a"> t => eval_prefix;
        spanned<x> ::= x x => parse_recovering_with;
        t ::= "b" => eval_tokens;
    }

    pub fn eval_prefix(a: u8, b: u8) -> u8 {
        a + b
    }

    pub fn parse_recovering_with() -> u8 {
        1
    }

    use super::elsewhere::*;
    pub struct TokenValue;
}

mod elsewhere {
    pub fn eval_tokens() -> u8 {
        2
    }
}

#[test]
fn the_users_names_win() {
    assert_eq!(own_functions::eval("aab"), Ok(3));
    assert_eq!(own_functions::eval_prefix(own_functions::parse_recovering_with(), 1), 2);
    let own_functions::TokenValue = own_functions::TokenValue;
}

#[naur::grammar]
mod own_start {
    pub mod start {
        pub const OWN: u8 = 7;
    }

    rules! {
        %start e, f;
        %type e, f: u8;
        e ::= "b" => { start::OWN };
        f ::= "a" e;
    }
}

#[test]
fn your_own_module_start_wins() {
    assert_eq!(own_start::eval("b").unwrap(), 7);
}
