pub enum Expr {
    Add(Box<Expr>, Box<Expr>),
    Number(u8),
    Name(u32),
}

#[naur::grammar]
mod in_rust {
    use super::Expr;

    rules! {
        %left "+" "-";
        %type e: Expr;

        e ::= e "+" e      => Expr::Plus
            | e "-" e      => Expr::Number
            | n:r"[0-9]+"  => { Expr::Number(n) }
            | "(" a:e ")"  => { b }
            | r"[a-z]"     => Expr::Name;
    }
}

#[naur::grammar]
mod without_type {
    rules! {
        e ::= "1" => { 1 };
    }
}

#[naur::grammar]
mod declarations {
    rules! {
        %token N ::= "1";
        %type N, exp: u8;
        %state u8;
        %state u16;
        expr ::= N;
    }
}

#[naur::grammar]
mod not_a_type {
    rules! {
        %type e: Vec<u8> u8;
        e ::= "1" => { Vec::new() };
    }
}

#[naur::grammar(source = "%type e: u8;\ne ::= 'a' => { 1 }\n    | 'b' => { true };")]
mod in_a_string {}

fn main() {}
