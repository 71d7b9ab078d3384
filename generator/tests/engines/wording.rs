//! Messages that name rules in place of tokens.

use crate::parsers;

#[track_caller]
fn assert_expects(file: &str, source: &str, cases: &[(&str, &str)]) {
    for parser in parsers(file, source) {
        for (text, wanted) in cases {
            let message = parser.validate(text).unwrap_err().message().to_string();
            let (expected, _) = message.split_once(", found").unwrap();
            assert_eq!(expected, format!("expected {wanted}"), "{} on {text}", parser.engine());
        }
    }
}

#[test]
fn a_description_stands_for_the_tokens_that_begin_its_rule() {
    let source = r#"%skip " "; %token N ::= r"[a-z]+"; %left "+"; %right "-";
        block ::= "{" statement* "}";
        statement "a statement" ::= "pub"? "let" N ":" type ";" | expr ";" | "@" (type | "=" expr) ";";
        expr "an expression" ::= expr "+" expr | "-" expr | N | "(" list<expr, ",">? ")";
        type "a type" ::= "&"? "mut"? N;"#;
    let cases = [
        ("{", r#"a statement or "}""#),
        ("{ pub", r#""let""#),
        ("{ a +", "an expression"),
        ("{ a + - ;", "an expression"),
        ("{ (", r#"an expression or ")""#),
        ("{ (a,", "an expression"),
        ("{ a", r#"";" or "+""#),
        ("{ let a :", "a type"),
        ("{ let a : &", r#"N or "mut""#),
        ("{ @", r#"a type or "=""#),
    ];
    assert_expects("g.naur", source, &cases);
    let error = parsers("g.naur", source)[0].validate("{ a +").unwrap_err();
    assert_eq!(error.expected(), ["N", r#""-""#, r#""(""#]);
}

#[test]
fn rules_that_begin_alike_are_all_named() {
    let source = r#"s ::= "=" (value | path | path "," path); value "a value" ::= "x" | "1" | value value;
        path "a path" ::= "x" ("." "x")*;"#;
    assert_expects("g.naur", source, &[("=", "a value or a path"), ("=x,", "a path")]);
}

#[test]
fn an_exact_grammar_names_a_set_instead_of_its_fragments() {
    let source = r#"s ::= "<" letter+ | "=" ('a'..='z')+ | "!" ("if" | "do") letter? | "+" bit | "?" mark;
        letter ::= 'a'..='z' | "_"; bit ::= "0" | "1" | "2";
        mark ::= "." | "," | ":" | ";" | "-" | "/" | "*" | "a" | "b" | "c" | "d";"#;
    let cases = [
        ("<", "letter"),
        ("<a1", "letter or end of input"),
        ("=", "[a-z]"),
        ("+", r#""0", "1" or "2""#),
        ("?", "mark"),
    ];
    assert_expects("g.naur", source, &cases);
    assert!(parsers("g.naur", source)[0].validate("<").unwrap_err().expected().len() > 4);
}
