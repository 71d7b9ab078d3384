//! Parents, siblings, `node_at` and owned trees, against plain walks down a tree.

use crate::support::{random, seeds};
use crate::{compile, compile_model};
use naur_generator::Engine;
use naur_runtime::{Node, Tree, Visit};

pub fn check(tree: &Tree, case: &str) {
    check_steps(tree.root(), tree.text(), &|offset| tree.node_at(offset), case);
    let owned = tree.clone().into_owned();
    check_steps(owned.root(), owned.text(), &|offset| owned.node_at(offset), case);
    assert_eq!(owned.sexpr(), tree.sexpr(), "{case}");
    assert!(owned.trivia_at_end().eq(tree.trivia_at_end()), "{case}");

    let mut printed = String::new();
    for (visit, twin) in tree.walk().zip(owned.walk()) {
        let (Visit::Token(token), Visit::Token(twin)) = (visit, twin) else { continue };
        assert!(token.trivia_before().eq(twin.trivia_before()), "{case}");
        printed.extend(token.trivia_before().map(|piece| piece.text()));
        printed += token.text();
    }
    printed.extend(tree.trivia_at_end().map(|piece| piece.text()));
    assert_eq!(printed, tree.text(), "{case}");
}

fn check_steps<'t>(
    root: Node<'t>,
    text: &str,
    node_at: &dyn Fn(usize) -> Option<Node<'t>>,
    case: &str,
) {
    assert_eq!([root.parent(), root.next_sibling(), root.previous_sibling()], [None; 3], "{case}");
    let mut deepest = vec![None; text.len() + 2];
    deepest[root.span().range()].fill(Some(root));
    let mut pending = vec![root];
    while let Some(parent) = pending.pop() {
        assert_eq!(parent.rule().is_none(), parent.is_token(), "{case}");
        let children: Vec<_> = parent.children().collect();
        for (index, &child) in children.iter().enumerate() {
            let before = index.checked_sub(1).map(|before| children[before]);
            assert!(child.parent() == Some(parent), "{case}\n{child:?} in {root:?}");
            assert!(child.previous_sibling() == before, "{case}\n{child:?} in {root:?}");
            assert!(child.next_sibling() == children.get(index + 1).copied(), "{case}");
            deepest[child.span().range()].fill(Some(child));
        }
        pending.extend(children);
    }
    for (offset, wanted) in deepest.into_iter().enumerate() {
        assert_eq!(node_at(offset), wanted, "{case}\nat {offset} in {root:?}");
    }
    assert_eq!(node_at(usize::MAX), None);
}

/// `trees::check_consistent` covers the trees of valid texts.
#[test]
fn steps_agree_with_walks_in_recovered_trees() {
    for (seed, mut rng) in seeds(80) {
        let model = random::grammar(&mut rng);
        let parser = compile_model(&model, Engine::Auto, 2).unwrap();
        for text in random::texts(&model, 4, &mut rng) {
            if let Some(tree) = parser.parse_recovering(&text).tree {
                check(&tree, &format!("seed {seed} on {text:?}:\n{}", model.source()));
            }
        }
    }
}

#[test]
fn steps_agree_with_walks_in_large_trees() {
    let rules = r#"s ::= item*; item ::= "(" item* ")" | sum ";" | "'" letter* "'" | "-" item;
        sum ::= sum "+" ("0" "!"?) | "0"; letter ::= 'a'..='é';"#;
    let mut rng = fastrand::Rng::with_seed(1);
    let (mut text, mut open) = (String::new(), 0);
    for _ in 0..3000 {
        let length = if rng.u8(..100) == 0 { 300 } else { rng.usize(..4) };
        text += &match rng.u8(..5) {
            0 => {
                open += 1;
                "-".repeat(length) + "("
            }
            1 if open > 0 => {
                open -= 1;
                ")".to_owned()
            }
            2 => format!("'{}'", "aé".repeat(length)),
            _ => format!("0{};", "+0".repeat(length)),
        };
    }
    text += &")".repeat(open);
    for (skip, text) in [("", text.clone()), (r#"%skip " ";"#, text.replace(';', " ; "))] {
        let parser = compile("g.naur", &format!("{rules} {skip}"), Engine::Auto, 1).unwrap();
        check(&parser.parse(&text).unwrap(), skip);
    }
}

/// It would not finish if a step were linear in the siblings, or in the depth of a left recursion.
#[test]
fn a_step_does_not_cross_the_whole_tree() {
    const COUNT: usize = 100_000;
    let source = r#"%skip " "; s ::= "x"* sum; sum ::= sum "+" | "0";"#;
    let parser = compile("g.naur", source, Engine::Auto, 1).unwrap();
    let text = format!("{}0{}", "x ".repeat(COUNT), "+".repeat(COUNT));
    let tree = parser.parse(&text).unwrap();
    for index in 1..COUNT {
        let x = tree.node_at(2 * index).unwrap();
        assert!(x.parent() == Some(tree.root()));
        assert_eq!(x.previous_sibling().unwrap().span().start, 2 * index - 2);
        let sum = tree.node_at(2 * COUNT + index).unwrap().previous_sibling().unwrap();
        assert!(sum.previous_sibling().is_none());
        assert_eq!(sum.skipped_before(), " ");
    }
}
