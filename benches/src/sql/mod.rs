//! A subset of SQL: names, and many keywords in any case.

mod input;
pub mod lexer;

use crate::contest::{Contest, Input, Row};
use crate::tokens::lexers;
use logos::Logos;

lalrpop_util::lalrpop_mod!(with_lalrpop, "/sql.rs");

#[naur::grammar(file = "grammars/sql.naur")]
mod code {}
#[naur::grammar(file = "grammars/sql.naur", engine = "lr", style = "code")]
mod lr {}
#[naur::grammar(file = "grammars/sql.naur", style = "tables")]
mod tables {}
#[naur::grammar(file = "grammars/sql.naur", contextual = true)]
mod contextual {}
#[naur::grammar(file = "grammars/sql.naur", contextual = true, engine = "lr", style = "code")]
mod contextual_lr {}

pub fn contest() -> Contest {
    let parsers = [
        contestant!("naur validate", |text| code::validate(text).ok()),
        contestant!("naur lr", |text| lr::validate(text).ok()),
        contestant!("naur tables", |text| tables::validate(text).ok()),
        contestant!("naur contextual", |text| contextual::validate(text).ok()),
        contestant!("naur contextual lr", |text| contextual_lr::validate(text).ok()),
        contestant!("naur parse", |text| code::parse(text).ok(), |tree| tree.sexpr()),
        contestant!("naur contextual parse", |text| contextual::parse(text).ok(), |tree| tree
            .sexpr()),
        contestant!("lalrpop", lalrpop),
    ];
    Contest {
        inputs: vec![Input::generated("sql", input::script)],
        damage: "?",
        contestants: lexers!(code::tokens, lexer::Kind).into_iter().chain(parsers).collect(),
        rows: vec![
            Row::new("SQL tokens", "naur tokens", &["logos"]),
            Row::new("SQL validate", "naur validate", &["lalrpop"]),
            Row::new("SQL validate, LR", "naur lr", &["lalrpop"]),
            Row::new("SQL validate, tables", "naur tables", &["lalrpop"]),
            Row::new("SQL validate, contextual", "naur contextual", &["naur validate"]),
            Row::new("SQL parse, contextual", "naur contextual parse", &["naur parse"]),
            Row::new("SQL validate, contextual, LR", "naur contextual lr", &["naur lr"]),
        ],
    }
}

fn lalrpop(text: &str) -> Option<()> {
    let tokens = lexer::Kind::lexer(text).spanned();
    let tokens = tokens.map(|(token, span)| Ok((span.start, token?, span.end)));
    with_lalrpop::ScriptParser::new().parse(tokens).ok()
}
