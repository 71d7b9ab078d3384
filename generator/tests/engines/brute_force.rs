//! Every engine against the oracle, on random grammars.

use crate::support::coverage::Coverage;
use crate::support::model::Model;
use crate::support::oracle::{END, Oracle, Rejection, Tree};
use crate::support::{random, seeds};
use crate::{ENGINES, compile_model, trees};
use naur_generator::{Engine, Parser};
use naur_runtime::v1::{Failure, Gap, Mark, Production, Sink};
use naur_runtime::{Error, ErrorKind, Node, Span, TokenKind};
use std::ops::Range;

type IsSuch = fn(&Parser) -> bool;

/// The machines that the random grammars must keep reaching, each with its floor.
const MACHINES: [(&str, f64, IsSuch); 7] = [
    ("grammars with a DFA", 0.58, |it| it.engine() == Engine::Dfa),
    ("grammars with an LL parser", 0.5, |it| it.engine() == Engine::Ll),
    ("grammars with an LR parser", 0.5, |it| it.engine() == Engine::Lr),
    ("grammars that are LL(2) or more", 0.004, |it| {
        it.engine() == Engine::Ll && it.lookahead() > 1
    }),
    ("grammars that are LR(2) or more", 0.004, |it| {
        it.engine() == Engine::Lr && it.lookahead() > 1
    }),
    ("grammars rewritten for LL", 0.06, |it| {
        it.engine() == Engine::Ll && !it.rewrites().is_empty()
    }),
    ("grammars rewritten for LR", 0.003, |it| {
        it.engine() == Engine::Lr && !it.rewrites().is_empty()
    }),
];

#[test]
fn engines_agree_with_brute_force() {
    let mut accepted = Coverage::new("texts that are accepted", 0.21);
    let mut rejected = Coverage::new("texts that are rejected", 0.65);
    let mut machines = MACHINES.map(|(what, floor, test)| (Coverage::new(what, floor), test));
    for (seed, mut rng) in seeds(600) {
        let model = random::grammar(&mut rng);
        let oracle = Oracle::new(&model);
        let parser = |engine| compile_model(&model, engine, rng.usize(1..=3));
        let parsers: Vec<_> = ENGINES.into_iter().filter_map(parser).collect();
        for (coverage, is_such) in &mut machines {
            coverage.record(seed, parsers.iter().any(*is_such));
        }
        let source = model.source();
        for text in random::texts(&model, 10, &mut rng) {
            let answer = oracle.parse(&text).ok_or_else(|| oracle.rejection(&text));
            accepted.record(seed, answer.is_ok());
            rejected.record(seed, answer.is_err());
            for parser in &parsers {
                let (engine, k) = (parser.engine(), parser.lookahead());
                let case = format!("seed {seed}, {engine}({k}) on {text:?}:\n{source}");
                match &answer {
                    Ok(tree) => check_accepted(parser, &text, tree, &case),
                    Err(rejection) => {
                        let error = parser.validate(&text).expect_err(&case);
                        let again = parser.parse(&text).expect_err(&case);
                        assert_eq!(error.to_string(), again.to_string(), "{case}");
                        check_error(&error, &text, rejection, (&model, &oracle), &case);
                    }
                }
            }
        }
    }
    for (coverage, _) in machines {
        coverage.assert_floor();
    }
    accepted.assert_floor();
    rejected.assert_floor();
}

pub fn check_accepted(parser: &Parser, text: &str, wanted: &Tree, case: &str) {
    parser.validate(text).expect(case);
    let first = parser.parse_all(text).expect(case).tree().expect(case);
    assert!(copy(first.root()) == *wanted, "{case}the forest chose {first:?}");
    let tree = parser.parse(text).expect(case);
    assert!(copy(tree.root()) == *wanted, "{case}got    {tree:?}\nwanted {}", show(wanted, text));
    trees::check_consistent(&tree, case);

    let mut log = Log { parser, read: 0, reductions: Vec::new() };
    assert!(parser.report_to(text, &mut log), "{case}");
    let mut reductions = Vec::new();
    list_reductions(wanted, &mut 0, &mut reductions);
    // A sink hears of an empty rule at the next token, as it cannot know yet where the parent ends.
    for (_, _, span, _) in reductions.iter_mut().filter(|(_, _, span, _)| span.start == span.end) {
        let next_token = text.len() - text[span.start..].trim_start_matches(' ').len();
        let start = if parser.tokens(" ").next().is_none() { next_token } else { span.start };
        *span = start..start;
    }
    assert_eq!(log.reductions, reductions, "{case}");
}

