//! The value of one long expression.

mod input;
pub mod lexer;
mod pratt;
mod with_naur;

use crate::contest::{Contest, Input, Row};
use crate::tokens::lexers;
use logos::Logos;
use with_naur::{code, forking, glr, lr, tables};

lalrpop_util::lalrpop_mod!(with_lalrpop, "/arithmetic.rs");

pub fn contest() -> Contest {
    let parsers = [
        contestant!("naur eval", |text| code::eval(text).ok(), finite_bits),
        contestant!("naur lr", |text| lr::eval(text).ok(), finite_bits),
        contestant!("naur glr", |text| glr::eval(text).ok(), finite_bits),
        contestant!("naur forking", |text| forking::eval(text).ok(), finite_bits),
        contestant!("naur tables", |text| tables::eval(text).ok(), finite_bits),
        contestant!("Pratt", pratt::eval, finite_bits),
        contestant!("lalrpop", lalrpop, finite_bits),
    ];
    Contest {
        inputs: vec![Input::generated("arithmetic", input::expression)],
        damage: "?",
        contestants: lexers!(code::tokens, lexer::Kind).into_iter().chain(parsers).collect(),
        rows: vec![
            Row::new("arithmetic tokens", "naur tokens", &["logos"]),
            Row::new("arithmetic eval", "naur eval", &["Pratt"]),
            Row::new("arithmetic eval, LR", "naur lr", &["lalrpop"]),
            Row::new("arithmetic eval, tables", "naur tables", &["lalrpop"]),
            Row::new("arithmetic eval, GLR", "naur glr", &["naur lr"]),
            Row::new("arithmetic eval, GLR, forking", "naur forking", &["naur lr"]),
        ],
    }
}

fn finite_bits(value: f64) -> u64 {
    assert!(value.is_finite(), "{value} would hide a difference between the parsers");
    value.to_bits()
}

fn lalrpop(text: &str) -> Option<f64> {
    let tokens = lexer::Token::lexer(text).spanned();
    let tokens = tokens.map(|(token, span)| Ok((span.start, token?, span.end)));
    with_lalrpop::SumParser::new().parse(tokens).ok()
}
