// The syntax tree that both parsers of the small language build.
#![allow(dead_code)]

pub type Block = Vec<Statement>;

#[derive(Debug)]
pub enum Item {
    Function(String, Vec<Typed>, Option<Type>, Block),
    Record(String, Vec<Typed>),
    Constant(Typed, Expr),
}

pub type Typed = (String, Type);

#[derive(Debug)]
pub enum Type {
    Named(String),
    List(Box<Type>),
    Function(Vec<Type>, Box<Type>),
}

#[derive(Debug)]
pub enum Statement {
    Let(String, Option<Type>, Expr),
    Assign(Expr, Expr),
    Expr(Expr),
    Return(Option<Expr>),
    If(Expr, Block, Option<Block>),
    While(Expr, Block),
    For(String, Expr, Block),
    Break,
    Continue,
}

#[derive(Debug)]
pub enum Expr {
    Number(f64),
    Text(String),
    Truth(bool),
    Name(String),
    List(Vec<Expr>),
    Function(Vec<Typed>, Block),
    Unary(String, Box<Expr>),
    Binary(Box<Expr>, String, Box<Expr>),
    Call(Box<Expr>, Vec<Expr>),
    Index(Box<Expr>, Box<Expr>),
    Field(Box<Expr>, String),
}
