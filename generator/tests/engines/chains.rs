//! What the general engine leaves out on long texts: parses that give an `else` to an outer `if`,
//! the reductions of a right recursion, and all that belongs to parses that have ended.

use crate::support::coverage::Coverage;
use crate::support::model::{Item, Lexing, Model, Plain, Symbol, Terminal};
use crate::support::oracle::Oracle;
use crate::support::{random, seeds};
use crate::{brute_force, compile_model, options};
use fastrand::Rng;
use naur_generator::{Engine, Grammar, Options, Parser, Resolve};
use naur_runtime::{ErrorKind, Node, Tree};

const LETTERS: [&str; 8] = ["x", "i", "j", "e", "w", "l", "r", "s"];

/// Sets of alternatives for a statement. A capital is a rule, and a bracket holds an optional.
const FORMS: [&[&str]; 18] = [
    &["iS", "iSeS"],
    &["iS", "iSeS"],
    &["iS[eS]"],
    &["iS[eS]"],
    &["jA", "jAeS"],
    &["jS[rS]"],
    &["jS", "jSeS", "jSeSr"],
    &["iS", "iSBeS"],
    &["iS[BeS]"],
    &["iS", "iSB"],
    &["wS"],
    &["wS", "wwS"],
    &["wS", "wxS"],
    &["wSB"],
    &["lSr", "lSSr"],
    &["lSe"],
    &["xe"],
    &["Ss"],
];

/// A rule of statements `S`, a rule `A` that leads back to it, and a rule `B` for spaces.
fn statements(rng: &mut Rng) -> Model {
    let mut alternatives = vec!["x"];
    for _ in 0..rng.usize(1..=3) {
        alternatives.extend(FORMS[rng.usize(..FORMS.len())]);
    }
    alternatives.sort_unstable();
    alternatives.dedup();
    rng.shuffle(&mut alternatives);
    let wrapper = [&["S"][..], &["S", "xS"], &["SB"]][rng.usize(..3)];
    let rules = [&alternatives[..], wrapper, &["", "Bs"]];
    Model {
        lexing: if rng.bool() { Lexing::Exact } else { Lexing::Longest },
        terminals: LETTERS.map(Terminal::Literal).to_vec(),
        rules: rules.map(|rule| rule.iter().map(|form| items(form)).collect()).to_vec(),
        starts: vec![0],
    }
}

fn items(form: &str) -> Vec<Item> {
    let item = |name: char| match "SAB".find(name) {
        Some(rule) => Item::Rule(rule),
        None => Item::Terminal(LETTERS.concat().find(name).unwrap()),
    };
    let Some((before, optional)) = form.trim_end_matches(']').split_once('[') else {
        return form.chars().map(item).collect();
    };
    let optional = Item::Optional(Box::new(Item::Group(vec![items(optional)])));
    before.chars().map(item).chain([optional]).collect()
}

/// Derives a text in about `size` steps, most of which go to the last rule of each production.
fn derive(plain: &Plain, symbol: Symbol, size: usize, rng: &mut Rng, text: &mut String) {
    let bodies = match symbol {
        Symbol::Terminal(letter) => return text.push_str(LETTERS[letter]),
        Symbol::Rule(rule) => &plain.rules[rule],
    };
    let is_rule = |symbol: &Symbol| matches!(symbol, Symbol::Rule(_));
    let calls = |body: &&Vec<Symbol>| body.iter().filter(|symbol| is_rule(symbol)).count();
    let picks = (0..if size > 3 { 20 } else { 1 }).map(|_| &bodies[rng.usize(..bodies.len())]);
    let picks: Vec<_> = picks.collect();
    let body = match size {
        0 => bodies.iter().min_by_key(calls).unwrap(),
        1..8 => picks[0],
        _ => picks.iter().find(|body| calls(body) > 0).unwrap_or(&picks[0]),
    };
    let last = body.iter().rposition(|symbol| is_rule(symbol) && *symbol != Symbol::Rule(2));
    for (at, &symbol) in body.iter().enumerate() {
        let rest = size.saturating_sub(1);
        let size = if Some(at) == last { rest } else { rng.usize(..=rest.min(2)) };
        derive(plain, symbol, size, rng, text);
    }
}

/// The number of nodes from the root down to the last token.
fn right_depth(tree: &Tree) -> usize {
    std::iter::successors(Some(tree.root()), |node: &Node| node.children().last()).count()
}

fn compile(source: &str, change: impl Fn(&mut Options)) -> Parser {
    let mut options = options(Engine::Glr, 1);
    change(&mut options);
    Grammar::from_text("g.naur", source, &options).and_then(|it| it.compile()).expect(source)
}

#[test]
fn dangling_forms_agree_with_brute_force() {
    let mut ambiguous = Coverage::new("grammars with an ambiguous text", 0.7);
    for (seed, mut rng) in seeds(150) {
        let model = statements(&mut rng);
        let (oracle, parser) =
            (Oracle::new(&model), compile_model(&model, Engine::Glr, 1).unwrap());
        let mut is_ambiguous = false;
        for text in random::texts(&model, 20, &mut rng) {
            let case = format!("seed {seed} on {text:?}:\n{}", model.source());
            let Some(tree) = oracle.parse(&text) else {
                let (error, wanted) =
                    (parser.parse(&text).expect_err(&case), oracle.rejection(&text));
                brute_force::check_error(&error, &text, &wanted, (&model, &oracle), &case);
                continue;
            };
            brute_force::check_accepted(&parser, &text, &tree, &case);
            is_ambiguous |= !parser.parse_all(&text).unwrap().ambiguities().is_empty();
        }
        ambiguous.record(seed, is_ambiguous);
    }
    ambiguous.assert_floor();
}

