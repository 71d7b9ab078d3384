use naur::{ErrorKind, Span};
use std::rc::Rc;

/// A value that counts its copies, so that a test can see that none is left on a stack.
#[derive(Debug, PartialEq)]
pub struct Value(String, Rc<()>);

const PIECES: [&str; 16] =
    ["let", "x", "=", "1", "300", "+", "-", "(", ")", ";", ",", "{", "}", "nil", "<a>", "?"];

fn expression(random: &mut fastrand::Rng, depth: u8, words: &mut Vec<&'static str>) {
    match random.u8(..if depth == 0 { 4 } else { 7 }) {
        0 => words.push(if random.u8(..8) == 0 { "300" } else { "1" }),
        1 => words.push("x"),
        2 => words.push("nil"),
        3 => words.extend(["<", "x", ">"]),
        4 | 5 => {
            expression(random, depth - 1, words);
            words.push(if random.bool() { "+" } else { "-" });
            expression(random, depth - 1, words);
        }
        _ => {
            words.push("(");
            expression(random, depth - 1, words);
            words.push(")");
        }
    }
}

fn statements(random: &mut fastrand::Rng, depth: u8, words: &mut Vec<&'static str>) {
    for _ in 0..random.u8(..4) {
        if depth > 0 && random.u8(..4) == 0 {
            words.push("{");
            statements(random, depth - 1, words);
            words.push("}");
        } else {
            words.extend(["let", "x", "="]);
            expression(random, 2, words);
            words.push(";");
        }
    }
}

/// A valid text, with this many tokens deleted, inserted or replaced.
fn sample(seed: u64, damage: u8) -> String {
    let (mut random, mut words) = (fastrand::Rng::with_seed(seed), Vec::new());
    statements(&mut random, 2, &mut words);
    for _ in 0..damage {
        let start = random.usize(..=words.len());
        let end = (start + random.usize(..2)).min(words.len());
        let piece = random.bool().then(|| PIECES[random.usize(..PIECES.len())]);
        words.splice(start..end, piece);
    }
    words.join(" ")
}

under_every_engine! {
    {
        use super::Value;

        rules! {
            %skip r"\s+";
            %token NAME ::= r"[a-z]+";
            %token NUMBER ::= r"[0-9]+";
            %left "+" "-";
            %leaf tag;
            %state std::rc::Rc<()>;
            %type statement, e, name: Value;
            %type mark: usize;
            %recover statement => { Value("statement?".into(), state.clone()) };
            %recover e => { Value(format!("e?{:?}", span.range()), state.clone()) };

            program ::= statement*;
            statement ::= "let" n:name "=" e:e m:mark ";" => { Value(format!("{}={}@{m}", n.0, e.0), e.1) }
                        | "{" all:statement* "}"          => { Value(format!("{:?}", Vec::from_iter(all.iter().map(|it| &it.0))), state.clone()) };
            mark ::= () => { span.start };
            e ::= a:e op:("+" | "-") b:spanned<e> => { assert!(op == "+" || op == "-"); Value(format!("({}{op}{})", a.0, b.0.0), a.1) }
                | "(" e ")"
                | name
                | t:tag                           => { assert!(t.starts_with('<') && t.ends_with('>')); Value(t.into(), state.clone()) }
                | "nil"                           => { Value("nil".into(), state.clone()) }
                | n:NUMBER                        => { Value(n.parse::<u8>()?.to_string(), state.clone()) };
            name ::= n:NAME => { assert!(!n.is_empty()); Value(n.into(), state.clone()) };
            tag ::= "<" name ">";
        }
    }
    {
        fn values(text: &str) -> (String, usize) {
            let evaluated = parser::eval_recovering(text);
            let values = evaluated.value.unwrap().into_iter().map(|value| value.0);
            (Vec::from_iter(values).join(" "), evaluated.errors.len())
        }

        #[test]
        fn the_nearest_recover_serves() {
            assert_eq!(values("let x = 1 + ;"), ("x=(1+e?11..11)@12".into(), 1));
            assert_eq!(values("let x = 300 + 1; let = 2;"), ("x=(e?8..11+1)@15 statement?".into(), 2));
            assert_eq!(values("let x = < > ;"), ("x=e?8..11@12".into(), 1));
        }

        #[test]
        fn a_made_up_literal_needs_no_recover() {
            assert_eq!(values("let x 1;"), ("x=1@7".into(), 1));
        }

        #[test]
        fn valid_text_has_the_value_of_eval() {
            let mut failures = 0;
            for seed in 0..300 {
                let text = sample(seed, 0);
                let evaluated = parser::eval_recovering(&text);
                match parser::eval(&text) {
                    Ok(value) => assert_eq!((evaluated.value, evaluated.errors), (Some(value), vec![]), "{text}"),
                    Err(error) => {
                        assert_eq!(evaluated.errors[0], error, "{text}");
                        failures += 1;
                    }
                }
            }
            assert!((10..150).contains(&failures), "{failures}");
        }

        #[test]
        fn damaged_text_has_the_errors_of_parse_recovering() {
            let mut broken = 0;
            for seed in 0..300 {
                let text = sample(seed, 1 + seed as u8 % 4);
                let mut state = Rc::new(());
                let mut evaluated = parser::eval_recovering_with(&mut state, &text);
                assert!(evaluated.errors.is_sorted_by_key(|error| error.span().start), "{text}");
                evaluated.errors.retain(|error| error.kind() != ErrorKind::Action);
                assert_eq!(evaluated.errors, parser::parse_recovering(&text).errors, "{text}");
                assert_eq!(Rc::strong_count(&state), 1 + evaluated.value.as_ref().unwrap().len(), "{text}");
                broken += usize::from(!evaluated.errors.is_empty());

                // The same tokens from the user give the same, unless naur's lexer stops among them.
                if parser::tokens(&text).all(|token| token.is_ok()) {
                    assert_eq!(parser::eval_tokens_recovering(&text, parser::tokens(&text)).value, evaluated.value, "{text}");
                }
            }
            assert!(broken > 200, "{broken}");
        }
    }
}

