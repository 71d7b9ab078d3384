//! A parser in `code` style has a coded scanner and fuses it into its states. On awkward token
//! sets it must read every text as the same grammar does from tables.

use naur::{Error, Span, Token, TokenKind};

fn list<'i>(
    tokens: impl Iterator<Item = Result<Token<'i>, Error>>,
) -> Vec<Result<(TokenKind, Span), String>> {
    tokens
        .map(|token| token.map(|it| (it.kind(), it.span())).map_err(|it| it.to_string()))
        .collect()
}

macro_rules! agree {
    ($name:ident, $grammar:tt, $pieces:literal) => {
        mod $name {
            #[naur::grammar(source = $grammar, style = "code")]
            mod code {}
            #[naur::grammar(source = $grammar, style = "tables")]
            mod tables {}

            #[test]
            fn code_agrees_with_tables() {
                let pieces: Vec<_> = $pieces.split('|').collect();
                let mut rng = fastrand::Rng::with_seed(1);
                let mut accepted = 0;
                for _ in 0..2000 {
                    let chosen = (0..rng.usize(1..12)).map(|_| pieces[rng.usize(..pieces.len())]);
                    let text: String = chosen.collect();
                    let tokens = super::list(code::tokens(&text));
                    assert_eq!(tokens, super::list(tables::tokens(&text)), "{text:?}");
                    let tree = code::parse(&text).map(|tree| tree.sexpr()).ok();
                    assert_eq!(
                        tree,
                        tables::parse(&text).map(|tree| tree.sexpr()).ok(),
                        "{text:?}"
                    );
                    accepted += usize::from(tree.is_some());
                }
                assert!((20..1980).contains(&accepted), "{accepted} texts were accepted");
            }
        }
    };
}

agree!(
    fallback,
    r#"%token LONG ::= r"a+b"; %token N ::= r"[0-9]+(\.[0-9]+)?";
       s ::= (LONG | "a" | N | "." | "...")*;"#,
    "a|aaaaaaaaaaaaaaaaaaaa|b|.|1|12345678901234567"
);
agree!(
    comments,
    r#"%skip r"\s+"; %skip r"(?s)/\*.*?\*/"; %skip r"//.*"; s ::= ("/" | "*" | "é")*;"#,
    "/|*|/*|*/|\n| |\u{A0}|é|a longer comment"
);
agree!(
    strings,
    r##"%token STRING ::= r#""([^"\\\n]|\\["n]|\\u[0-9a-f]{4})*""#; s ::= (STRING | "n")*;"##,
    "\"|\"|\\|\\u00e9|n|😀|\n|a string of some length"
);
agree!(
    keywords,
    r#"%skip " "; %token NAME ::= r"\p{XID_Start}\p{XID_Continue}*";
       s ::= ("in"i | "für" | "current_time" | "current_timestamp"i NAME | NAME)*;"#,
    "in|IN|für|current_time|CURRENT_TIME|stamp|変|9| | | "
);
agree!(
    words,
    r#"%skip r"[ \n]+"; %skip r"--.*"; %token NAME ::= r"[a-zA-Z_][a-zA-Z0-9_]*'?";
       s ::= ("do" | "done"i | "then" | "they" | "function" | "functions" | "-" NAME | "=" | "==")*;"#,
    "do|DO|ne|the|n|y|function|s|'|-|-x|=| |  |\n|-- some padding|do |then "
);
agree!(
    contextual_words,
    r#"%contextual; %skip " "; %token NAME ::= r"[a-z]+"; %token HEX ::= r"[0-9a-f]+";
       s ::= ("let" NAME | "letter" | "add" HEX | "in" (NAME | "in" "!"))*;"#,
    "let |letter |add |in |in |x|face |1|!| |        "
);
agree!(exact, r#"s ::= ("a" "ab" | "aa" "c" | "é" | "€")*;"#, "a|aab|aac|é|€|è");

macro_rules! with_functions {
    ($name:ident, $style:literal) => {
        #[naur::grammar(style = $style)]
        mod $name {
            rules! {
                %skip " ";
                %skip "-[" => bracket;
                %token NAME ::= r"[a-z]+";
                %token QUOTE ::= "[" => bracket;
                %token RAW ::= "raw" => bracket;
                s ::= (NAME | "if" QUOTE | QUOTE | RAW | "-" NAME)*;
            }

            fn bracket(text: &str, opener: naur::Span) -> Option<usize> {
                text[opener.end..].find(']').map(|at| opener.end + at + 1)
            }
        }
    };
}

with_functions!(finished_in_code, "code");
with_functions!(finished_in_tables, "tables");

#[test]
fn the_fused_cursor_calls_the_functions_of_tokens_and_skips() {
    let text = "if-[ a ]-[]  [if] raw b] -c rawer and more";
    let expected = r#"(s "if" "[if]" "raw b]" "-" "c" "rawer" "and" "more")"#;
    assert_eq!(finished_in_code::parse(text).unwrap().sexpr(), expected);

    // Recovery reads a text with the runtime's own scanner.
    let pieces = ["if", "raw", "a", "longer name", " ", "-", "-[", "[", "]", "]"];
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..3000 {
        let text: String = (0..rng.usize(1..10)).map(|_| rng.choice(pieces).unwrap()).collect();
        let recovered = finished_in_tables::parse_recovering(&text);
        let expected = recovered.tree.filter(|_| recovered.errors.is_empty()).map(|it| it.sexpr());
        assert_eq!(finished_in_code::parse(&text).ok().map(|it| it.sexpr()), expected, "{text:?}");
        assert_eq!(finished_in_tables::validate(&text).is_ok(), expected.is_some(), "{text:?}");
    }
}
