use naur::{Error, ErrorAt, ErrorKind, Span, TokenKind};

#[naur::grammar]
mod plain {
    rules! {
        %extern WORD "a word", END;
        s ::= (WORD END)*;
    }
}

use plain::token::{END, WORD};

fn at(start: usize, end: usize) -> Span {
    Span::new(start, end)
}

#[test]
fn tokens_of_no_stated_type_are_pairs() {
    assert!(plain::parse_tokens("", []).is_ok());
    assert!(plain::parse_tokens("", std::iter::empty()).is_ok());
    assert!(plain::parse_tokens("a", [(WORD, (0..1).into()), (END, Default::default())]).is_err());
}

#[test]
fn an_error_of_the_lexer_ends_the_parse() {
    let text = "a\n  ?!";
    let tokens = |last| [Ok((WORD, at(0, 1))), Ok((END, at(1, 1))), Err(last)];
    let error = plain::try_parse_tokens(text, tokens(naur::ActionError::from(std::fmt::Error)))
        .unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::InvalidToken, at(4, 5)));
    assert!(error.downcast_ref::<std::fmt::Error>().is_some());
    let error =
        plain::try_parse_tokens(text, tokens(ErrorAt::new(5..6, "bang").into())).unwrap_err();
    assert_eq!(error.to_string(), "2:4: bang");
    let error = plain::try_parse_tokens(text, [(Ok(WORD), 0..1), (Err("what"), 4..6)]).unwrap_err();
    assert_eq!((error.to_string(), error.span()), ("2:3: what".into(), at(4, 6)));
}

#[test]
fn an_earlier_syntax_error_comes_first() {
    let error = plain::try_parse_tokens("a?", [Ok((END, at(0, 1))), Err("what")]).unwrap_err();
    assert_eq!(error.to_string(), r#"1:1: expected a word or end of input, found "a""#);
}

#[test]
fn recovery_reports_every_error_of_a_lexer_that_never_stops() {
    let tokens = std::iter::repeat(Err::<(TokenKind, Span), _>("what"));
    let recovered = plain::parse_tokens_recovering("a b", tokens);
    assert_eq!(
        Vec::from_iter(recovered.errors.iter().map(ToString::to_string)),
        ["1:1: what", "1:3: what"]
    );
    assert!(recovered.tree.is_some());
}

#[test]
fn recovery_goes_on_after_errors_that_overlap() {
    let error = |start, end| Err(ErrorAt::new(at(start, end), "what"));
    let tokens = [error(0, 2), error(1, 2), Ok((WORD, at(3, 4))), Ok((END, at(4, 5))), error(5, 6)];
    let recovered = plain::parse_tokens_recovering("?? a;?", tokens);
    assert_eq!(Vec::from_iter(recovered.errors.iter().map(Error::span)), [at(0, 2), at(5, 6)]);
}

#[test]
fn an_empty_token_of_the_lexer_is_not_missing() {
    let tokens = [(WORD, at(0, 1)), (END, at(1, 1)), (WORD, at(2, 3))];
    let recovered = plain::parse_tokens_recovering("a b", tokens);
    let tree = recovered.tree.unwrap();
    let ends = tree.root().group().map(|group| group.end().is_missing());
    assert_eq!((Vec::from_iter(ends), recovered.errors.len()), (vec![false, true], 1));
}

under_every_engine! {
    {
        rules! {
            %extern NUMBER "a number": u8, NAME: &'i str, OTHER: Box<u8>;
            %type item: String;
            %recover item => { "?".into() };
            %leaf hidden;

            s ::= list<item, ",">;
            item ::= "#" n:spanned<NUMBER> => { format!("{}@{}", n.0, n.1.start) }
                   | "!" it:(NUMBER | NAME) => { format!("{it:?}") }
                   | "~" "~" "~" OTHER => { "other".into() }
                   | hidden;
            hidden ::= "(" NUMBER* ")";
        }
    }
    {
        fn tokens(text: &str) -> impl Iterator<Item = (parser::TokenValue<'_>, std::ops::Range<usize>)> {
            use parser::{TokenValue, token};
            text.bytes().enumerate().map(move |(at, byte)| {
                let token = match byte {
                    b'0'..=b'9' => TokenValue::Number(byte - b'0'),
                    b'#' => token::HASH.into(),
                    b'!' => token::BANG.into(),
                    b',' => token::COMMA.into(),
                    b'(' => token::LEFT_PAREN.into(),
                    b')' => token::RIGHT_PAREN.into(),
                    b'_' => token::NUMBER.into(),
                    b'^' => TokenValue::Other(Box::new(0)),
                    _ => TokenValue::Name(&text[at..=at]),
                };
                (token, at..at + 1)
            })
        }

        #[test]
        fn tokens_carry_values() {
            let text = "(12),#3,!a,!4";
            assert_eq!(parser::eval_tokens(text, tokens(text)).unwrap(), ["(12)", "3@6", "Second(\"a\")", "First(4)"]);
            assert!(parser::parse_tokens(text, tokens(text)).is_ok());
            assert!(parser::eval("#3").is_err());
        }

        #[test]
        fn a_token_without_its_value_is_an_error() {
            let error = parser::eval_tokens("#_", tokens("#_")).unwrap_err();
            assert!(error.to_string().starts_with("1:2: the lexer gave a number without its value"));
        }

        #[test]
        fn recovery_keeps_each_value_with_its_token() {
            let text = "#1,#2^,#3,#4,#5,#";
            let evaluated = parser::eval_tokens_recovering(text, tokens(text));
            assert_eq!(evaluated.value.unwrap(), ["1@1", "2@4", "3@8", "4@11", "5@14", "?"]);
            assert_eq!(evaluated.errors.len(), 2);
        }
    }
}
