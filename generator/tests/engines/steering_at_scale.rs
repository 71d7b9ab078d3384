//! Steered lexers with many tokens, deep nesting and long texts. A quadratic one would not finish.

use crate::recovery::printed_back;
use crate::support::steered::samples::{self, CONTESTED, LongText, Sample};
use crate::{compile, has_engine, parsers};
use naur_generator::{Engine, Parser};

fn check(sample: &Sample) -> Vec<Parser> {
    let parsers = parsers("g.naur", &sample.source);
    assert!(has_engine(&parsers, Engine::Lr), "{}", sample.name);
    for (text, is_valid) in &sample.texts {
        for parser in &parsers {
            let case = format!("{}, {}", sample.name, parser.engine());
            assert_eq!(parser.validate(text).is_ok(), *is_valid, "{case}");
        }
    }
    let (valid, _) = sample.texts.iter().find(|(_, is_valid)| *is_valid).unwrap();
    let tokens = parsers[0].tokens(valid).map(|token| token.unwrap().text());
    assert!(String::from_iter(tokens) == *valid, "{}", sample.name);
    parsers
}

#[test]
fn more_contested_tokens_than_bits() {
    let sample = samples::many_contested_tokens();
    let parsers = check(&sample);
    assert!(has_engine(&parsers, Engine::Ll));
    for parser in parsers {
        let tree = parser.parse(&sample.texts[0].0).unwrap();
        let names = tree.root().children().map(|item| item.children().nth(2).unwrap().name());
        assert!(names.eq((1..=CONTESTED).map(|count| format!("X{count}"))), "{}", parser.engine());
    }
}

#[test]
fn deep_nesting() {
    assert!(has_engine(&check(&samples::deep_nesting()), Engine::Ll));
}

/// The error is at the end, so the engine reads the whole text, and so does the search for the error.
#[test]
fn long_texts() {
    for LongText { name, source, text } in samples::long_texts() {
        let parser = compile("g.naur", source, Engine::Glr, 1).unwrap();
        let error = parser.validate(&format!("{text}?")).unwrap_err();
        assert_eq!(error.span().start, text.len(), "{name}");
    }
}

#[test]
fn an_answer_from_deep_in_the_stack_goes_with_that_stack() {
    let source = r#"%contextual; %token TWO ::= r"aa";
        s ::= ("(" r TWO "!" | "[" r ";")*; r ::= ("a" | "b") r | ();"#;
    let text = format!("[{0}aa;({0}aa![{0}aa;", "b".repeat(60));
    for parser in parsers("g.naur", source) {
        assert!(parser.validate(&text).is_ok(), "{}", parser.engine());
        let twos = parser.tokens(&text).filter(|token| token.as_ref().unwrap().name() == "TWO");
        assert_eq!(twos.count(), 1);
    }
}

fn count_errors(source: &str, text: &str) -> usize {
    let parser = compile("g.naur", source, Engine::Auto, 1).unwrap();
    let recovered = parser.parse_recovering(text);
    assert!(printed_back(&recovered.tree.unwrap()) == text);
    recovered.errors.len()
}

#[test]
fn recovery_past_a_token_that_only_the_bottom_of_the_stack_rules_out() {
    let source = r#"%contextual; %token TWO ::= r"aa"; s ::= "(" r TWO | "[" r; r ::= "a" r | ();"#;
    assert_eq!(count_errors(source, &format!("[{0}?{0}", "a".repeat(50_000))), 1);
}

#[test]
fn recovery_from_many_errors_beside_a_token_that_matches_anything() {
    let source =
        r#"%contextual; %token REST ::= r"[^#]+"; s ::= ("a" "=" "b" ";")* ("!" REST "!")?;"#;
    assert_eq!(count_errors(source, &"a=b;a=b;a=b;a=b;a=;#".repeat(5000)), 5000);
}

#[test]
fn recovery_from_many_errors_under_many_modes() {
    let source = r#"%contextual; %token OPEN ::= "(" => push(main); %token CLOSE ::= ")" => pop;
        s ::= OPEN s CLOSE | ("a" "=" "b" ";")*;"#;
    let text = ["(".repeat(40_000), "a=b;a=;".repeat(3000), ")".repeat(40_000)].concat();
    assert_eq!(count_errors(source, &text), 3000);
}
