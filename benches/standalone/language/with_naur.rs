// A small language with precedence, for timing a build. `parser.lalrpop` has the same rules.
mod ast;

#[naur::grammar(style = "auto")]
mod parser {
    use crate::ast::*;

    rules! {
        %skip r"\s+";
        %skip r"//[^\n]*";
        %token NAME ::= r"[A-Za-z_][A-Za-z0-9_]*";
        %token NUMBER ::= r"[0-9]+(\.[0-9]+)?";
        %token TEXT ::= r#""([^"\\]|\\.)*""#;
        %left "||";
        %left "&&";
        %left "==" "!=" "<" "<=" ">" ">=";
        %left "+" "-";
        %left "*" "/" "%";
        %right UNARY;
        %left "(" "[" ".";

        program ::= item* => program;
        item ::= "fn" NAME "(" list<typed, ","> ")" ("->" kind)? block => function
               | "record" NAME "{" list<typed, ","> "}"                => record
               | "const" typed "=" expr ";"                            => constant;
        typed ::= NAME ":" kind => typed;
        kind ::= NAME                                   => named
               | "[" kind "]"                           => list_of
               | "fn" "(" list<kind, ","> ")" "->" kind => function_of;
        block ::= "{" statement* "}" => block;
        statement ::= "let" NAME (":" kind)? "=" expr ";" => binding
                    | expr "=" expr ";"                   => assign
                    | expr ";"                            => effect
                    | "return" expr? ";"                  => result
                    | "if" expr block ("else" block)?     => branch
                    | "while" expr block                  => repeat
                    | "for" NAME "in" expr block          => each
                    | "break" ";"                         => leave
                    | "continue" ";"                      => skip;
        expr ::= expr ("||" | "&&" | "==" | "!=" | "<" | "<=" | ">" | ">=" | "+" | "-" | "*" | "/" | "%") expr => binary
               | ("-" | "!") expr %prec UNARY        => unary
               | expr "(" list<expr, ","> ")"        => call
               | expr "[" expr "]"                   => index
               | expr "." NAME                       => field
               | "[" list<expr, ","> "]"             => items
               | "fn" "(" list<typed, ","> ")" block => closure
               | "(" expr ")"
               | ("true" | "false")                  => truth
               | NUMBER                              => number
               | TEXT                                => text
               | NAME                                => name;
    }

    fn program(items: Vec<Item>) -> Vec<Item> { items }
    fn function(name: &str, inputs: Vec<Typed>, output: Option<Type>, body: Block) -> Item { Item::Function(name.into(), inputs, output, body) }
    fn record(name: &str, fields: Vec<Typed>) -> Item { Item::Record(name.into(), fields) }
    fn constant(name: Typed, value: Expr) -> Item { Item::Constant(name, value) }
    fn typed(name: &str, kind: Type) -> Typed { (name.into(), kind) }
    fn named(name: &str) -> Type { Type::Named(name.into()) }
    fn list_of(item: Type) -> Type { Type::List(item.into()) }
    fn function_of(inputs: Vec<Type>, output: Type) -> Type { Type::Function(inputs, output.into()) }
    fn block(statements: Vec<Statement>) -> Block { statements }
    fn binding(name: &str, kind: Option<Type>, value: Expr) -> Statement { Statement::Let(name.into(), kind, value) }
    fn assign(place: Expr, value: Expr) -> Statement { Statement::Assign(place, value) }
    fn effect(value: Expr) -> Statement { Statement::Expr(value) }
    fn result(value: Option<Expr>) -> Statement { Statement::Return(value) }
    fn branch(test: Expr, yes: Block, no: Option<Block>) -> Statement { Statement::If(test, yes, no) }
    fn repeat(test: Expr, body: Block) -> Statement { Statement::While(test, body) }
    fn each(name: &str, items: Expr, body: Block) -> Statement { Statement::For(name.into(), items, body) }
    fn leave() -> Statement { Statement::Break }
    fn skip() -> Statement { Statement::Continue }
    fn binary(left: Expr, operator: &str, right: Expr) -> Expr { Expr::Binary(left.into(), operator.into(), right.into()) }
    fn unary(operator: &str, operand: Expr) -> Expr { Expr::Unary(operator.into(), operand.into()) }
    fn call(callee: Expr, arguments: Vec<Expr>) -> Expr { Expr::Call(callee.into(), arguments) }
    fn index(list: Expr, index: Expr) -> Expr { Expr::Index(list.into(), index.into()) }
    fn field(record: Expr, name: &str) -> Expr { Expr::Field(record.into(), name.into()) }
    fn items(items: Vec<Expr>) -> Expr { Expr::List(items) }
    fn closure(inputs: Vec<Typed>, body: Block) -> Expr { Expr::Function(inputs, body) }
    fn truth(text: &str) -> Expr { Expr::Truth(text == "true") }
    fn number(text: &str) -> Expr { Expr::Number(text.parse().unwrap()) }
    fn text(text: &str) -> Expr { Expr::Text(text.into()) }
    fn name(text: &str) -> Expr { Expr::Name(text.into()) }
}

fn main() {
    println!("{:?}", parser::eval(&std::env::args().collect::<Vec<_>>()[1]));
}
