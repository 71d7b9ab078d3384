//! Counts, exceptions and trailing lists in the native notation, and the options that make tokens.

use crate::Desk;
use crate::wrong_results::hold;

#[test]
fn cases() {
    hold(include_str!("../../../tests/cases/context/declarations.json"));
}

#[test]
fn contextual_and_keywords_check_their_operands() {
    hold(include_str!("../../../tests/cases/context/contextual_declarations.json"));
}

#[test]
fn an_error_names_the_flag_that_makes_a_word_a_token() {
    let desk = Desk::with("S -> if E then S | E\nE -> E + id | id | num\n");
    let parse = |text| desk.run(&["parse", "g", "--text", text]);
    for text in ["id + x", "if item"] {
        parse(text).fails(1, &[r"--token 'id=[A-Za-z_]\w*'"]);
    }
    parse("12").fails(1, &["--token 'num=[0-9]+'"]);
    assert!(!parse("if id x").err.contains("--token"));
    desk.run(&["parse", "g", "--token", r"id=[A-Za-z_]\w*", "--text", "if item then x"]).succeeds();
}

#[test]
fn a_trailing_list_converts_to_the_same_language() {
    let desk = Desk::with(r#"s ::= "[" trailing_list<s, ","> "]";"#);
    for notation in ["naur", "abnf", "bnf", "diagram"] {
        desk.write("other", desk.run(&["convert", "g", "--to", notation]).succeeds());
        desk.run(&["compare", "g", "other"]).succeeds();
    }
}

#[test]
fn a_token_that_is_given_as_a_used_one_is_used() {
    let tokens = r#"%token A ::= "a"; %token B ::= "b"; %token Q ::= q => type(A); q ::= "q";"#;
    let warnings =
        |rule| Desk::with(&format!("{tokens} %start s; {rule}")).run(&["generate", "g"]).err;
    assert_eq!(warnings("s ::= A B;"), "");
    assert!(warnings("s ::= B;").contains("the token `Q` is never used"));
}

#[test]
fn a_conversion_that_loses_a_leaf_says_so() {
    let desk = Desk::with(r#"%leaf n; e ::= n "+" n; n ::= "1"+;"#);
    assert!(desk.run(&["convert", "g", "--to", "ebnf"]).err.contains("`n` is a leaf"));
    assert_eq!(desk.run(&["convert", "g", "--to", "naur"]).err, "");
}
