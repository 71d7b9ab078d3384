//! The tree's own interface.

use crate::{ENGINES, compile};
use naur_generator::Parser;
use naur_runtime::{Node, Tree, Visit};

const CALLS: &str = r#"
    %skip r"\s+|#[^\n]*";
    %token NAME ::= r"\p{L}+";
    call ::= NAME "(" list<argument, ","> ")" mark;
    argument ::= ("*" | "&" "&")? NAME | "[" call* "]";
    mark ::= "!" | ();
"#;

/// Every engine takes this grammar.
fn call_parsers() -> [Parser; 4] {
    ENGINES.map(|engine| compile("g.naur", CALLS, engine, 3).unwrap())
}

/// Checks that walking, skipping and printing back agree with `children`.
pub fn check_consistent(tree: &Tree, case: &str) {
    crate::navigation::check(tree, case);
    let mut visits = Vec::new();
    list_visits(tree.root(), &mut visits);
    let (mut walk, mut printed) = (tree.walk(), String::new());
    for (at, &visit) in visits.iter().enumerate() {
        assert_eq!(walk.next(), Some(visit), "{case}");
        match visit {
            Visit::Enter(node) => {
                let len = visits[at..].iter().position(|&it| it == Visit::Leave(node)).unwrap();
                assert!(node.walk().eq(visits[at..=at + len].iter().copied()), "{case}");
                let mut skipping = walk.clone();
                skipping.skip_children();
                assert!(skipping.eq(visits[at + len..].iter().copied()), "{case}");
            }
            Visit::Token(token) => printed.extend([token.skipped_before(), token.text()]),
            Visit::Leave(_) => {}
        }
    }
    assert_eq!(walk.next(), None, "{case}");
    assert_eq!(printed + tree.skipped_at_end(), tree.text(), "{case}");
}

fn list_visits<'t>(node: Node<'t>, visits: &mut Vec<Visit<'t>>) {
    if node.is_token() {
        return visits.push(Visit::Token(node));
    }
    visits.push(Visit::Enter(node));
    node.children().for_each(|child| list_visits(child, visits));
    visits.push(Visit::Leave(node));
}

#[test]
fn nodes_show_the_grammar_as_written() {
    let text = " # größe\r\nf ( &&é, [g()] )  # end";
    for parser in call_parsers() {
        let tree = parser.parse(text).unwrap();
        check_consistent(&tree, text);
        let root = tree.root();
        let names: Vec<_> = root.children().map(Node::name).collect();
        assert_eq!(names, ["NAME", r#""(""#, "argument", r#"",""#, "argument", r#"")""#, "mark"]);
        assert_eq!((root.skipped_before(), root.text()), (" # größe\r\n", "f ( &&é, [g()] )"));
        assert_eq!(tree.skipped_at_end(), "  # end");

        let children: Vec<_> = root.children().collect();
        assert_eq!(children[2].sexpr(), r#"(argument "&" "&" "é")"#);
        assert_eq!(children[4].sexpr(), r#"(argument "[" (call "g" "(" ")" (mark)) "]")"#);
        assert_eq!((children[0].alternative(), children[4].alternative()), (None, Some(1)));
        assert_eq!(children[6].span().range(), root.span().end..root.span().end);
        assert_eq!(children[0].kind(), Some(parser.tokens(text).next().unwrap().unwrap().kind()));
    }
}

#[test]
fn skipping_children_does_nothing_unless_a_node_was_just_entered() {
    for parser in call_parsers() {
        let tree = parser.parse("f(a, [g()])").unwrap();
        let mut walk = tree.walk();
        walk.skip_children();
        for visit in tree.walk() {
            assert_eq!(walk.next(), Some(visit));
            if !matches!(visit, Visit::Enter(_)) {
                walk.skip_children();
            }
        }
    }
}

#[test]
fn errors_name_the_place_and_what_could_come() {
    for parser in call_parsers() {
        let error = |text| parser.parse(text).unwrap_err().to_string();
        assert_eq!(error("f(\n é b)"), r#"2:4: expected "," or ")", found "b""#);
        assert_eq!(error("f(&"), r#"1:4: expected "&", found end of input"#);
        assert_eq!(error("f() ?"), r#"1:5: expected "!" or end of input, found "?""#);
    }
}
