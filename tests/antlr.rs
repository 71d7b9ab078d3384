//! A grammar for ANTLR in the attribute, in both styles.
#![cfg(feature = "macros")]
#![deny(warnings)]

macro_rules! in_style {
    ($style:ident) => {
        mod $style {
            #[naur::grammar(file = "tests/grammars/NotesParser.g4", engine = "glr", style = $style)]
            mod notes {}

            #[naur::grammar(file = "tests/grammars/Sums.g4", style = $style)]
            mod sums {
                fn times(left: i32, right: i32) -> i32 {
                    left * right
                }
                fn minus(left: i32, right: i32) -> i32 {
                    left - right
                }
                fn number(digits: &str) -> i32 {
                    digits.parse().unwrap()
                }
            }

            #[test]
            fn modes_commands_and_lazy_loops() {
                let tree = notes::parse(r#"{a "b}" c} {`} #1 d"#).unwrap();
                let expected =
                    r#"(notes (note "{" "a" "\"b}\"" "c" "}") (note "{" "`" "}") (tag "1") "d")"#;
                assert_eq!(tree.sexpr(), expected);
                let kinds: Vec<_> = notes::tokens("`\"\"").map(|it| it.unwrap().kind()).collect();
                assert_eq!(kinds, [notes::token::WORD, notes::token::STRING]);
            }

            #[test]
            fn labels_name_actions_and_comments_nest() {
                assert_eq!(sums::eval("20 - 2 * 3 (* a (* b *) *) - 4").unwrap(), 10);
                assert!(sums::validate("1 (* a").unwrap_err().is_incomplete());
            }
        }
    };
}

in_style!(code);
in_style!(tables);
