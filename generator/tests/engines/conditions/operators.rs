//! Tests among operators that have a precedence.

use super::model::{Item, Lexing, Model, Test};
use super::oracle::{Oracle, Word};
use crate::parsers;
use crate::support::coverage::Coverage;
use crate::support::seeds;
use fastrand::Rng;
use naur_generator::Engine;

const LEVELS: &str = r#"%left "+" "-"; %right "*"; %right "~";"#;

fn expressions(lexing: Lexing) -> Model {
    let (operand, word) = (Item::Rule(0), Item::Literal);
    let sum = Item::Group(vec![vec![word("+")], vec![word("-")]]);
    let alternatives = vec![
        vec![operand.clone(), sum, operand.clone()],
        vec![operand.clone(), word("*"), operand.clone()],
        vec![word("~"), operand],
        vec![word("a")],
        vec![word("b")],
    ];
    Model { lexing, rules: vec![alternatives] }
}

fn add_test(model: &mut Model, rng: &mut Rng) {
    let text = ["", "a", "b", "+", "*", "~"][rng.usize(..6)];
    let items = &mut model.rules[0][rng.usize(..5)];
    let test = Test { is_negated: true, texts: vec![text] };
    items.insert(rng.usize(..=items.len()), Item::Test(test));
}

fn text(rng: &mut Rng) -> String {
    let mut text = String::new();
    for index in 0..rng.usize(1..=4) {
        text += if index == 0 { "" } else { ["+", "-", "*"][rng.usize(..3)] };
        text += ["a", "b", "a", "b", "~a", "~b"][rng.usize(..6)];
    }
    text
}

/// Precedence only chooses among the trees that pass, and its own tree wins if that is one of them.
#[test]
fn precedence_holds_among_the_trees_that_pass() {
    let mut kept = Coverage::new("texts whose tree by precedence passes", 0.4);
    let plain = parsers("g.naur", &(expressions(Lexing::Exact).source() + LEVELS)).remove(0);
    for (seed, mut rng) in seeds(100) {
        let mut model = expressions([Lexing::Exact, Lexing::Tokens][rng.usize(..2)]);
        for _ in 0..rng.usize(1..=3) {
            add_test(&mut model, &mut rng);
        }
        let source = model.source() + LEVELS;
        let parsers = parsers("g.naur", &source);
        assert_ne!(parsers[0].tree_engine(), Engine::Glr, "seed {seed}:\n{source}");
        for text in (0..20).map(|_| text(&mut rng)) {
            let word = Word::new(&text);
            let mut oracle = Oracle::new(&model, &word);
            let trees = if oracle.accepts() { oracle.trees() } else { Ok(Vec::new()) };
            let Ok(trees) = trees else { continue };
            let passes = |sexpr: &String| trees.iter().any(|tree| tree.sexpr.trim() == sexpr);
            let wanted = Some(plain.parse(&text).unwrap().sexpr()).filter(passes);
            kept.record(seed, wanted.is_some());
            for parser in &parsers {
                let found = parser.parse(&text).ok().map(|tree| tree.sexpr());
                let label = format!("{} on {text:?}, seed {seed}:\n{source}", parser.engine());
                assert!(found.iter().all(passes), "{found:?}, {label}");
                assert!(wanted.is_none() || found == wanted, "{found:?}, {label}");
            }
        }
    }
    kept.assert_floor();
}
