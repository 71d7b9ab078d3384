//! A tree that has its own copy of all that a `Tree` borrows.

use alloc::boxed::Box;
use alloc::string::String;
use core::fmt;

use super::arena::{Arena, Copies};
use super::node::{Node, Walk};
use super::syntax_tree::Tree;
use super::trivia::Pieces;
use crate::tables::{OwnedSymbols, Symbols};

/// A [`Tree`] that owns its text, so it can be stored or sent to another thread.
///
/// It has the same nodes and the same methods.
#[derive(Clone)]
pub struct OwnedTree(Arena<'static>);

impl Tree<'_> {
    /// The same tree with a copy of the text.
    pub fn into_owned(self) -> OwnedTree {
        let arena = self.arena;
        let borrowed = arena.symbols();
        let lasting = borrowed.skipper.and_then(|skipper| skipper.0.static_symbols());
        // A parser that is no static may go away, and its skipped text cannot be read without it.
        let grammar =
            lasting.is_none().then(|| (OwnedSymbols::of(borrowed), arena.all_pieces().into()));
        let copies = Some(Box::new(Copies { text: arena.text().into(), grammar }));
        let symbols = lasting.unwrap_or(Symbols::new("", &[], &[]));
        let Arena { slots, memo, .. } = arena;
        OwnedTree(Arena { borrowed_symbols: symbols, borrowed_text: "", copies, slots, memo })
    }
}

impl OwnedTree {
    /// The node of the start rule.
    pub fn root(&self) -> Node<'_> {
        Node::new(&self.0, self.0.root())
    }

    /// The whole input, skipped text included.
    pub fn text(&self) -> &str {
        self.0.text()
    }

    /// The deepest node whose span has the byte at an offset.
    pub fn node_at(&self, offset: usize) -> Option<Node<'_>> {
        self.0.node_at(offset)
    }

    /// The skipped text after the last token.
    pub fn skipped_at_end(&self) -> &str {
        &self.text()[self.0.last_gap().span.range()]
    }

    /// The same text, piece by piece.
    pub fn trivia_at_end(&self) -> Pieces<'_> {
        self.0.trivia(self.0.last_gap())
    }

    /// Every node, in the order of the text.
    pub fn walk(&self) -> Walk<'_> {
        self.root().walk()
    }

    /// The tree on one line: `(S "a" (S) "b")`.
    pub fn sexpr(&self) -> String {
        self.root().sexpr()
    }
}

impl fmt::Debug for OwnedTree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.root().fmt(f)
    }
}
