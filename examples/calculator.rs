//! A calculator: `cargo run --example calculator -- "2 * (3 + 4)"`.

use std::process::ExitCode;

#[naur::grammar]
mod calc {
    rules! {
        %skip r"\s+";
        %token NUMBER ::= r"[0-9]+(\.[0-9]+)?";
        %left "+" "-";
        %left "*" "/";
        %right NEG;
        %type expr: f64;

        expr ::= a:expr "+" b:expr      => { a + b }
               | a:expr "-" b:expr      => { a - b }
               | a:expr "*" b:expr      => { a * b }
               | expr "/" expr          => divide
               | "-" a:expr %prec NEG   => { -a }
               | "(" expr ")"
               | n:NUMBER               => { n.parse()? };
    }

    fn divide(a: f64, b: f64) -> Result<f64, &'static str> {
        if b == 0.0 { Err("division by zero") } else { Ok(a / b) }
    }
}

fn main() -> ExitCode {
    let text = Vec::from_iter(std::env::args().skip(1)).join(" ");
    match calc::eval(&text) {
        Ok(value) => println!("{value}"),
        Err(error) => {
            eprintln!("{error}");
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}

#[test]
fn calculates() {
    assert_eq!(calc::eval("2 * (3 + 4) - -1").unwrap(), 15.0);
    assert_eq!(
        calc::eval("2 *").unwrap_err().to_string(),
        r#"1:4: expected NUMBER, "-" or "(", found end of input"#
    );
}
