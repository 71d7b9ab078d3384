//! Real files, against the parser that people would use for them instead.

/// The two parsers that `build.rs` makes of a grammar of the corpus.
#[cfg(corpus)]
macro_rules! published {
    ($file:literal) => {
        pub mod whole {
            include!(concat!(env!("OUT_DIR"), "/whole/", $file));
        }
        mod leaves {
            include!(concat!(env!("OUT_DIR"), "/leaves/", $file));
        }

        /// `outline` turns a tree into what the peer's result is compared with.
        fn with_naur() -> Vec<$crate::contest::Contestant> {
            use naur::Tree;
            use $crate::real::walked;
            vec![
                contestant!("abnf validate", |text| whole::validate(text).ok()),
                contestant!("abnf tree", |text| whole::parse(text).ok().map(Tree::from), outline),
                contestant!("abnf walk", |text| whole::parse(text).ok().map(walked), outline),
                contestant!(
                    "leaves tree",
                    |text| leaves::parse(text).ok().map(Tree::from),
                    outline
                ),
                contestant!("leaves walk", |text| leaves::parse(text).ok().map(walked), outline),
            ]
        }
    };
}

mod files;
mod json;
#[cfg(corpus)]
pub mod json_abnf;
mod lua;
#[cfg(corpus)]
mod toml;
#[cfg(corpus)]
mod uri;

use crate::contest::Contest;
use naur::{Node, Tree, Visit};
use std::hint::black_box;

pub fn contests() -> Vec<Contest> {
    if !cfg!(corpus) {
        eprintln!("skipped the rows of json.abnf, toml.abnf and uri.abnf: {}", files::NO_CORPUS);
    }
    vec![
        #[cfg(corpus)]
        json_abnf::contest(),
        #[cfg(corpus)]
        toml::contest(),
        #[cfg(corpus)]
        uri::contest(),
        lua::contest(),
        json::contest(),
    ]
}

/// Each rule and token, in the order of the text.
fn nodes<'t>(tree: &'t Tree<'_>) -> impl Iterator<Item = Node<'t>> {
    tree.walk().filter_map(|visit| match visit {
        Visit::Enter(node) | Visit::Token(node) => Some(node),
        Visit::Leave(_) => None,
    })
}

/// Reads the span of every node, so that work which a tree puts off is counted.
fn walked<'i>(tree: impl Into<Tree<'i>>) -> Tree<'i> {
    let tree = tree.into();
    black_box(nodes(&tree).map(|node| node.span().range().len()).sum::<usize>());
    tree
}
