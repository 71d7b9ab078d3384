//! JSON, as RFC 8259 has it.

mod descent;
#[cfg(corpus)]
mod from_rfc;
mod inputs;
pub mod lexer;
pub mod with_naur;
mod with_pest;
mod with_winnow;

use crate::contest::{Contest, Contestant, Input, Row};
use crate::tokens::lexers;
use logos::Logos;
use with_naur::{code, contextual, forking, glr, lr, tables};

lalrpop_util::lalrpop_mod!(with_lalrpop, "/json.rs");

/// Strings and numbers stay as they are written, so the time is the parser's and not a decoder's.
#[derive(Debug, Hash)]
pub enum Json<'i> {
    Null,
    Bool(bool),
    Number(&'i str),
    String(&'i str),
    Array(Vec<Json<'i>>),
    Object(Vec<(&'i str, Json<'i>)>),
}

pub fn contest() -> Contest {
    Contest {
        inputs: vec![
            Input::generated("numbers", inputs::numbers),
            Input::generated("strings", inputs::strings),
            Input::generated("indentation", inputs::indentation),
        ],
        damage: "?",
        contestants: contestants(),
        rows: vec![
            Row::new("JSON tokens", "naur tokens", &["logos"]),
            Row::new("JSON validate", "naur validate", &["serde_json"]),
            Row::new("JSON parse", "naur parse", &["winnow"]),
            Row::new("JSON parse", "naur parse", &["pest"]),
            Row::new("JSON eval", "naur eval", &["winnow", "descent"]),
            Row::new("JSON eval", "naur eval", &["lalrpop"]),
            Row::new("JSON eval, LR", "naur lr", &["lalrpop"]),
            Row::new("JSON eval, tables", "naur tables", &["lalrpop"]),
            #[cfg(corpus)]
            Row::new("JSON parse, ABNF", "naur ABNF", &["pest, RFC rules"]),
            Row::new("JSON parse, contextual", "naur contextual", &["naur parse"]),
            Row::new("JSON eval, GLR", "naur glr", &["naur lr"]),
            Row::new("JSON eval, GLR, forking", "naur forking", &["naur lr"]),
        ],
    }
}

pub fn small_contest() -> Contest {
    let generate = |_: &mut _| r#"{"id": 4711, "tags": ["new", "sale"], "ok": false}"#.into();
    Contest {
        inputs: vec![Input::generated("small", generate)],
        damage: "?",
        contestants: contestants(),
        rows: vec![Row::new("JSON eval, 50 bytes", "naur eval", &["lalrpop"])],
    }
}

fn contestants() -> Vec<Contestant> {
    let parsers = [
        contestant!("naur validate", |text| code::validate(text).ok()),
        contestant!("naur parse", |text| code::parse(text).ok(), with_naur::to_value),
        contestant!("naur contextual", |text| contextual::parse(text).ok(), with_naur::to_value),
        contestant!("naur eval", |text| code::eval(text).ok()),
        contestant!("naur lr", |text| lr::eval(text).ok()),
        contestant!("naur glr", |text| glr::eval(text).ok()),
        contestant!("naur forking", |text| forking::eval(text).ok()),
        contestant!("naur tables", |text| tables::eval(text).ok()),
        contestant!("serde_json", serde_json),
        contestant!("winnow", with_winnow::parse),
        contestant!("descent", descent::parse),
        contestant!("lalrpop", lalrpop),
        contestant!("pest", with_pest::parse, with_pest::to_value),
    ];
    #[cfg(corpus)]
    let parsers = parsers.into_iter().chain(from_rfc::contestants());
    lexers!(code::tokens, lexer::Kind).into_iter().chain(parsers).collect()
}

pub fn serde_json(text: &str) -> Option<()> {
    serde_json::from_str::<serde::de::IgnoredAny>(text).ok().map(drop)
}

fn lalrpop(text: &str) -> Option<Json<'_>> {
    let tokens = lexer::Token::lexer(text).spanned();
    let tokens = tokens.map(|(token, span)| Ok((span.start, token?, span.end)));
    with_lalrpop::ValueParser::new().parse(tokens).ok()
}
