//! The scripting language of `examples/script`: building an AST with spans.

#[allow(dead_code, reason = "only the example's interpreter reads the fields")]
#[path = "../../../examples/script/ast.rs"]
pub mod ast;
mod input;
pub mod lexer;

use crate::contest::{Contest, Input, Row};
use logos::Logos;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all)]
    with_lalrpop,
    "/script.rs"
);

#[naur::grammar(file = "../examples/script/script.naur")]
mod with_naur {}

pub fn contest() -> Contest {
    Contest {
        inputs: vec![Input::generated("script", input::script)],
        damage: "?",
        contestants: vec![
            contestant!("naur eval", |text| with_naur::eval(text).ok()),
            contestant!("naur eval_recovering", recovering),
            contestant!("lalrpop", lalrpop),
        ],
        rows: vec![
            Row::new("script AST", "naur eval", &["lalrpop"]),
            Row::new("script AST, recovering", "naur eval_recovering", &["lalrpop"]),
        ],
    }
}

fn recovering(text: &str) -> Option<ast::Block<'_>> {
    let evaluated = with_naur::eval_recovering(text);
    evaluated.value.filter(|_| evaluated.errors.is_empty())
}

fn lalrpop(text: &str) -> Option<ast::Block<'_>> {
    let tokens = lexer::Token::lexer(text).spanned();
    let tokens = tokens.map(|(token, span)| Ok((span.start, token?, span.end)));
    let mut errors = Vec::new();
    with_lalrpop::ProgramParser::new().parse(&mut errors, tokens).ok().filter(|_| errors.is_empty())
}
