//! The dialects of published grammars in the attribute.
#![cfg(feature = "macros")]
#![deny(warnings)]

#[test]
fn a_lex_file_gives_the_tokens_of_a_yacc_file() {
    #[naur::grammar(file = "tests/grammars/sums.y", import = "tests/grammars/sums.l")]
    mod sums {}

    let tree = sums::parse("Title 1\n2% + {two} 3").unwrap();
    assert_eq!(tree.sexpr(), r#"(page "Title 1" (sum (sum "2") "+" (sum "3")))"#);
    for text in [" title\n1", "1 - 2", "1 + {2"] {
        assert!(sums::validate(text).is_err(), "{text}");
    }
}

#[test]
fn rex_chooses_tokens_by_context() {
    #[naur::grammar(source = r"
        path ::= step ( 'div' step )* EOF
        step ::= Name | '*'^Any | tag
        tag ::= '<' Name keys '>' /* ws: explicit */
        keys ::= ( S Name )* /* ws: explicit */
        Space ::= S | Note /* ws: definition */
        Note ::= '(:' ( Text | Note )* ':)' /* ws: explicit */
        <?TOKENS?>
        Name ::= [a-z]+
        S ::= ' '+
        Text ::= [a-z ]+
        Delimiter ::= [ <*(] | $
        Delimiter \\ 'div'
        EOF ::= $
    ")]
    mod paths {}

    assert!(paths::validate("div div (: a (: b :) :) <a b> div*").is_ok());
    for text in ["a divb", "< a>", "a (: (: :)"] {
        assert!(paths::validate(text).is_err(), "{text}");
    }
}

#[test]
fn the_option_says_what_brackets_are() {
    #[naur::grammar(source = "<s> ::= a [ b ]", brackets = "terminals")]
    mod terminals {}
    #[naur::grammar(source = "<s> ::= a [ b ]", brackets = "notation")]
    mod notation {}

    assert!(terminals::validate("a [ b ]").is_ok() && terminals::validate("a").is_err());
    assert!(notation::validate("a [ b ]").is_err() && notation::validate("a").is_ok());
}
