//! `!x`, `&x`, `$` and `adjacent<x>` in rules, against brute force.

mod model;
mod operators;
mod oracle;

use crate::support::coverage::Coverage;
use crate::support::seeds;
use crate::{ENGINES, applicable, compile, options};
use model::{Lexing, Model};
use naur_generator::{Engine, Grammar, Parser, Resolve};
use oracle::{Oracle, Tree, Word};
use std::collections::VecDeque;

const MAX_LETTERS: usize = 4;
/// The most texts that are tried in the search for one that begins with a prefix.
const MAX_TRIES: usize = 100;

impl Lexing {
    fn letters(self) -> &'static [&'static str] {
        if self == Self::Spaced { &["a", "b", " a", " b"] } else { &["a", "b", "c"] }
    }

    /// Each text comes after its prefixes.
    fn texts(self) -> Vec<String> {
        let mut texts = vec![String::new()];
        let mut longest = texts.clone();
        for _ in 0..MAX_LETTERS {
            longest = longest.iter().flat_map(|text| self.extensions(text)).collect();
            texts.extend_from_slice(&longest);
        }
        texts
    }

    fn extensions(self, text: &str) -> Vec<String> {
        self.letters().iter().map(|letter| format!("{text}{letter}")).collect()
    }
}

struct Case {
    model: Model,
    /// One for each engine that applies.
    parsers: Vec<Parser>,
    /// There is none if a rule derives itself.
    ordered: Option<Parser>,
    label: String,
}

impl Case {
    /// `None` if the item of an `adjacent` can be empty.
    fn new(model: Model, seed: u64) -> Option<Self> {
        let source = model.source();
        let mut parsers = Vec::new();
        for engine in ENGINES {
            match compile("g.naur", &source, engine, 2) {
                Err(error) if error.to_string().contains("`adjacent` can be empty") => return None,
                parser => parsers.extend(applicable(parser, engine, &source)),
            }
        }
        let mut options = options(Engine::Auto, 2);
        options.resolve = Resolve::Ordered;
        let ordered = Grammar::from_text("g.naur", &source, &options).unwrap().compile();
        assert!(ordered.as_ref().err().is_none_or(|it| it.to_string().contains("derives itself")));
        Some(Self {
            model,
            parsers,
            ordered: ordered.ok(),
            label: format!("seed {seed}:\n{source}"),
        })
    }

    fn accepts(&self, text: &str) -> bool {
        Oracle::new(&self.model, &Word::new(text)).accepts()
    }

    fn check_trees(&self, text: &str, trees: &[Tree]) {
        let label = format!("{text:?}, {}", self.label);
        let longest = trees.iter().min_by_key(|tree| &tree.longest).unwrap().sexpr.trim();
        for parser in &self.parsers {
            assert_eq!(
                parser.parse(text).unwrap().sexpr(),
                longest,
                "{}, {label}",
                parser.engine()
            );
        }
        let mut wanted = Vec::from_iter(trees.iter().map(|tree| tree.sexpr.trim().to_owned()));
        wanted.sort();
        let parser = &self.parsers[0];
        for forest in [parser.parse_all(text), parser.parse_earley(text), parser.parse_cyk(text)] {
            let forest = forest.expect(&label);
            assert_eq!(forest.count().to_u64(), Some(trees.len() as u64), "{label}");
            assert_eq!(forest.tree().unwrap().sexpr(), longest, "{label}");
            let mut listed = Vec::from_iter(forest.trees().map(|tree| tree.unwrap().sexpr()));
            listed.sort();
            assert_eq!(listed, wanted, "{label}");
        }
        if let Some(parser) = &self.ordered {
            let first = trees.iter().min_by_key(|tree| &tree.ordered).unwrap().sexpr.trim();
            assert_eq!(parser.parse(text).unwrap().sexpr(), first, "ordered, {label}");
        }
    }

    /// Where the first error is, on which all engines must agree.
    fn error(&self, text: &str) -> Option<usize> {
        let place =
            |parser: &Parser| parser.validate(text).err().map(|error| error.span().range().start);
        let first = place(&self.parsers[0]);
        for parser in &self.parsers {
            assert_eq!(place(parser), first, "{}, {text:?}, {}", parser.engine(), self.label);
            assert_eq!(parser.parse(text).is_ok(), first.is_none(), "{text:?}, {}", self.label);
        }
        first
    }

