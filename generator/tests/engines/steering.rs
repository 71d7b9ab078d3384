//! Every engine against brute force, on random grammars whose tokens overlap.

use crate::recovery::printed_back;
use crate::support::coverage::Coverage;
use crate::support::oracle::Rejection;
use crate::support::seeds;
use crate::support::steered::grammar::SteeredGrammar;
use crate::support::steered::reading::{Reader, Reading};
use crate::support::steered::sentences::{MAX_TREES, show_node, show_token};
use crate::support::steered::{random_rules, texts::texts};
use crate::{ENGINES, applicable, compile, trees};
use fastrand::Rng;
use naur_generator::{Engine, Parser};
use naur_runtime::{Error, Forest, Node, Token};

type IsSuch = fn(&Parser) -> bool;

/// The machines under which the context must keep deciding tokens, each with its floor.
const MACHINES: [(&str, f64, IsSuch); 7] = [
    ("a DFA", 0.12, |it| it.engine() == Engine::Dfa),
    ("LL(1)", 0.12, |it| it.engine() == Engine::Ll && it.lookahead() == 1),
    ("LL(2) or more", 0.045, |it| it.engine() == Engine::Ll && it.lookahead() > 1),
    ("LR(1)", 0.18, |it| it.engine() == Engine::Lr && it.lookahead() == 1),
    ("LR(2) or more", 0.035, |it| it.engine() == Engine::Lr && it.lookahead() > 1),
    ("a rewritten LR grammar", 0.035, |it| it.engine() == Engine::Lr && !it.rewrites().is_empty()),
    ("GLR by need", 0.22, |it| it.engine() == Engine::Glr && !it.reason().contains("asked")),
];

/// What the grammars that accept some text must keep using, each with its floor.
const FEATURES: [(&str, f64); 11] = [
    ("%contextual;", 0.45),
    ("%contextual ", 0.15),
    ("%keywords", 0.2),
    ("%soft", 0.05),
    ("%split", 0.07),
    ("%nonassoc", 0.07),
    ("%start", 0.02),
    ("push(", 0.06),
    ("switch(", 0.045),
    ("adjacent<", 0.12),
    ("!", 0.2),
];

/// A parser for each engine that applies. There is none if some token can never win.
fn parsers(source: &str, rng: &mut Rng) -> Vec<Parser> {
    let mut parsers: Vec<Parser> = Vec::new();
    for engine in ENGINES.into_iter().chain([Engine::Dfa]) {
        match compile("g.naur", source, engine, rng.usize(1..=3)) {
            Err(error) if error.to_string().contains("can never win") => break,
            Err(error) if error.to_string().contains("no DFA was found") => {}
            // A lexer with modes gets no DFA.
            Ok(parser) if engine == Engine::Dfa && parser.engine() != engine => {}
            parser => parsers.extend(applicable(parser, engine, source)),
        }
    }
    parsers
}

fn case(seed: u64, parser: &Parser, text: &str, source: &str) -> String {
    format!("seed {seed}, {}({}) on {text:?}:\n{source}", parser.engine(), parser.lookahead())
}

#[test]
fn engines_agree_with_brute_force() {
    let mut compiled = Coverage::new("grammars in which each token can win", 0.9);
    let mut accepted = Coverage::new("texts that are accepted", 0.33);
    let mut rejected = Coverage::new("texts that are rejected", 0.55);
    let mut machines = MACHINES.map(|(machine, floor, is_such)| {
        (Coverage::new(format!("grammars that need context under {machine}"), floor), is_such)
    });
    let mut features = FEATURES.map(|(feature, floor)| {
        (Coverage::new(format!("grammars with a valid text and `{feature}`"), floor), feature)
    });
    for (seed, mut rng) in seeds(200) {
        let grammar = random_rules::grammar(&mut rng);
        let source = grammar.source();
        let parsers = parsers(&source, &mut rng);
        compiled.record(seed, !parsers.is_empty());
        if parsers.is_empty() {
            continue;
        }
        let (mut has_valid_text, mut needs_context) = (false, false);
        for (text, reading) in texts(&Reader::new(&grammar), 8, &mut rng) {
            accepted.record(seed, reading.outcome.is_ok());
            rejected.record(seed, reading.outcome.is_err());
            needs_context |= reading.needs_context && reading.outcome.is_ok();
            has_valid_text |= reading.outcome.is_ok();
            check_text(&parsers, &text, &reading, |parser| case(seed, parser, &text, &source));
        }
        for (coverage, is_such) in &mut machines {
            coverage.record(seed, needs_context && parsers.iter().any(*is_such));
        }
        for (coverage, feature) in &mut features {
            coverage.record(seed, has_valid_text && source.contains(*feature));
        }
    }
    let listed = machines.map(|it| it.0).into_iter().chain(features.map(|it| it.0));
    for coverage in listed.chain([compiled, accepted, rejected]) {
        coverage.assert_floor();
    }
}

