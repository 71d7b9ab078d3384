//! The syntax tree. It borrows names and strings from the text.

use naur::Span;

pub type Block<'i> = Vec<Statement<'i>>;

#[derive(Clone, Copy, Debug, Hash, PartialEq)]
pub struct Name<'i>(pub &'i str, pub Span);

#[derive(Debug, Hash, PartialEq)]
pub enum Statement<'i> {
    Let(Name<'i>, Expr<'i>, Span),
    Assign(Name<'i>, Expr<'i>, Span),
    Function(Name<'i>, Vec<Name<'i>>, Block<'i>, Span),
    If(Expr<'i>, Block<'i>, Option<Block<'i>>, Span),
    While(Expr<'i>, Block<'i>, Span),
    Return(Expr<'i>, Span),
    Expr(Expr<'i>, Span),
    /// A statement with an error in it.
    Broken(Span),
}

#[derive(Debug, Hash, PartialEq)]
pub enum Expr<'i> {
    Binary(Box<Self>, Operator, Box<Self>, Span),
    Negate(Box<Self>, Span),
    Not(Box<Self>, Span),
    Call(Box<Self>, Vec<Self>, Span),
    Index(Box<Self>, Box<Self>, Span),
    List(Vec<Self>, Span),
    Variable(Name<'i>),
    Truth(bool, Span),
    Number(i64, Span),
    Text(&'i str, Span),
    /// An expression with an error in it.
    Broken(Span),
}

#[derive(Clone, Copy, Debug, Hash, PartialEq)]
pub enum Operator {
    Or,
    And,
    Equal,
    Unequal,
    Less,
    Greater,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
}

/// The path `Expr::Binary` in the grammar converts the operator's text with this.
impl From<&str> for Operator {
    fn from(text: &str) -> Self {
        match text {
            "or" => Self::Or,
            "and" => Self::And,
            "==" => Self::Equal,
            "!=" => Self::Unequal,
            "<" => Self::Less,
            ">" => Self::Greater,
            "+" => Self::Add,
            "-" => Self::Subtract,
            "*" => Self::Multiply,
            "/" => Self::Divide,
            "%" => Self::Remainder,
            _ => unreachable!("the grammar has no operator `{text}`"),
        }
    }
}