/// Brute force is too slow for these texts. Earley's parser leaves nothing out, and has no GSS.
#[test]
fn long_chains_agree_with_earley() {
    let mut deep = Coverage::new("texts that end 16 rules deep", 0.2);
    for (seed, mut rng) in seeds(100) {
        let model = statements(&mut rng);
        let source = format!("%start S;\n{}", model.source());
        let resolve = [Resolve::Longest, Resolve::Longest, Resolve::Ordered][rng.usize(..3)];
        let parser = compile(&source, |options| options.resolve = resolve);
        for _ in 0..3 {
            let mut text = String::new();
            derive(&model.plain(), Symbol::Rule(0), rng.usize(20..45), &mut rng, &mut text);
            let case = format!("seed {seed}, {resolve} on {text:?}:\n{source}");
            let forest = parser.parse_earley(&text).expect(&case);
            let tree = parser.parse(&text).expect(&case);
            assert_eq!(format!("{tree:?}"), format!("{:?}", forest.tree().unwrap()), "{case}");
            let count = parser.parse_all(&text).expect(&case).count();
            assert_eq!(count.to_string(), forest.count().to_string(), "{case}");
            deep.record(seed, right_depth(&tree) >= 16);

            text.insert_str(rng.usize(text.len() / 2..=text.len()), LETTERS[rng.usize(..4)]);
            let is_valid = parser.parse_earley(&text).is_ok();
            assert_eq!(parser.validate(&text).is_ok(), is_valid, "{text:?} for {case}");
        }
    }
    deep.assert_floor();
}

const SHORT_FIRST: &str = r#""if" _ s | "if" _ s _ "else" _ s"#;
const LONG_FIRST: &str = r#""if" _ s _ "else" _ s | "if" _ s"#;
const OPTIONAL: &str = r#""if" _ s (_ "else" _ s)?"#;

/// A parser with tokens and an exact one.
fn conditionals(alternatives: &str) -> [Parser; 2] {
    let rules = format!(r#"all ::= (s _)*; s ::= {alternatives} | "x" | "{{" _ (s _)* "}}";"#);
    let with_tokens = format!(r#"%skip " "; {}"#, rules.replace('_', ""));
    let exact = format!(r#"{} ws ::= " "*;"#, rules.replace('_', "ws"));
    [with_tokens, exact].map(|source| compile(&source, |_| ()))
}

/// With quadratic work, a chain of this many links is past the limit on steps.
const LINKS: usize = 20_000;

#[test]
fn a_chain_of_else_ifs_takes_linear_work() {
    // With the long form first, the chosen tree needs every parse of an `if` that is left open.
    let cases =
        [(LONG_FIRST, "if x else "), (SHORT_FIRST, "if if x else "), (OPTIONAL, "if if x else ")];
    for (alternatives, link) in cases {
        for parser in conditionals(alternatives) {
            let text = link.repeat(LINKS) + "x";
            assert_eq!(parser.parse(&text).unwrap().root().text().len(), text.len());
        }
    }
}

#[test]
fn an_error_after_a_chain_is_explained_with_linear_work() {
    let chain = "if if { x } else ".repeat(LINKS);
    for parser in conditionals(LONG_FIRST) {
        let error = parser.validate(&format!("{chain}}}")).unwrap_err();
        assert_eq!((error.kind(), error.span().start), (ErrorKind::UnexpectedToken, chain.len()));
    }
}

#[test]
fn an_error_after_a_chain_is_repaired() {
    let text = "if x else ".repeat(200) + "{ x";
    for parser in conditionals(SHORT_FIRST) {
        let recovered = parser.parse_recovering(&text);
        assert_eq!(recovered.errors.len(), 1);
        assert_eq!(recovered.tree.unwrap().sexpr().matches("(missing").count(), 1);
    }
}

#[test]
fn parses_that_have_ended_take_no_memory() {
    // No item is reported before the last letter, and each leaves 20 nodes that lead nowhere.
    let source = r#"
        s ::= a item* "a" | b item* "b"; a ::= (); b ::= ();
        item ::= "x" "," | ((((((((("x" | "0") | "1") | "2") | "3") | "4") | "5") | "6") | "7") | "8") "," "!";
    "#;
    let text = "x,".repeat(20_000) + "b";
    compile(source, |options| options.max_memory = 1).validate(&text).unwrap();
    let parser = compile(source, |options| options.max_memory = 8);
    let wanted = format!(r#"(s (b){} "b")"#, r#" (item "x" ",")"#.repeat(20_000));
    assert!(parser.parse(&text).unwrap().sexpr() == wanted);

    let error = compile(source, |options| options.max_memory = 1).validate(&(text + "b"));
    assert_eq!(error.unwrap_err().kind(), ErrorKind::UnexpectedToken);
}

#[test]
fn chains_that_all_survive_count_towards_the_limit_on_memory() {
    // The first part can end after any `x`, and each such end has a chain of its own.
    let source = r#"s ::= first "x"* "y"; first ::= "w" first | "x" first | "x";"#;
    let parser = compile(source, |options| options.max_memory = 1);
    let error = parser.parse(&("w".repeat(1000) + &"x".repeat(40) + "y")).unwrap_err();
    assert!(error.to_string().contains("1 MB"), "{error}");
}
