//! The examples that explain conflicts.

use crate::support::coverage::Coverage;
use crate::support::oracle::Oracle;
use crate::support::{count, random, seeds};
use crate::{compile, read_model};
use naur_generator::{Conflict, Engine, Grammar, Lookahead, Options};

fn conflicts(file: &str, source: &str) -> Vec<Conflict> {
    Grammar::from_text(file, source, &Options::default()).unwrap().classify().unwrap().conflicts()
}

#[test]
fn examples_hold_against_brute_force() {
    let mut proven = Coverage::new("grammars with an ambiguity that is checked", 0.2);
    for (seed, mut rng) in seeds(25) {
        let mut model = random::plain_grammar(&mut rng);
        model.starts.truncate(1);
        let (oracle, case) = (Oracle::new(&model), format!("seed {seed}:\n{}", model.source()));
        let classes = read_model(&model, Engine::Auto, 1).classify().unwrap();
        let conflicts = classes.conflicts();
        assert_eq!(
            conflicts.is_empty(),
            classes.is_empty() || classes.lr() != Lookahead::None,
            "{case}"
        );
        let mut is_proven = false;
        for Conflict { tokens, prefix, ambiguous_input, .. } in conflicts {
            let prefix = prefix.expect(&case);
            match tokens[0].as_str() {
                "end of input" => assert!(oracle.parse(&prefix).is_some(), "{prefix:?}, {case}"),
                token => assert!(
                    oracle.is_viable(&(prefix.clone() + token.trim_matches('"'))),
                    "{prefix:?}, {case}"
                ),
            }
            if let Some(input) = ambiguous_input.filter(|input| input.len() < 10) {
                assert!(
                    count::trees(&model, &input).is_none_or(|count| count > 1),
                    "{input:?}, {case}"
                );
                is_proven = true;
            }
        }
        proven.record(seed, is_proven);
    }
    proven.assert_floor();
}

#[test]
fn an_ambiguity_comes_with_its_trees() {
    let [conflict] = &conflicts("g.txt", "S -> iS | iSeS | x")[..] else { panic!() };
    assert_eq!(conflict.prefix.as_deref(), Some("i i x"));
    assert_eq!(conflict.ambiguous_input.as_deref(), Some("i i x e x"));
    let trees =
        [r#"(S "i" (S "i" (S "x") "e" (S "x")))"#, r#"(S "i" (S "i" (S "x")) "e" (S "x"))"#];
    assert_eq!(conflict.trees, Some(trees.map(String::from)));

    // Both sides continue with `S` here, and only taking that apart shows the two trees.
    let found = conflicts("g.txt", "S -> A | B | ABa\nA -> ε | aA\nB -> bS");
    assert_eq!(found[0].ambiguous_input.as_deref(), Some("b a"));
}

#[test]
fn advice_removes_the_conflict() {
    for source in [
        r#"e ::= e "+" e | "1";"#,
        r#"%left "+"; e ::= e "+" e | "-" e | "1";"#,
        r#"s ::= "i" s | "i" s "e" s | "x";"#,
        r#"s ::= "if" "c" "then" s ("else" s)? | "x";"#,
    ] {
        let advice = conflicts("g.naur", source).remove(0).advice.expect(source);
        let mended = format!("{source} {}", advice.split('`').nth(1).unwrap());
        assert!(conflicts("g.naur", &mended).is_empty(), "{mended}");
    }
}

#[test]
fn advice_says_where_a_declaration_goes_if_the_notation_has_none() {
    let advice = |name, source| conflicts(name, source).remove(0).advice.unwrap();
    assert!(advice("g.txt", "E -> E+E | a").contains("a `.naur` file that imports this one"));
    assert!(advice("g.txt", "E -> EE | a").contains("first convert the grammar"));
    for (name, source) in [("g.naur", r#"e ::= e "+" e | "a";"#), ("g.y", "%%\ne: e '+' e | 'a';")]
    {
        assert!(!advice(name, source).contains("this notation"), "{name}");
    }
    let warnings = |comment| {
        let source = format!("<e> ::= <e> + a | a\n{comment}");
        let options = naur_generator::Options::default();
        naur_generator::Grammar::from_text("g.bnf", &source, &options).unwrap().warnings()
    };
    assert_eq!(warnings(r#"%left "+";"#)[0].message(), "skipped this line as a comment");
    assert!(warnings("%left recursion is fine").is_empty());
}

#[test]
fn long_examples_do_not_stall_the_search() {
    let found = conflicts("g.naur", r#"s ::= (("a"{1,60}){1,60}){1,60};"#);
    assert_eq!(found[0].ambiguous_input.as_deref(), Some("aa"));
}

#[test]
fn the_general_engine_is_reported_with_an_example() {
    let warnings = compile("g.txt", "E -> E+E | a", Engine::Auto, 3).unwrap().warnings();
    assert!(warnings[0].to_string().contains(r#""a + a + a" has two trees"#), "{}", warnings[0]);
    assert!(compile("g.txt", "E -> E+E | a", Engine::Glr, 3).unwrap().warnings().is_empty());
}

#[test]
fn a_headline_names_the_kind_of_conflict() {
    for (source, kind) in [
        ("E -> E+E | a", "shift/reduce conflict"),
        ("S -> A | B\nA -> a\nB -> a", "reduce/reduce conflict"),
    ] {
        let grammar = Grammar::from_text("g.txt", source, &Options::default()).unwrap();
        let checked = grammar.classify().unwrap().conflicts()[0].report(&grammar).to_string();
        let warning = compile("g.txt", source, Engine::Auto, 3).unwrap().warnings()[0].to_string();
        let error = compile("g.txt", source, Engine::Lr, 3).err().unwrap().to_string();
        for message in [checked, warning, error] {
            assert!(message.lines().next().unwrap().contains(kind), "{message}");
        }
    }
}

#[test]
fn only_finite_state_notations_are_spared_the_warning() {
    let warnings = |file, source| compile(file, source, Engine::Auto, 3).unwrap().warnings().len();
    assert_eq!(warnings("g.regex", "(a|aa)*"), 0);
    assert_eq!(
        warnings(
            "g.pda",
            "start: p\nstack: Z\naccept: r\nδ(p, a, Z) = {(p, Z), (q, Z)}\nδ(q, a, Z) = {(q, Z), (r, Z)}"
        ),
        1
    );
}
