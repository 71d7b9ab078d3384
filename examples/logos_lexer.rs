//! Parsing the tokens of a logos lexer, with the values that they carry.

use logos::Logos;
use shopping::{TokenValue, token};

#[derive(Logos)]
#[logos(skip r"\s+", error = String)]
enum Token<'i> {
    #[regex("[0-9]+", |lexer| lexer.slice().parse::<u32>().map_err(|cause| cause.to_string()))]
    Count(u32),
    #[regex("[a-z]+")]
    Word(&'i str),
    #[token(",")]
    Comma,
}

#[naur::grammar]
mod shopping {
    rules! {
        %extern COUNT "a count": u32, WORD "a word": &'i str;
        %type entry: (&'i str, u32);
        %recover entry => { ("?", 0) };

        entries ::= list<entry, ",">;
        entry ::= count:COUNT? word:WORD => { (word, count.unwrap_or(1)) };
    }
}

fn tokens(text: &str) -> impl Iterator<Item = (Result<TokenValue<'_>, String>, logos::Span)> {
    Token::lexer(text).spanned().map(|(token, span)| {
        let token = match token {
            Ok(Token::Count(count)) => Ok(TokenValue::Count(count)),
            Ok(Token::Word(word)) => Ok(TokenValue::Word(word)),
            Ok(Token::Comma) => Ok(token::COMMA.into()),
            // Where no token matches, logos gives the default of its error type.
            Err(message) if message.is_empty() => Err("this is no token".to_owned()),
            Err(message) => Err(message),
        };
        (token, span)
    })
}

fn main() -> Result<(), naur::Error> {
    let text = "12 eggs, bread, 3 pears";
    println!("{:?}", shopping::eval_tokens(text, tokens(text))?);
    Ok(())
}

#[test]
fn tokens_carry_their_values() {
    let text = "12 eggs, bread";
    assert_eq!(shopping::eval_tokens(text, tokens(text)).unwrap(), [("eggs", 12), ("bread", 1)]);
}

#[test]
fn errors_of_the_lexer_and_of_the_parser_come_together() {
    let text = "9999999999 eggs, 2 ! figs, 5";
    let evaluated = shopping::eval_tokens_recovering(text, tokens(text));
    assert_eq!(
        Vec::from_iter(evaluated.errors.iter().map(ToString::to_string)),
        [
            "1:1: number too large to fit in target type",
            "1:20: this is no token",
            "1:29: expected a word, found end of input"
        ]
    );
    assert_eq!(evaluated.value.unwrap()[1..], [("figs", 2), ("?", 0)]);
}
