//! `%leaf`: the tree with leaves is the tree without them, cut at those rules.

use crate::support::coverage::Coverage;
use crate::support::model::rule_name;
use crate::support::{random, seeds};
use crate::trees::check_consistent;
use crate::{options, parsers};
use naur_generator::{Engine, Grammar, Options, Parser, Resolve};
use naur_runtime::{Node, Tree};
use std::collections::BTreeSet;

/// A forest with more trees is not listed.
const MAX_TREES: usize = 60;

/// A node with all that it tells, and with each of these rules as a token.
fn cut(node: Node, leaves: &[String]) -> String {
    let head = format!("{} {:?}", node.name(), node.span().range());
    if node.is_token() || leaves.iter().any(|leaf| leaf == node.name()) {
        return format!("<{head}>");
    }
    let children: String = node.children().map(|child| cut(child, leaves)).collect();
    format!("({head} {:?} {children})", node.alternative())
}

/// The tree of a parser that has these leaves. A root that is one of them has the token below it.
fn shown(tree: &Tree, leaves: &[String]) -> String {
    let mut root = tree.root();
    if leaves.iter().any(|leaf| leaf == root.name()) {
        assert_eq!(root.children().count(), 1);
        root = root.children().next().unwrap();
    }
    cut(root, &[])
}

/// Returns whether the text has a leaf.
fn compare(whole: &Parser, leafy: &Parser, leaves: &[String], text: &str, case: &str) -> bool {
    let errors = |parser: &Parser| parser.parse(text).err().map(|error| error.to_string());
    assert_eq!(errors(leafy), errors(whole), "{case}");
    let Ok(tree) = whole.parse(text) else {
        let (expected, found) = (whole.parse_recovering(text), leafy.parse_recovering(text));
        assert_eq!(found.errors.len(), expected.errors.len(), "{case}");
        found.tree.inspect(|tree| check_consistent(tree, case));
        return false;
    };
    let found = leafy.parse(text).unwrap();
    check_consistent(&found, case);
    assert_eq!(shown(&found, leaves), cut(tree.root(), leaves), "{case}");

    let all = whole.parse_all(text).unwrap();
    if all.count().to_u64().is_some_and(|count| count as usize <= MAX_TREES) {
        let expected: BTreeSet<_> = all.trees().map(|it| cut(it.unwrap().root(), leaves)).collect();
        let forest = leafy.parse_all(text).unwrap();
        let found: Vec<_> = forest.trees().map(|it| shown(&it.unwrap(), leaves)).collect();
        assert_eq!(forest.count().to_u64(), Some(found.len() as u64), "{case}");
        assert_eq!(forest.ambiguities().is_empty(), found.len() == 1, "{case}");
        assert_eq!(BTreeSet::from_iter(found), expected, "{case}");
    }
    cut(tree.root(), leaves) != cut(tree.root(), &[])
}

#[test]
fn random_trees_are_cut_at_their_leaves() {
    let mut has_leaf = Coverage::new("a tree has a leaf", 0.2);
    for (seed, mut rng) in seeds(60) {
        let model = random::grammar(&mut rng);
        let source = model.source();
        let rules =
            (0..model.rules.len()).filter(|&rule| rng.u8(..8) < if rule == 0 { 1 } else { 5 });
        let leaves: Vec<_> = rules.map(|rule| rule_name(rule).to_owned()).collect();
        let texts = random::texts(&model, 12, &mut rng);
        let mut is_cut = false;
        for engine in [Engine::Auto, Engine::Lr, Engine::Glr] {
            let mut options = options(engine, 2);
            options.start = vec![rule_name(model.starts[0]).to_owned()];
            options.resolve = if rng.bool() { Resolve::Longest } else { Resolve::Ordered };
            let compile = |options: &Options| {
                Grammar::from_text(model.file_name(), &source, options).expect(&source).compile()
            };
            let Ok(whole) = compile(&options) else { continue };
            options.leaf = leaves.clone();
            let leafy = compile(&options).expect(&source);
            assert_eq!(leafy.engine(), whole.engine(), "{source}");
            for text in &texts {
                let case = format!("seed {seed}, {options:?}, {text:?}\n{source}");
                is_cut |= compare(&whole, &leafy, &leaves, text, &case);
            }
        }
        has_leaf.record(seed, is_cut);
    }
    has_leaf.assert_floor();
}

#[test]
fn precedence_holds_inside_leaves_and_through_them() {
    let source = r#"
        %skip " "; %left "+" "-"; %left "*"; %nonassoc "<";
        e ::= e op e | "[" inner "]" | "x";
        op ::= "+" | "-" | "*";
        inner ::= inner "<" inner | inner "+" inner | e "!";
    "#;
    let leaves = ["op", "inner"].map(String::from);
    let wholes = parsers("g.naur", source);
    for (whole, leafy) in wholes.iter().zip(parsers("g.naur", &format!("%leaf op, inner;{source}")))
    {
        for text in ["x + x * x - x", "x * [x! < x * x! + x!] + x"] {
            assert!(compare(whole, &leafy, &leaves, text, text));
        }
        assert!(leafy.validate("[x! < x! < x!]").is_err());
    }
}

#[test]
fn recovery_keeps_a_leaf_whole() {
    let source = r#"%skip " "; %leaf pair; s ::= "(" pair ")"; pair ::= "a" "b" "c";"#;
    for parser in parsers("g.naur", source) {
        let children = |text| {
            let tree = parser.parse_recovering(text).tree.unwrap();
            let show =
                |node: Node| (node.name().to_owned(), node.text().to_owned(), node.is_missing());
            let all: Vec<_> = tree.root().children().map(show).collect();
            all[1..all.len() - 1].to_vec()
        };
        let node = |name: &str, text: &str, is_missing| (name.into(), text.into(), is_missing);
        assert_eq!(children("( a c )"), [node("pair", "a c", false)]);
        assert_eq!(children("( a b ? c )"), [node("pair", "a b ? c", false)]);
        assert_eq!(
            children("( ? a b c )"),
            [node("error", "?", false), node("pair", "a b c", false)]
        );
        assert_eq!(children("("), [node("pair", "", true)]);
    }
}
