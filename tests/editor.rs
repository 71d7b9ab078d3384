//! What an editor asks of a generated parser.

use naur::{Span, Visit};

macro_rules! under_each_engine {
    ($($module:ident($($option:tt)*),)*) => {$(
        mod $module {
            #[naur::grammar($($option)*, source = r##"
                %skip r"\s+";
                %skip COMMENT ::= r"#.*";
                %token NAME ::= r"[a-z]+";
                block ::= "{" (expr ";")* "}";
                expr "an expression" ::= expr "." NAME => field | expr "(" expr? ")" => call | NAME;
            "##)]
            pub mod calls {}

            #[test]
            fn an_owned_tree_is_navigated() {
                let tree = calls::parse(&String::from("{ # note\n a.b; }")).unwrap().into_owned();
                let tree = std::thread::spawn(move || tree).join().unwrap();
                assert_eq!(tree.root().group().count(), 1);
                let dot = tree.node_at(11).unwrap();
                assert_eq!((dot.text(), dot.next_sibling().unwrap().text()), (".", "b"));
                let parent = dot.parent().unwrap();
                assert!(matches!(parent.rule(), Some(calls::rule::EXPR)));
                let trivia: Vec<_> = parent.trivia_before().map(|it| (it.name(), it.text())).collect();
                assert_eq!(trivia, [(None, " "), (Some("COMMENT"), "# note"), (None, "\n ")]);
            }

            #[test]
            fn unfinished_text_is_understood() {
                assert_eq!(calls::expected_at("{ a. }", 4), [calls::token::NAME]);
                assert_eq!(calls::token_name(calls::token::NAME), Some("NAME"));
                assert_eq!(calls::parse_prefix("{ a; } } more?").unwrap().1, 6);
                let recovered = calls::parse_recovering("{ f( }");
                let message = r#"1:6: expected an expression or ")", found "}""#;
                assert_eq!(recovered.errors[0].to_string(), message);
                assert!(!recovered.tree.unwrap().sexpr().contains("error"));
            }
        }
    )*};
}

under_each_engine! {
    ll_code(engine = "ll", style = "code"),
    ll_tables(engine = "ll", style = "tables"),
    lr_code(engine = "lr", style = "code"),
    glr_tables(engine = "glr", style = "tables"),
}

#[naur::grammar]
mod mixed {
    rules! {
        %start words, quoted in quotes;
        %skip SPACE ::= " ";
        %skip RAW ::= "[" => raw_end;
        %skip PADDING in quotes ::= " ";
        %token WORD in main, quotes ::= r"[a-z]+";
        %token NUMBER ::= r"[0-9]+";
        words ::= pair<WORD> pair<NUMBER>;
        pair<x> ::= x x;
        quoted ::= WORD*;
    }

    fn raw_end(text: &str, opener: naur::Span) -> Option<usize> {
        Some(opener.end + text[opener.end..].find(']')? + 1)
    }
}

#[test]
fn each_start_rule_has_the_functions_and_its_own_mode() {
    let (tree, end) = mixed::start::quoted::parse_prefix("a b 1").unwrap();
    let tree: mixed::start::quoted::OwnedTree = tree.into_owned();
    assert_eq!((tree.text(), end), ("a b", 3));
    assert_eq!(tree.node_at(2).unwrap().trivia_before().next().unwrap().name(), Some("PADDING"));
    assert_eq!(mixed::start::words::expected_at("a b", 3), [mixed::token::NUMBER]);
}

#[test]
fn the_instances_of_a_rule_share_its_constant() {
    let tree = mixed::parse("a b 1 2").unwrap();
    let rules: Vec<_> = tree.root().children().map(|pair| pair.rule()).collect();
    assert_eq!(rules, [Some(mixed::rule::PAIR); 2]);
}

#[test]
fn a_function_finishes_a_piece_of_skipped_text() {
    let tree = mixed::parse("a b 1 2 [ ? ] ").unwrap();
    let trivia: Vec<_> = tree.trivia_at_end().map(|it| (it.name().unwrap(), it.text())).collect();
    assert_eq!(trivia, [("SPACE", " "), ("RAW", "[ ? ]"), ("SPACE", " ")]);
    assert!(mixed::parse("a b [").unwrap_err().is_incomplete());
}

#[test]
fn what_your_own_lexer_leaves_out_is_trivia() {
    use mixed::token::WORD;
    let tokens = [(WORD, Span::new(0, 1)), (WORD, Span::new(5, 6))];
    let tree = mixed::start::quoted::parse_tokens("a ?? b", tokens).unwrap();
    let trivia: Vec<_> = tree.node_at(5).unwrap().trivia_before().map(|it| it.text()).collect();
    assert_eq!(trivia, [" ", "?? "]);
}

#[naur::grammar]
mod own_names {
    rules! { s ::= "x"; }

    pub struct OwnedTree;
    pub mod rule {
        pub const S: u8 = 7;
    }
    pub const fn expected_at() -> OwnedTree {
        OwnedTree
    }
}

#[test]
fn your_own_names_win() {
    let own_names::OwnedTree = own_names::expected_at();
    assert_eq!(own_names::rule::S, 7);
}

#[test]
fn a_text_outlives_its_tree() {
    fn first_word(text: &str) -> Option<&str> {
        let tree = mixed::parse(text).ok()?;
        tree.walk().find_map(|visit| match visit {
            Visit::Token(token) => Some(tree.text_of(&token)),
            _ => None,
        })
    }
    assert_eq!(first_word(" ab c 1 2"), Some("ab"));
}

/// A tree is covariant, and has all the auto traits.
const _: for<'i> fn(naur::Tree<'static>, &'i str) -> naur::Tree<'i> = |tree, _| {
    use std::panic::{RefUnwindSafe, UnwindSafe};
    fn is_plain<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe>() {}
    is_plain::<(naur::Tree, naur::OwnedTree, naur::Node, naur::Forest)>();
    tree
};

#[cfg(feature = "serde")]
mod serialized {
    use super::lr_code::calls;
    use serde_json::json;

    #[test]
    fn a_tree_is_nested_maps() {
        let tree = calls::parse_recovering("{?").tree.unwrap();
        let children = json!([
            {"token": "\"{\"", "text": "{", "span": [0, 1]},
            {"token": "\"}\"", "text": "", "span": [1, 1], "missing": true},
            {"token": "error", "text": "?", "span": [1, 2], "error": true},
        ]);
        let wanted =
            json!({"rule": "block", "alternative": 0, "span": [0, 2], "children": children});
        assert_eq!(json!(tree), wanted);
        assert_eq!(json!(tree.into_owned()), wanted);
    }

    #[test]
    fn the_deep_part_of_a_tree_is_flat() {
        let text = format!("{{a{};}}", ".b".repeat(20_000));
        let json = serde_json::to_string(&calls::parse(&text).unwrap()).unwrap();
        assert_eq!(json.matches("children").count(), 200);
        assert_eq!(json.matches(r#""text":"b""#).count(), 20_000);
        assert!(json.contains(r#""text":"a","span":[1,2],"depth":20002}"#));
    }
}
