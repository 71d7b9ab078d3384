//! ANTLR's meanings in the parser, and what naur says of the rest.

use crate::{messages, parsers, shape};
use naur_generator::{Engine, Grammar, Notation, Options, Resolve};

#[track_caller]
fn check(rules: &str, cases: &[(&str, &str)]) {
    for parser in parsers(rules) {
        for (text, expected) in cases {
            let found = parser.parse(text).map_or("reject".to_owned(), |tree| shape(&tree));
            assert_eq!(found, *expected, "{text:?}");
        }
    }
}

#[test]
fn earlier_alternatives_bind_tighter_and_need_no_general_engine() {
    let rules = "e: <assoc=right> e '^' e | '-' e | e ('*' | '/') e | e '-' e | e '!' | 'n';";
    check(
        rules,
        &[
            ("n^n^n", "(e(e.).(e(e.).(e.)))"),
            ("n-n-n", "(e(e(e.).(e.)).(e.))"),
            ("-n^n*n!", "(e(e(e.(e(e.).(e.))).(e.)).)"),
            ("n!*n", "(e(e(e.).).(e.))"),
        ],
    );
    assert_eq!(parsers(rules)[0].tree_engine(), Engine::Lr);
    assert_eq!(messages(rules), "");
}

#[test]
fn an_operand_in_parentheses_takes_every_operator() {
    check("e: '-' (e) | e '+' e | 'n';", &[("-n+n", "(e.(e(e.).(e.)))")]);
}

#[test]
fn loops_are_greedy_unless_they_are_lazy() {
    check("s: a* b*; a: 'x'; b: 'x';", &[("xx", "(s(a.)(a.))")]);
    check("s: a+? b*; a: 'x'; b: 'x';", &[("xxx", "(s(a.)(b.)(b.))")]);
    check("s: a?? b?; a: 'x'; b: 'x';", &[("x", "(s(b.))"), ("xx", "(s(a.)(b.))")]);
    check("s: n+; n: '(' .*? ')';", &[("(()()", "(s(n...)(n..))")]);
}

#[test]
fn a_negated_set_of_tokens_and_the_end() {
    let rules = "s: line+; line: ~(NL | '#')+ (NL | EOF); NL: '\\n'; X: [a-z]; H: '#';";
    check(rules, &[("a\nbc", "(s(line..)(line..))"), ("a#", "reject")]);
}

#[test]
fn the_start_is_the_unused_rule_that_ends_the_input() {
    check("item: 'x'; other: item item item; file: item* EOF;", &[("x", "(file(item.))")]);
}

#[test]
fn labels_become_labels_and_fields() {
    let source = "grammar G; e: l=e op=('+' | '-') r=e # AddOrSUBTwo \
                  | '[' xs+=e (',' xs+=e)* ']' # list | (v=A | v=B) w=A? # v; A: 'a'; B: 'b';";
    let grammar = Grammar::from_text("G.g4", source, &Options::default()).unwrap();
    let converted = grammar.convert(Notation::Naur).unwrap().to_string();
    for line in [
        r#"l:e op:("+" | "-") r:e => add_or_sub_two"#,
        r#""[" xs:list1<e, ","> "]" => list"#,
        "(v:A | v_2:B) w:A? => v",
    ] {
        assert!(converted.contains(line), "{converted}");
    }
}

#[test]
fn actions_are_passed_over_with_one_warning() {
    let rules = r#"@header { import a.*; } options { superClass = B; }
        s returns [List<int[]> v] locals [int i] @init { /* } */ }: t[1] { f("}", '{'); };
        catch [E e] { } finally { }
        t[int x]: 'x';"#;
    check(rules, &[("x", "(s(t.))")]);
    let said = messages(rules);
    assert!(said.contains("passed over this action") && said.contains("9 more"), "{said}");
}

#[test]
fn what_antlr_warns_of_is_a_warning() {
    for (rules, message) in [
        ("s: A | B; A: 'a';", "warning: `B` has no rule"),
        ("s: A | F; A: F; fragment F: 'a';", "warning: `F` is a fragment"),
        ("s: A | ' '; A: 'a' W; W: ' ' -> skip;", "warning: `W` is skipped"),
        ("s: A; A: 'a'*;", "warning: the token A can be empty"),
        ("s: A | B; A: 'a'; mode M; B: 'b';", "warning: nothing enters the mode `M`"),
        ("s: <assoc=right> 'a';", "warning: `assoc` has no effect"),
    ] {
        let said = messages(rules);
        assert!(said.contains(message) && !said.contains("error"), "{said}");
    }
}

#[test]
fn mistakes_are_named() {
    for (rules, message) in [
        ("s: {a > b}? 'x';", "the semantic predicate `{a > b}?`"),
        ("s: 'x'\nt: 'y';", "expected `;` before `t`"),
        ("s: t;", "`t` is not defined"),
        ("s: A; A: B;", "the lexer has no rule `B`"),
        ("s: A; A: 'a'; A: 'b';", "`A` is defined twice"),
        ("s: A; A: 'a' -> skp;", "did you mean `skip`?"),
        ("s: A; A: 'a' | 'b' -> skip;", "commands apply to a whole rule"),
        ("s: A; A: [z-a];", "runs backwards"),
        (r"s: A; A: [\d];", "no such escape"),
        (r"s: A; A: [\p{Nope}];", "no Unicode property `Nope`"),
        ("s: A; A: ~'ab';", "only single characters"),
        ("s: ~t; t: 'x';", "takes only tokens"),
        ("s: ('x';", "expected `)`"),
    ] {
        let said = messages(rules);
        assert!(said.starts_with("error") && said.contains(message), "{said}");
    }
}

#[test]
fn another_way_to_resolve_overrides_the_order() {
    let mut options = Options::default();
    options.resolve = Resolve::Longest;
    let source = "grammar G; s: a*? b*; a: 'x'; b: 'x';";
    let parser = Grammar::from_text("G.g4", source, &options).unwrap().compile().unwrap();
    assert_eq!(shape(&parser.parse("x").unwrap()), "(s(a.))");
    assert!(parser.warnings().iter().any(|it| it.to_string().contains("lazy has no effect")));
}