fn check_text(parsers: &[Parser], text: &str, reading: &Reading, case: impl Fn(&Parser) -> String) {
    let first = &parsers[0];
    let chosen = first.parse(text).ok().map(|tree| show(tree.root()));
    check_forest(first.parse_earley(text), reading, &format!("Earley, {}", case(first)));
    check_forest(first.parse_cyk(text), reading, &format!("CYK, {}", case(first)));
    for parser in parsers {
        let case = case(parser);
        check_tokens(parser, text, reading, &case);
        check_forest(parser.parse_all(text), reading, &case);
        let verdict = parser.validate(text).map_err(rejection);
        assert_eq!(verdict.err().as_ref(), reading.outcome.as_ref().err(), "{case}");
        match (parser.parse(text), &reading.outcome) {
            (Ok(tree), Ok(all)) => {
                trees::check_consistent(&tree, &case);
                let shown = show(tree.root());
                assert!(all.as_ref().is_none_or(|all| all.contains(&shown)), "{case}{shown}");
                assert_eq!(Some(shown), chosen, "{case}");
            }
            (tree, wanted) => {
                assert_eq!(tree.err().map(rejection).as_ref(), wanted.as_ref().err(), "{case}");
            }
        }
    }
}

fn check_tokens(parser: &Parser, text: &str, reading: &Reading, case: &str) {
    let token = |it: Token| (it.name().to_owned(), it.span().range());
    let got = parser.tokens(text).map(|it| it.map(token).map_err(|error| error.span().start));
    let wanted = reading.tokens.iter().cloned().map(Ok).chain(reading.unmatched.map(Err));
    assert_eq!(Vec::from_iter(got), Vec::from_iter(wanted), "{case}");
}

fn check_forest(forest: Result<Forest, Error>, reading: &Reading, case: &str) {
    match (forest, &reading.outcome) {
        (Ok(forest), Ok(Some(wanted))) => {
            let mut got = Vec::from_iter(forest.trees().map(|tree| show(tree.unwrap().root())));
            let mut wanted = wanted.clone();
            got.sort();
            wanted.sort();
            assert_eq!(got, wanted, "{case}");
            assert_eq!(forest.count().to_u64(), Some(wanted.len() as u64), "{case}");
        }
        (Ok(forest), Ok(None)) => {
            assert!(forest.count().to_u64().is_none_or(|it| it > MAX_TREES as u64), "{case}");
        }
        (forest, wanted) => {
            assert_eq!(forest.err().map(rejection).as_ref(), wanted.as_ref().err(), "{case}");
        }
    }
}

fn rejection(error: Error) -> Rejection {
    Rejection { at: error.span().start, expected: error.expected().iter().cloned().collect() }
}

fn show(node: Node) -> String {
    match node.alternative() {
        Some(index) => show_node(node.name(), index, &String::from_iter(node.children().map(show))),
        None => show_token(node.span().range()),
    }
}

#[test]
fn recovery_gives_any_text_a_tree_that_covers_it() {
    let mut repaired = Coverage::new("texts that get a tree despite errors", 0.58);
    let mut many = Coverage::new("texts with several errors", 0.12);
    for (seed, mut rng) in seeds(120) {
        let grammar = random_rules::grammar(&mut rng);
        let source = grammar.source();
        let parser = match compile("g.naur", &source, Engine::Auto, 2) {
            Err(error) if error.to_string().contains("can never win") => continue,
            parser => parser.expect(&source),
        };
        let (texts, has_sentences) = texts_to_repair(&grammar, &mut rng);
        for text in texts {
            let case = case(seed, &parser, &text, &source);
            let recovered = parser.parse_recovering(&text);
            let first = recovered.errors.first().map(Error::to_string);
            assert_eq!(first, parser.parse(&text).err().map(|it| it.to_string()), "{case}");
            assert!(
                recovered.errors.is_sorted_by(|a, b| a.span().start < b.span().start),
                "{case}"
            );
            repaired.record(seed, recovered.tree.is_some() && first.is_some());
            many.record(seed, recovered.errors.len() > 1);
            match recovered.tree {
                Some(tree) => assert_eq!(printed_back(&tree), text, "{case}"),
                None => assert!(!has_sentences, "{case}"),
            }
        }
    }
    repaired.assert_floor();
    many.assert_floor();
}

/// Short texts and a long one, and whether any of them is valid.
fn texts_to_repair(grammar: &SteeredGrammar, rng: &mut Rng) -> (Vec<String>, bool) {
    let (mut texts, readings): (Vec<_>, Vec<_>) =
        texts(&Reader::new(grammar), 4, rng).into_iter().unzip();
    texts.push(texts.concat());
    (texts, readings.iter().any(|reading| reading.outcome.is_ok()))
}
