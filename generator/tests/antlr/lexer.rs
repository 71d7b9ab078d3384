//! ANTLR's meanings in the lexer. The expected tokens are those that ANTLR 4.13 gives.

use crate::support::coverage::Coverage;
use crate::support::seeds;
use crate::{compile, messages, parsers};
use fastrand::Rng;
use naur_generator::Parser;

fn show_tokens(parser: &Parser, text: &str) -> String {
    let Ok(tree) = parser.parse(text) else { return "reject".to_owned() };
    let tokens = tree.root().children().map(|it| format!("{}:{}", it.name(), it.text()));
    tokens.collect::<Vec<_>>().join(" ")
}

#[track_caller]
fn check(rules: &str, cases: &[(&str, &str)]) {
    for parser in parsers(&format!("s: .*;\n{rules}")) {
        for (text, expected) in cases {
            assert_eq!(show_tokens(&parser, text), *expected, "{text:?}");
        }
    }
}

#[test]
fn the_earlier_rule_wins_a_tie_even_against_a_literal() {
    let rules = "ID: [a-z]+; IF: 'if'; WS: ' ' -> skip;";
    check(rules, &[("if iff", "ID:if ID:iff")]);
    assert!(messages(&format!("s: ID | IF; {rules}")).contains("warning: IF can never win"));
}

#[test]
fn a_literal_of_the_parser_comes_first_even_if_its_rule_is_unused() {
    for parser in parsers("s: ID* EOF; unused: 'if'; ID: [a-z]+;") {
        assert!(parser.validate("iff").is_ok() && parser.validate("if").is_err());
    }
}

#[test]
fn sets_have_escapes_ranges_and_properties() {
    check(
        r"A: [a-c\]\-] | '\u{1F600}' | 'x'..'z'; G: [\p{InGreek}]; U: [\p{Lu}]; O: ~([\P{Nd}] | '7');",
        &[("]-😀yΩQ٣", "A:] A:- A:😀 A:y G:Ω U:Q O:٣"), ("7", "reject")],
    );
    check(r"A: '\uD83D\uDE00' | '\uD800'..'\uDBFF' .;", &[("😀", "A:😀")]);
}

#[test]
fn case_is_ignored_in_literals_and_sets_unless_a_rule_says_otherwise() {
    let rules = "options { caseInsensitive = true; } \
                 N options { caseInsensitive = false; }: 'N'; IF: 'if'; A: [a-c]; O: ~[a-z];";
    check(rules, &[("NIfB!", "N:N IF:If A:B O:!"), ("n", "reject"), ("Z", "reject")]);
}