    /// Checks that some valid text begins with a prefix in which the parser found no fault. The
    /// parser guides the search, and brute force judges the result. Tells whether there was one.
    fn check_viable(&self, prefix: &str) -> bool {
        let mut open = VecDeque::from([prefix.to_owned()]);
        for _ in 0..MAX_TRIES {
            let Some(text) = open.pop_front() else {
                panic!("nothing begins with {prefix:?}, {}", self.label);
            };
            match self.parsers[0].validate(&text).map_err(|error| error.span().range().start) {
                Ok(()) => {
                    assert!(self.accepts(&text), "{text:?}, {}", self.label);
                    return true;
                }
                Err(at) if at == text.len() => open.extend(self.model.lexing.extensions(&text)),
                Err(_) => {}
            }
        }
        false
    }

    /// An error is at the first letter with which no valid text can go on.
    fn check_error(&self, text: &str, at: usize, valid: &[&String]) -> bool {
        let is_early = at < text.len() && valid.iter().any(|it| it.starts_with(&text[..=at]));
        assert!(!is_early, "the error in {text:?} is too early, {}", self.label);
        at < text.len() || text.is_empty() || self.check_viable(text)
    }
}

fn agree(lexing: Lexing) {
    let mut has_words = Coverage::new("grammars with several words", 0.4);
    let mut ambiguous = Coverage::new("grammars with a choice of trees", 0.06);
    let mut completed = Coverage::new("errors whose place was confirmed", 0.9);
    let texts = lexing.texts();
    for (seed, mut rng) in seeds(60) {
        let Some(case) = Case::new(Model::random(lexing, &mut rng), seed) else { continue };
        let (mut valid, mut errors, mut has_choice) = (Vec::new(), Vec::new(), false);
        for text in &texts {
            let word = Word::new(text);
            let mut oracle = Oracle::new(&case.model, &word);
            let error = case.error(text);
            assert_eq!(error.is_none(), oracle.accepts(), "{text:?}, {}", case.label);
            if let Some(at) = error {
                errors.push((text, at));
                continue;
            }
            valid.push(text);
            if let Ok(trees) = oracle.trees() {
                has_choice |= trees.len() > 1;
                case.check_trees(text, &trees);
            }
        }
        // Where a longer literal is one token, an error in it is reported at its start.
        for (text, at) in errors {
            completed
                .record(seed, lexing == Lexing::ExactWords || case.check_error(text, at, &valid));
        }
        has_words.record(seed, valid.len() > 1);
        ambiguous.record(seed, has_choice);
    }
    has_words.assert_floor();
    ambiguous.assert_floor();
    completed.assert_floor();
}

#[test]
fn tests_of_characters() {
    agree(Lexing::Exact);
}

#[test]
fn tests_within_longer_literals() {
    agree(Lexing::ExactWords);
}

#[test]
fn tests_of_tokens() {
    agree(Lexing::Tokens);
}

#[test]
fn adjacent_tokens() {
    agree(Lexing::Spaced);
}

#[test]
fn tests_take_part_in_choosing_the_engine() {
    let engine = |source| compile("g.naur", source, Engine::Auto, 1).unwrap().tree_engine();
    assert_eq!(engine(r#"s ::= "i" s "e" s | "i" s | "x";"#), Engine::Glr);
    assert_eq!(engine(r#"s ::= "i" s "e" s | "i" s !"e" | "x";"#), Engine::Lr);
    assert_eq!(engine(r#"s ::= "if" s ("else" s | !"else") | "do" s "end" | "x";"#), Engine::Lr);
    assert_ne!(engine(r#"s ::= ("/*" (!"*/" ' '..='~')* "*/")*;"#), Engine::Glr);
    assert_eq!(engine(r#"s ::= "(" (!")" ' '..='~')* ")" | "[" s* "]";"#), Engine::Ll);
}

#[test]
fn a_test_that_always_holds_leaves_the_grammar_as_it_is() {
    let size = |source| compile("g.naur", source, Engine::Ll, 1).unwrap().lr_state_count();
    assert_eq!(
        size(r#"s ::= "[" !"c" list<t, ","> "]"; t ::= s !"a" | "a"? "b" &("," | "]");"#),
        size(r#"s ::= "[" list<t, ","> "]"; t ::= s | "a"? "b";"#),
    );
}

#[test]
fn no_copy_of_a_rule_stands_below_another_over_the_same_text() {
    let source = r#"top ::= s s; s ::= !"b" s | "a" | "b";"#;
    let parser = compile("g.naur", source, Engine::Glr, 1).unwrap();
    let forest = parser.parse_all("ab").unwrap();
    assert!(forest.count().is_infinite());
    let trees = Vec::from_iter(forest.trees().map(|tree| tree.unwrap().sexpr()));
    assert_eq!(trees, [r#"(top (s "a") (s "b"))"#]);
}
