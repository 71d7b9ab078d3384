use alloc::string::String;
use core::fmt;

use super::arena::Arena;
use super::node::{Node, Walk};
use super::trivia::Pieces;

/// A syntax tree: one flat array that borrows the text.
///
/// It has a node for each use of a rule that the grammar's author wrote, and one for each token.
#[derive(Clone)]
pub struct Tree<'i> {
    pub(super) arena: Arena<'i>,
}

impl<'i> Tree<'i> {
    /// The node of the start rule.
    pub fn root(&self) -> Node<'_> {
        Node::new(&self.arena, self.arena.root())
    }

    /// The whole input, skipped text included.
    pub fn text(&self) -> &'i str {
        self.arena.borrowed_text
    }

    /// The text of one of its nodes or views. It borrows from the input, so it outlives the tree.
    pub fn text_of(&self, node: &Node<'_>) -> &'i str {
        self.text().get(node.span().range()).unwrap_or_default()
    }

    /// The deepest node whose span has the byte at an offset. That is a token, unless the byte is
    /// skipped text. Before the first token and after the last, there is none.
    pub fn node_at(&self, offset: usize) -> Option<Node<'_>> {
        self.arena.node_at(offset)
    }

    /// The skipped text after the last token.
    pub fn skipped_at_end(&self) -> &'i str {
        &self.text()[self.arena.last_gap().span.range()]
    }

    /// The same text, piece by piece.
    pub fn trivia_at_end(&self) -> Pieces<'_> {
        self.arena.trivia(self.arena.last_gap())
    }

    /// Every node, in the order of the text.
    pub fn walk(&self) -> Walk<'_> {
        self.root().walk()
    }

    /// The tree on one line, as `naur parse --format sexpr` prints it: `(S "a" (S) "b")`.
    pub fn sexpr(&self) -> String {
        self.root().sexpr()
    }
}

impl fmt::Debug for Tree<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.root().fmt(f)
    }
}
