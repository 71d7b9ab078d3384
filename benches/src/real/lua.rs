//! Debian's Lua packages by the grammar of `examples/lua`.

use super::{files, nodes, walked};
use crate::contest::{Contest, Input, Row};
use naur::Tree;
use std::cell::RefCell;
use std::hint::black_box;

#[naur::grammar(file = "../examples/lua/lua.naur", engine = "glr")]
mod example {
    use super::long_bracket;
}

#[naur::grammar(file = "../examples/lua/lua.naur", engine = "glr", style = "code")]
mod in_code {
    use super::long_bracket;
}

/// `[==[` ends at the next `]==]`.
fn long_bracket(text: &str, opener: naur::Span) -> Option<usize> {
    let closer = format!("]{}]", "=".repeat(text[opener.range()].matches('=').count()));
    text[opener.end..].find(&closer).map(|at| opener.end + at + closer.len())
}

thread_local! {
    /// One parser serves all files, as it would in an editor.
    static TREE_SITTER: RefCell<tree_sitter::Parser> = {
        let mut parser = tree_sitter::Parser::new();
        parser.set_language(&tree_sitter_lua::LANGUAGE.into()).expect("the versions fit");
        RefCell::new(parser)
    };
}

pub fn contest() -> Contest {
    Contest {
        inputs: vec![Input::real("Lua files", find)],
        damage: "\n?",
        contestants: vec![
            contestant!("naur tree", |text| example::parse(text).ok().map(Tree::from), outline),
            contestant!("naur walk", |text| example::parse(text).ok().map(walked), outline),
            contestant!("naur code", |text| in_code::parse(text).ok().map(Tree::from), outline),
            contestant!("tree-sitter-lua", parse, of_tree_sitter),
            contestant!("tree-sitter-lua, walk", parse_and_walk, of_tree_sitter),
        ],
        rows: vec![
            Row::new("lua.naur tree", "naur tree", &["tree-sitter-lua"]),
            Row::new("lua.naur tree, code", "naur code", &["tree-sitter-lua"]),
            Row::new("lua.naur tree, walk", "naur walk", &["tree-sitter-lua, walk"]),
        ],
    }
}

/// Some files are templates or for other versions of Lua, so only those that both sides take count.
fn find() -> Result<Vec<String>, String> {
    let mut texts = files::lua()?;
    let all = texts.len();
    texts.retain(|text| example::validate(text).is_ok() && parse(text).is_some());
    if texts.len() < all {
        eprintln!("left out {} of {all} Lua files, which a parser rejects", all - texts.len());
    }
    Ok(texts)
}

/// Where each function's parameters, each table and each call's arguments start.
fn outline(tree: Tree<'_>) -> Vec<usize> {
    let landmarks =
        nodes(&tree).filter(|node| matches!(node.name(), "funcbody" | "table" | "args"));
    landmarks.map(|node| node.span().start).collect()
}

fn parse(text: &str) -> Option<tree_sitter::Tree> {
    let tree = TREE_SITTER.with_borrow_mut(|parser| parser.parse(text, None))?;
    let is_valid = !tree.root_node().has_error();
    is_valid.then_some(tree)
}

fn parse_and_walk(text: &str) -> Option<tree_sitter::Tree> {
    let (tree, mut length) = (parse(text)?, 0);
    visit_nodes(&tree, |node| length += node.byte_range().len());
    black_box(length);
    Some(tree)
}

fn of_tree_sitter(tree: tree_sitter::Tree) -> Vec<usize> {
    let mut starts = Vec::new();
    visit_nodes(&tree, |node| {
        if matches!(node.kind(), "parameters" | "table_constructor" | "arguments") {
            starts.push(node.start_byte());
        }
    });
    starts
}

fn visit_nodes(tree: &tree_sitter::Tree, mut visit: impl FnMut(tree_sitter::Node)) {
    let mut cursor = tree.walk();
    loop {
        visit(cursor.node());
        if cursor.goto_first_child() {
            continue;
        }
        while !cursor.goto_next_sibling() {
            if !cursor.goto_parent() {
                return;
            }
        }
    }
}
