//! `%leaf` and the option `leaf` in the attribute: what views and actions see.
#![cfg(feature = "macros")]
#![deny(warnings)]

macro_rules! in_style {
    ($name:ident, $style:ident, $engine:ident) => {
        mod $name {
            /// No rule with an action is used inside a leaf.
            #[naur::grammar(style = $style, engine = $engine, leaf = [number, blank])]
            mod sums {
                rules! {
                    sum ::= terms:list1<term, "+"> ";"{1,2};
                    term ::= blank number;
                    number ::= digit+ ("." digit{1,3})? ("!" ";"{0,3} "!")?;
                    digit ::= '0'..='9';
                    blank ::= " "*;
                }

                fn sum(terms: Vec<f64>, _ends: Vec<&str>) -> f64 {
                    terms.iter().sum()
                }

                fn term(blank: &str, number: &str) -> f64 {
                    number.trim_end_matches(['!', ';']).parse::<f64>().unwrap() * blank.len() as f64
                }
            }

            /// Only what follows a `call` tells whether it is in a leaf.
            #[naur::grammar(style = $style, engine = $engine)]
            mod calls {
                rules! {
                    %skip " ";
                    %token NAME ::= r"[a-z]+";
                    %leaf quoted;
                    script ::= item*;
                    item ::= call "!" => run | quoted "?" => ask;
                    quoted ::= call | "{" script "}";
                    call ::= NAME "(" call? ")";
                }

                fn script(items: Vec<String>) -> String {
                    items.join(", ")
                }

                fn run(depth: usize) -> String {
                    depth.to_string()
                }

                fn ask(quoted: &str) -> String {
                    quoted.to_owned()
                }

                fn call(
                    log: &mut Vec<String>,
                    name: &str,
                    inner: Option<usize>,
                ) -> Result<usize, String> {
                    log.push(name.to_owned());
                    if name == "fail" {
                        Err("it failed".into())
                    } else {
                        Ok(inner.unwrap_or(0) + 1)
                    }
                }
            }

            #[test]
            fn a_leaf_is_its_text_to_actions() {
                assert_eq!(sums::eval(" 1.5+  20!;;!+7;").unwrap(), 41.5);
            }

            #[test]
            fn a_leaf_is_a_token_to_views() {
                let tree = sums::parse("1.5+ 20;").unwrap();
                let terms: Vec<_> = tree.root().terms().collect();
                let (blank, number) = (terms[0].blank(), terms[1].number());
                assert_eq!((blank.kind(), blank.span().range()), (Some(sums::token::BLANK), 0..0));
                assert_eq!(number.kind(), Some(sums::token::NUMBER));
                assert_eq!((number.name(), number.text()), ("number", "20"));
                assert_eq!(tree.sexpr(), r#"(sum (term "" "1.5") "+" (term " " "20") ";")"#);
            }

            #[test]
            fn no_action_runs_inside_a_leaf() {
                let mut log = Vec::new();
                let text = "a(b())! fail( c() )? { fail()! d()? }? e()!";
                let value = calls::eval_with(&mut log, text).unwrap();
                assert_eq!(value, "2, fail( c() ), { fail()! d()? }, 1");
                assert_eq!(log, ["b", "a", "e"]);
                let error = calls::eval_with(&mut log, "a()? fail()!").unwrap_err();
                assert_eq!((error.kind(), error.span().range()), (naur::ErrorKind::Action, 5..11));
            }
        }
    };
}

in_style!(ll_code, code, ll);
in_style!(lr_code, code, lr);
in_style!(ll_tables, tables, ll);
in_style!(glr_tables, tables, glr);
