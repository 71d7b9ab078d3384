use naur::Span;

#[derive(Debug, PartialEq)]
pub enum Expr {
    Add(Box<Expr>, Box<Expr>),
    Call(String, Vec<Expr>),
    Named(Option<String>),
    Number(u8),
    Nil,
    Here(Span),
    Negated(Box<Expr>, Span),
}

#[derive(Debug, PartialEq)]
pub struct Program(Vec<Expr>);

#[expect(clippy::boxed_local, reason = "the path is to box its argument")]
fn call(name: impl Into<String>, first: Box<Expr>) -> Expr {
    Expr::Call(name.into(), vec![*first])
}

fn count(state: &mut u8) -> Expr {
    *state += 1;
    Expr::Number(*state)
}

#[naur::grammar]
mod g {
    use super::{Expr, Program};

    rules! {
        %skip " ";
        %token NAME ::= r"[A-Z]+";
        %left "+";
        %right "-";
        %state u8;
        %type program: Program;
        %type e: Expr;
        %type number: u8;
        %type name, copy: String;
        %type maybe: Option<String>;
        %type none: Vec<Expr>;

        program ::= list<e, ";"> => Program;
        e ::= e "+" e         => Expr::Add
            | "-" e           => Expr::Negated
            | name "(" none ")" => Expr::Call
            | NAME "[" e "]"  => super::call
            | "?" maybe       => Expr::Named
            | number          => Expr::Number
            | "nil"           => Expr::Nil
            | "here"          => Expr::Here
            | "count"         => super::count;
        number ::= r"[0-9]+" => str::parse | "max" => u8::MAX;
        name ::= NAME => String::from | "'" copy;
        copy ::= NAME;
        maybe ::= NAME => Some | "_" => None;
        none ::= () => Vec::<Expr>::new;
    }
}

fn one(text: &str) -> Expr {
    g::eval(text).unwrap().0.remove(0)
}

#[test]
fn arguments_go_through_into() {
    use Expr::*;
    assert_eq!(one("1 + max"), Add(Box::new(Number(1)), Box::new(Number(255))));
    assert_eq!(one("? X"), Named(Some("X".into())));
    assert_eq!(one("'F()"), Call("F".into(), vec![]));
}

#[test]
fn a_generic_function_gets_its_argument_as_it_is() {
    assert_eq!(one("F()"), Expr::Call("F".into(), vec![]));
    assert_eq!(one("F[nil]"), Expr::Call("F".into(), vec![Expr::Nil]));
}

#[test]
fn a_path_may_be_a_value_take_the_state_or_the_span_and_fail() {
    use Expr::*;
    assert_eq!(one("? _"), Named(None));
    assert_eq!(one(" - here"), Negated(Box::new(Here(Span::new(3, 7))), Span::new(1, 7)));
    assert_eq!(g::eval_with(&mut 5, "count; count"), Ok(Program(vec![Number(6), Number(7)])));
    assert!(g::eval("1 + 300").unwrap_err().to_string().starts_with("1:5: number too large"));
}

mod imported {
    pub fn add(a: u32, b: u32) -> u32 {
        a + b
    }

    pub fn digit(scale: &u32, text: &str) -> u32 {
        scale * text.parse::<u32>().unwrap()
    }
}

#[naur::grammar]
mod only_imported {
    use super::imported::*;

    rules! {
        %state &u32;
        %type sum, term: u32;
        sum ::= sum "+" term => add | term;
        term ::= r"[0-9]" => digit;
    }
}

#[test]
fn with_types_every_action_may_be_imported() {
    assert_eq!(only_imported::eval_with(&10, "1+2"), Ok(30));
    assert_eq!(only_imported::eval("1+2"), Ok(0));
}