#[naur::grammar]
mod counting {
    rules! {
        %skip r"\s+";
        %state usize;
        %type n: u8;
        s ::= (n ";")*;
        n ::= text:r"[0-9]+" => { *state += 1; text.parse()? };
    }
}

#[test]
fn without_a_recover_there_is_no_value_but_every_error() {
    let mut calls = 0;
    let evaluated = counting::eval_recovering_with(&mut calls, "300; 1;\n2 400;");
    let places =
        Vec::from_iter(evaluated.errors.iter().map(|it| (it.line(), it.column(), it.kind())));
    assert_eq!(
        places,
        [(1, 1, ErrorKind::Action), (2, 3, ErrorKind::UnexpectedToken), (2, 3, ErrorKind::Action)]
    );
    assert_eq!((evaluated.value, calls), (None, 4));
}

#[test]
fn many_failing_actions_each_get_their_line() {
    let errors = counting::eval_recovering(&"300;\n".repeat(100_000)).errors;
    assert!(errors.iter().map(naur::Error::line).eq(1..=100_000));
}

#[test]
fn a_recover_that_fails_hands_the_fault_on() {
    #[naur::grammar]
    mod g {
        rules! {
            %type s, n: Option<u8>;
            %recover n => { Err("no")? };
            %recover s => None;
            s ::= "=" n;
            n ::= text:r"[0-9]+" => { Some(text.parse()?) };
        }
    }
    let evaluated = g::eval_recovering("=");
    assert_eq!((evaluated.value, evaluated.errors.len()), (Some(None), 2));
}

#[test]
fn an_implementation_of_the_trait_recovers_too() {
    struct Lengths;

    impl words::Actions<'_> for Lengths {
        type S = Vec<usize>;
        type Word = usize;

        fn s(&mut self, all: Vec<usize>, _: Span) -> Result<Vec<usize>, naur::ActionError> {
            Ok(all)
        }

        fn word(&mut self, text: &str, _: Span) -> Result<usize, naur::ActionError> {
            Ok(text.len())
        }

        fn recover_word(&mut self, _: Span) -> Result<Option<usize>, naur::ActionError> {
            Ok(Some(0))
        }
    }

    #[naur::grammar]
    mod words {
        rules! {
            %recover word => zero;
            s ::= list<word, ",">;
            word ::= r"[a-z]+";
        }
    }
    assert_eq!(words::parse_recovering_with(&mut Lengths, "ab,c,").value, Some(vec![2, 1, 0]));
}

#[naur::grammar]
mod operators {
    rules! {
        %skip " ";
        %type s: String;
        s ::= "1" op:op "2" test:("not" "in" | "is" "not") "3" => { format!("{op} {test}") };
        op ::= "+" | "-";
    }
}

#[test]
fn made_up_literals_are_spelled_in_a_value_that_is_a_text() {
    assert_eq!(operators::eval_recovering("1 2 is  not 3").value.unwrap(), "+ is  not");
    assert_eq!(operators::eval_recovering("1 - 2 3").value.unwrap(), "- not in");
}
