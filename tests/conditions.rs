//! `!x`, `&x`, `$` and `adjacent<x>` in the attribute. Actions and views see none of them.
#![cfg(feature = "macros")]
#![deny(warnings)]

macro_rules! in_style {
    ($style:ident, $engine:ident, $end:tt) => {
        #[naur::grammar(style = $style, engine = $engine)]
        mod script {
            rules! {
                %skip " ";
                %token NAME ::= r"[a-z]+";
                lines ::= line* => lines;
                line ::= statement ("\n" | $end) => line;
                statement ::= "if" NAME then:statement "else" otherwise:statement => both
                            | "if" NAME statement !"else" => only
                            | NAME arguments:adjacent<arguments?> => call;
                arguments ::= "(" list<NAME, adjacent<",">> ")" => arguments;
            }

            fn lines(lines: Vec<String>) -> String {
                lines.join("; ")
            }

            fn line(statement: String, _end: &str) -> String {
                statement
            }

            fn both(name: &str, then: String, otherwise: String) -> String {
                format!("[{name} {then} {otherwise}]")
            }

            fn only(name: &str, then: String) -> String {
                format!("[{name} {then}]")
            }

            fn call(name: &str, arguments: Option<usize>) -> String {
                format!("{name}{}", arguments.map(|count| count.to_string()).unwrap_or_default())
            }

            fn arguments(names: Vec<&str>) -> usize {
                names.len()
            }
        }

        #[test]
        fn actions_see_the_rules_as_written() {
            let text = "if a if b f(x, y) else g\nh( )";
            assert_eq!(script::eval(text).unwrap(), "[a [b f2 g]]; h0");
            assert_eq!(script::eval("f (x)").unwrap_err().span().range(), 2..3);
            assert_eq!(script::eval("f(x , y)").unwrap_err().span().range(), 4..5);
        }

        #[test]
        fn views_see_the_rules_as_written() {
            use script::view::Statement;

            let tree = script::parse("if a f(x, y) else g").unwrap();
            let line = tree.root().line().next().unwrap();
            let Statement::Both(both) = line.statement() else { panic!("{}", tree.sexpr()) };
            let Ok(Statement::Call(call)) = Statement::try_from(*both.then()) else { panic!() };
            let arguments = call.arguments().unwrap();
            assert_eq!(Vec::from_iter(arguments.name().map(|name| name.text())), ["x", "y"]);
            let opening = arguments.children().next().unwrap();
            assert_eq!(opening.kind(), Some(script::token::LEFT_PAREN));
        }

        #[naur::grammar(style = $style, engine = $engine)]
        mod comments {
            rules! {
                comments ::= comment+ => all;
                comment ::= "/*" (!"*/" ' '..='~')* "*/" => comment;
            }

            fn all(comments: Vec<String>) -> Vec<String> {
                comments
            }

            fn comment(characters: Vec<&str>) -> String {
                characters.concat()
            }
        }

        #[test]
        fn a_guarded_item_has_the_value_of_the_item() {
            assert_eq!(comments::eval("/*a**//*/ */").unwrap(), ["a*", "/ "]);
            assert!(comments::validate("/* */ */").is_err());
        }

        #[naur::grammar(style = $style, require = "ll(1)")]
        mod versions {
            rules! {
                %skip " ";
                %token N ::= r"[0-9]+";
                version ::= N adjacent<"."> adjacent<N> adjacent<"."> adjacent<N>
                            adjacent<("+" | "-")>* N? => version;
            }

            fn version(a: &str, b: &str, c: &str, signs: Vec<&str>, last: Option<&str>) -> String {
                [a, b, c, &signs.concat(), last.unwrap_or("none")].join(" ")
            }
        }

        #[test]
        fn adjacent_tokens_have_their_text() {
            assert_eq!(versions::eval(" 1.22.3+- 4").unwrap(), "1 22 3 +- 4");
            assert_eq!(versions::eval("1.2.3+4").unwrap(), "1 2 3 + 4");
            assert!(versions::eval("1.2. 3").is_err() && versions::eval("1.2.3 +").is_err());
        }
    };
}

mod code {
    in_style!(code, auto, $);
}

mod tables {
    in_style!(tables, auto, $);
}

mod general {
    in_style!(code, glr, $);
}
