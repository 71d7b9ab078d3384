use naur::{ErrorAt, Span};

#[test]
fn fields_within_operators_and_choices_are_variables() {
    #[naur::grammar]
    mod g {
        rules! {
            %skip " ";
            %token NAME ::= r"[a-z]+";
            %type s: String;
            %type digit: u8;

            s ::= type:"(" (keys:NAME "=" values:digit ("!" marks:NAME)?)* ")" (":" last:digit)?
                  (n:digit | "[" a:NAME b:NAME "]" | ".") => {
                keys.reverse();
                format!("{} {keys:?} {values:?} {marks:?} {last:?} {n:?} {a:?} {b:?} {:?}", r#type, span.range())
            };
            digit ::= d:r"[0-9]" => { d.parse()? };
        }
    }
    assert_eq!(
        g::eval("(a=1 b=2!x) :3 4").unwrap(),
        r#"( ["b", "a"] [1, 2] [None, Some("x")] Some(3) Some(4) None None 0..16"#
    );
    assert_eq!(g::eval("() [p q]").unwrap(), r#"( [] [] [] None None Some("p") Some("q") 0..8"#);
}

#[derive(Debug, PartialEq)]
struct Zero;

impl std::fmt::Display for Zero {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("division by zero")
    }
}

impl std::error::Error for Zero {}

#[naur::grammar]
mod quotient {
    use super::{ErrorAt, Zero};

    rules! {
        %skip " ";
        %left "/";
        %type e: u8;

        e ::= a:e "/" b:spanned<e> => { a.checked_div(b.0).ok_or(ErrorAt::new(b.1, Zero))? }
            | "never"              => { return Err("not '}' or \"{\"".into()) }
            | "twice" "(" e ")"    => twice
            | n:r"[0-9]+"          => number => { n.parse()? };
    }

    fn twice(n: u8) -> u8 {
        2 * n
    }
}

#[test]
fn a_block_fails_by_the_question_mark_or_by_return() {
    assert_eq!(quotient::eval("twice(8) / 2 / 2"), Ok(4));
    let error = quotient::eval("8 / twice(0)").unwrap_err();
    assert_eq!((error.span(), error.downcast()), (Span::new(4, 12), Ok(Zero)));
    assert_eq!(quotient::eval("1 / never").unwrap_err().to_string(), "1:5: not '}' or \"{\"");
    assert!(quotient::eval("256").unwrap_err().to_string().contains("too large"));
}

#[test]
fn a_label_beside_a_block_names_the_view() {
    let tree = quotient::parse("1").unwrap();
    assert!(matches!(tree.root(), quotient::view::E::Number(_)));
}

#[test]
fn a_prefix_has_a_value() {
    assert_eq!(quotient::eval_prefix("8 / 2 / ) ?"), Ok((4, 5)));
    assert_eq!(quotient::eval_prefix("8 / 0 )").unwrap_err().to_string(), "1:5: division by zero");
}

#[test]
fn a_group_of_one_type_needs_no_choice() {
    #[naur::grammar]
    mod g {
        rules! {
            %type one, two: u8;
            %type s: (Vec<u8>, u8, bool);

            s ::= (one | "(" two ")")* last => pair;
            last ::= "=" (one | two) (one | "?");
            one ::= "1" => { 1 };
            two ::= "2" => { 2 };
        }

        fn last(a: u8, b: Choice2<u8, &str>) -> (u8, bool) {
            (a, matches!(b, Choice2::Second("?")))
        }

        fn pair(all: Vec<u8>, (last, asks): (u8, bool)) -> (Vec<u8>, u8, bool) {
            (all, last, asks)
        }
    }
    assert_eq!(g::eval("1(2)1=2?"), Ok((vec![1, 2, 1], 2, true)));
}

#[test]
fn a_grammar_in_a_string_has_blocks_too() {
    #[naur::grammar(source = r#"%use std::rc::Rc; %start s, t; %type s: Rc<str>; %type t: usize;
            s ::= x:r"[a-z]+" => { x.into() };  t ::= all:("." s)* => { all.len() };"#)]
    mod g {}
    assert_eq!(&*g::eval("ab").unwrap(), "ab");
    assert_eq!(g::start::t::eval(".a.b"), Ok(2));
    assert_eq!(g::start::t::eval_prefix(".a.b."), Ok((2, 4)));
    assert_eq!(g::start::t::eval_recovering(".a.b").value, Some(2));
}

#[naur::grammar]
mod bounds {
    rules! {
        %skip " ";
        %type s: String;
        %type n: u8;
        s ::= ("min" low:n | "max" high:n) (word:r"[a-z]+" | mark:r"[!?]+")* => {
            if low == Some(0) {
                return Err("too low".into());
            }
            format!("{low:?} {high:?} {word:?} {mark:?}")
        };
        n ::= r"[0-9]" => str::parse;
    }
}

#[test]
fn a_block_has_the_fields_of_alternatives_that_have_one_type() {
    assert_eq!(
        bounds::eval("max 3 a !").unwrap(),
        r#"None Some(3) [Some("a"), None] [None, Some("!")]"#
    );
    assert_eq!(bounds::eval("min 0").unwrap_err().to_string(), "1:1: too low");
}
