//! Parsing tokens from your own lexer: here one that turns indentation into brackets. Both the lexer
//! and the parser go on after an error.

use naur::{ErrorAt, Span, TokenKind};
use outline::token::{COLON, DEDENT, INDENT, LINE};

#[naur::grammar]
mod outline {
    rules! {
        %extern LINE "a line", INDENT "a deeper line", DEDENT "the end of the block";
        %type entry: String;
        %recover entry => { "?".to_owned() };

        outline ::= entry*;
        entry ::= LINE
                | title:LINE ":" INDENT all:entry+ DEDENT => { format!("{title}({})", all.join(" ")) };
    }
}

fn tokens(text: &str) -> Vec<Result<(TokenKind, Span), ErrorAt>> {
    let (mut tokens, mut margins, mut at) = (Vec::new(), vec![0], 0);
    for line in text.split_inclusive('\n') {
        let (margin, content) = (line.len() - line.trim_start().len(), line.trim());
        let start = at + margin;
        let (here, end) = (Span::new(start, start), start + content.len());
        at += line.len();
        if content.is_empty() {
            continue;
        }
        if margins.last() < Some(&margin) {
            margins.push(margin);
            tokens.push(Ok((INDENT, here)));
        }
        while margins.pop_if(|open| *open > margin).is_some() {
            tokens.push(Ok((DEDENT, here)));
        }
        if margins.last() != Some(&margin) {
            tokens.push(Err(ErrorAt::new(here, "no line above has this margin")));
        }
        let title_end = end - usize::from(content.ends_with(':'));
        tokens.push(Ok((LINE, Span::new(start, title_end))));
        if title_end < end {
            tokens.push(Ok((COLON, Span::new(title_end, end))));
        }
    }
    tokens.extend(margins[1..].iter().map(|_| Ok((DEDENT, Span::new(at, at)))));
    tokens
}

const BROKEN: &str = "fruit\n    apple\n    pear\nbread:\n    rye\n  milk\n";

fn main() {
    let evaluated = outline::eval_tokens_recovering(BROKEN, tokens(BROKEN));
    for error in &evaluated.errors {
        println!("{}", error.render(BROKEN));
    }
    println!("{:?}", evaluated.value);
}

#[test]
fn indentation_nests() {
    let text = "a:\n  b:\n    c\nd";
    assert_eq!(outline::eval_tokens(text, tokens(text)).unwrap(), ["a(b(c))", "d"]);
}

#[test]
fn every_error_is_found_and_no_line_is_lost() {
    let evaluated = outline::eval_tokens_recovering(BROKEN, tokens(BROKEN));
    assert_eq!(
        Vec::from_iter(evaluated.errors.iter().map(ToString::to_string)),
        [
            r#"2:5: expected a line, ":" or end of input, found a deeper line"#,
            "6:3: no line above has this margin"
        ]
    );
    assert_eq!(evaluated.value.unwrap(), ["fruit(apple pear)", "bread(rye)", "milk"]);
}
