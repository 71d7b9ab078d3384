//! `parse_prefix` and `expected_at`, against what `validate` says of the beginnings of a text.

use crate::support::coverage::Coverage;
use crate::support::{random, seeds};
use crate::{ENGINES, compile_model, parsers};
use naur_generator::Parser;
use naur_runtime::ErrorKind;

/// The start of the text, and the end of each token before the first invalid one.
fn token_ends(parser: &Parser, text: &str) -> Vec<usize> {
    let tokens = parser.tokens(text).map_while(Result::ok);
    [0].into_iter().chain(tokens.map(|token| token.span().end)).collect()
}

#[test]
fn the_prefix_is_the_longest_valid_one() {
    let mut proper = Coverage::new("texts with a valid proper prefix", 0.2);
    for (seed, mut rng) in seeds(200) {
        let model = random::grammar(&mut rng);
        let engine = ENGINES[rng.usize(..ENGINES.len())];
        let Some(parser) = compile_model(&model, engine, 2) else { continue };
        let is_exact = parser.tokens(" ").next().is_some();
        for text in random::texts(&model, 6, &mut rng) {
            let case = format!("seed {seed}, {engine} on {text:?}:\n{}", model.source());
            let ends = match parser.parse_prefix(&text) {
                // In an exact grammar, it may end inside a literal.
                _ if is_exact => {
                    (0..=text.len()).filter(|&end| text.is_char_boundary(end)).collect()
                }
                Ok((_, end)) => [token_ends(&parser, &text), vec![end]].concat(),
                Err(_) => token_ends(&parser, &text),
            };
            let trees =
                ends.into_iter().filter_map(|end| Some((parser.parse(&text[..end]).ok()?, end)));
            let wanted = trees.max_by_key(|&(_, end)| end).map(|(tree, end)| (tree.sexpr(), end));
            proper.record(seed, wanted.as_ref().is_some_and(|&(_, end)| end < text.len()));
            let got = parser.parse_prefix(&text).map(|(tree, end)| (tree.sexpr(), end));
            assert_eq!(got, wanted.ok_or_else(|| parser.validate(&text).unwrap_err()), "{case}");
        }
    }
    proper.assert_floor();
}

#[test]
fn an_exact_prefix_may_end_inside_a_literal() {
    for parser in parsers("g.naur", r#"s ::= "a" | "ab" "c";"#) {
        assert_eq!(parser.parse_prefix("abd").unwrap().1, 1);
    }
}

#[test]
fn the_expected_kinds_are_those_of_an_error_there() {
    let mut compared = Coverage::new("places that have no error before them", 0.4);
    for (seed, mut rng) in seeds(150) {
        let model = random::grammar(&mut rng);
        let engine = ENGINES[rng.usize(..ENGINES.len())];
        let Some(parser) = compile_model(&model, engine, 2) else { continue };
        for text in random::texts(&model, 4, &mut rng) {
            for end in token_ends(&parser, &text) {
                let kinds = parser.expected_at(&text, end);
                let error = parser.validate(&format!("{}§", &text[..end])).unwrap_err();
                let is_there = error.kind() == ErrorKind::InvalidToken && error.span().start == end;
                compared.record(seed, is_there);
                let case = format!("seed {seed} at {end} of {text:?}:\n{}", model.source());
                assert!(!is_there || kinds == error.expected_kinds(), "{case}");
            }
        }
    }
    compared.assert_floor();
}

#[test]
fn the_expected_kinds_follow_earlier_errors() {
    let rules = r#"%skip " "; %token NAME ::= r"\p{L}+";
        block ::= "{" (e ";")* "}"; e ::= e "." NAME | e "(" e? ")" | NAME;"#;
    for steering in ["", "%contextual;"] {
        for parser in parsers("g.naur", &format!("{rules} {steering}")) {
            let names = |text: &str, offset| {
                let kinds = parser.expected_at(text, offset).into_iter();
                kinds.map(|kind| parser.token_name(kind).unwrap()).collect::<Vec<_>>().join(" ")
            };
            for (text, wanted) in [
                ("|", r#""{""#),
                ("{ a.|b; }", "NAME"),
                ("{ a.b|c; }", "NAME"),
                ("{ a b; ) ; c.| } }", "NAME"),
                ("{ a.; f(|", r#"NAME ")""#),
                ("{ f( ? ? ? ? ? ? |", r#"NAME ")""#),
                ("{ f(a ? |) ) )", r#""." "(" ")""#),
                ("{ }|", ""),
            ] {
                let offset = text.find('|').unwrap();
                assert_eq!(names(&text.replace('|', ""), offset), wanted, "{text} {steering}");
            }
            assert_eq!(names("{ a.é", 5), "NAME");
            assert_eq!(names("{ a.", usize::MAX), "NAME");
        }
    }
}