pub fn check_error(
    error: &Error,
    text: &str,
    wanted: &Rejection,
    of: (&Model, &Oracle),
    case: &str,
) {
    let ((model, oracle), at) = (of, error.span().start);
    assert_eq!(error.kind() == ErrorKind::UnexpectedEnd, at == text.len(), "{case}");
    let got = Rejection { at, expected: error.expected().iter().cloned().collect() };
    assert_eq!(got.expected.len(), error.expected().len(), "{case}{error}");
    if !model.has_overlaps() {
        return assert_eq!(&got, wanted, "{case}");
    }
    // Literals may be read whole or in pieces, so the error is within a literal of the first
    // wrong character, and names literals or pieces.
    if !oracle.is_viable("") {
        return assert!(got.expected.is_empty(), "{case}{error}");
    }
    let read = text[..at].trim_end();
    assert!(oracle.is_viable(read), "{case}{error}");
    let longest = model.terminals.iter().map(|terminal| terminal.sample().chars().count()).max();
    let ahead: String = text[at..].chars().take(longest.unwrap()).collect();
    let further = format!("{}{ahead}", &text[..at]);
    assert!(further == text || !oracle.is_viable(&further), "{case}{error}");
    assert_eq!(got.expected.contains(END), oracle.parse(read).is_some(), "{case}{error}");
    assert!(!got.expected.is_empty(), "{case}{error}");
    for name in got.expected.iter().filter(|name| *name != END) {
        let further = format!("{}{}", &text[..at], name.trim_matches('"'));
        assert!(oracle.is_viable(&further), "{case}{error}");
    }
}

fn copy(node: Node) -> Tree {
    let rule = node.alternative().map(|alternative| (node.name().to_owned(), alternative));
    Tree { rule, span: node.span().range(), children: node.children().map(copy).collect() }
}

fn show(tree: &Tree, text: &str) -> String {
    let Some((name, _)) = &tree.rule else { return format!("{:?}", &text[tree.span.clone()]) };
    let children = tree.children.iter().map(|child| format!(" {}", show(child, text)));
    format!("({name}{})", String::from_iter(children))
}

/// A rule, its alternative, its span, and the end of the last token reported before it.
type Reduction<'a> = (&'a str, usize, Range<usize>, usize);

fn list_reductions<'a>(tree: &'a Tree, read: &mut usize, reductions: &mut Vec<Reduction<'a>>) {
    tree.children.iter().for_each(|child| list_reductions(child, read, reductions));
    match &tree.rule {
        Some((name, alternative)) => {
            reductions.push((name, *alternative, tree.span.clone(), *read))
        }
        None => *read = tree.span.end,
    }
}

struct Log<'a> {
    parser: &'a Parser,
    read: usize,
    reductions: Vec<Reduction<'a>>,
}

impl Sink for Log<'_> {
    fn mark(&self, next_start: usize) -> Mark {
        next_start
    }

    fn token(&mut self, _: TokenKind, start: usize, end: usize) {
        assert!(self.read <= start && start < end);
        self.read = end;
    }

    fn reduce(&mut self, production: Production, mark: Mark, gap: Gap) -> Result<(), Failure> {
        if let Some((name, alternative)) = self.parser.written_as(production) {
            let span = Span::new(mark, gap.last_end).range();
            self.reductions.push((name, alternative, span, self.read));
        }
        Ok(())
    }
}