#[test]
fn a_lazy_loop_ends_at_the_first_match_but_spares_the_ways_around_it() {
    check(r#"S: '"' ('\\"' | .)*? '"' [a-z]*;"#, &[(r#""a\"b"x"c""#, r#"S:"a\"b"x S:"c""#)]);
    check("A: 'a' | 'a' .*? 'b'; B: 'b';", &[("ab", "A:a B:b")]);
    check("A: 'a' .*? 'b' | 'abb';", &[("abb", "A:abb")]);
}

#[test]
fn a_rule_can_contain_itself() {
    check(
        "C: '/*' (C | .)*? '*/'; L: '//' ~'\\n'*; D: '/'; X: [a-z*];",
        &[
            ("/*a/*b*/c*/x/", "C:/*a/*b*/c*/ X:x D:/"),
            ("/*/*a*/x", "C:/*/*a*/ X:x"),
            ("/*x//y", "D:/ X:* X:x L://y"),
        ],
    );
    check(
        "S: '[' N ']'; fragment N: '=' N '=' | '[' .*? ']'; B: '['; E: '=';",
        &[("[==[]=]]==][=", "S:[==[]=]]==] B:[ E:=")],
    );
    assert!(messages("s: A; A: A 'a' | '(' A ')';").contains("`A` can begin with itself"));
}

#[test]
fn deep_nesting_takes_linear_work() {
    let text = format!("{}{}", "/*".repeat(2_000), " */".repeat(2_000));
    let [parser, _] = parsers("s: C; C: '/*' (C | .)*? '*/';");
    assert!(parser.validate(&text).is_ok());
    assert!(parser.validate("/* a").unwrap_err().is_incomplete());
}

#[test]
fn a_token_can_end_with_the_input() {
    check("C: '#' .*? ('\\n' | EOF); X: [a-z];", &[("#a\nb#c", "C:#a\n X:b C:#c")]);
    check("W: [a-z]+; LAST: [a-z]+ EOF; S: ' ' -> skip;", &[("a b", "W:a LAST:b")]);
}

#[test]
fn commands_change_the_mode_the_type_and_the_start() {
    check(
        "Q: '\"' -> more, pushMode(IN); ID: [a-z]+; TICK: '`' -> type(ID); \
         mode IN; STR: '\"' -> popMode; NL: '\\n' -> type(ID), popMode; ANY: . -> more;",
        &[("a\"b c\"`d\"e\nf", "ID:a STR:\"b c\" ID:` ID:d ID:\"e\n ID:f"), ("\"open", "reject")],
    );
    check(
        "O: '(' -> pushMode(A), pushMode(B); X: 'x'; mode A; Y: 'x' -> mode(DEFAULT_MODE); \
         mode B; C: ')' -> popMode, popMode; D: ']' -> popMode;",
        &[("()x(]xx", "O:( C:) X:x O:( D:] Y:x X:x")],
    );
}

#[test]
fn of_skip_more_and_type_the_last_wins() {
    let rules = "A: 'a'; B: 'b' -> skip, type(A); C: 'c' -> more, skip;";
    check(rules, &[("bca", "A:b A:a")]);
    assert!(messages(&format!("s: A; {rules}")).contains("no effect, because `type` follows"));
}

#[test]
fn text_may_end_in_a_mode_and_an_empty_skip_may_leave_one() {
    let rules = "H: '#' -> skip, pushMode(M); X: [a-z]; mode M; N: [0-9]; OUT: -> skip, popMode;";
    check(rules, &[("a#12b#", "X:a N:1 N:2 X:b"), ("#!", "reject")]);
    assert_eq!(messages(&format!("s: X N; {rules}")), "");
    check(
        "X: 'x'; A: -> skip, mode(M); mode M; B: -> skip, mode(DEFAULT_MODE);",
        &[("y", "reject")],
    );
}

#[test]
fn a_channel_is_a_skip_with_the_name_of_its_rule() {
    let rules =
        "channels { NOTES } s: X X; X: 'x'; N: '<' N? '>' -> channel(NOTES); W: ' ' -> skip;";
    for parser in parsers(rules) {
        let tree = parser.parse("x <<>>x").unwrap();
        let trivia = tree.root().children().nth(1).unwrap().trivia_before();
        let pieces: Vec<_> = trivia.map(|piece| (piece.name(), piece.text())).collect();
        assert_eq!(pieces, [(Some("W"), " "), (Some("N"), "<<>>")]);
    }
}

fn random_body(depth: usize, rng: &mut Rng) -> String {
    let element = |rng: &mut Rng| {
        let atom = match rng.usize(..if depth == 0 { 4 } else { 5 }) {
            4 => format!("({} | {})", random_body(depth - 1, rng), random_body(depth - 1, rng)),
            simple => ["'a'", "'b'", ".", "~'a'"][simple].to_owned(),
        };
        atom + rng.choice(["", "", "", "?", "*", "+", "??", "*?", "+?"]).unwrap()
    };
    (0..rng.usize(1..4)).map(|_| element(rng)).collect::<Vec<_>>().join(" ")
}

/// An alternative that no text uses makes the same token nest.
#[test]
fn the_dfa_and_the_machine_for_nested_tokens_agree() {
    let mut matched = Coverage::new("texts with the random token", 0.3);
    for (seed, mut rng) in seeds(150) {
        let body = random_body(1, &mut rng);
        let [by_dfa, by_nfa] = ["", "| '(' T ')'"].map(|nesting| {
            compile("G.g4", &format!("grammar G; s: .*; T: 'a' {body} {nesting}; X: .;"))
        });
        for _ in 0..10 {
            let text: String = (0..8).map(|_| rng.choice(['a', 'b', 'é']).unwrap()).collect();
            let tokens = show_tokens(&by_dfa, &text);
            assert_eq!(tokens, show_tokens(&by_nfa, &text), "seed {seed}: {body} on {text}");
            matched.record(seed, tokens.contains("T:"));
        }
    }
    matched.assert_floor();
}
