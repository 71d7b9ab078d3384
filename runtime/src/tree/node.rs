use alloc::string::String;
use core::fmt;
use core::hash::{Hash, Hasher};
use core::iter::FusedIterator;

use super::slot::Tag;
use super::{Tree, Visit, Walk};
use crate::quoted::Quoted;
use crate::{Span, TokenKind};

/// A place in a [`Tree`]: a use of a rule, or a token.
#[derive(Clone, Copy)]
pub struct Node<'t> {
    pub(super) tree: &'t Tree<'t>,
    pub(super) index: usize,
}

impl<'t> Node<'t> {
    #[inline]
    pub(super) fn new(tree: &'t Tree<'t>, index: usize) -> Self {
        Self { tree, index }
    }

    #[inline]
    pub(super) fn tag(self) -> Tag {
        self.tree.tag(self.index)
    }

    /// The name of the rule, or the terminal as the grammar spells it.
    pub fn name(self) -> &'t str {
        match (self.kind(), self.tag().production()) {
            _ if self.is_error() => "error",
            (Some(kind), _) => self.tree.symbols.token_name(kind),
            (_, Some(production)) => self.tree.symbols.rule_name(production),
            _ => "",
        }
    }

    /// Whether it is a token rather than a use of a rule.
    #[inline]
    pub fn is_token(self) -> bool {
        self.kind().is_some()
    }

    /// Whether it is a token that recovery made up. Its text is empty.
    #[inline]
    pub fn is_missing(self) -> bool {
        self.tag().is_missing()
    }

    /// Whether it is text that recovery skipped. It is a token of no known kind, which typed views pass over.
    #[inline]
    pub fn is_error(self) -> bool {
        self.tag().is_error()
    }

    /// For a token, which terminal it is.
    #[inline]
    pub fn kind(self) -> Option<TokenKind> {
        self.tag().kind()
    }

    /// For a rule, which of its alternatives matched, from 0.
    #[inline]
    pub fn alternative(self) -> Option<usize> {
        Some(self.tree.symbols.alternative(self.tag().production()?))
    }

    /// From its first token to its last. A node with no tokens sits where the next token starts.
    #[inline]
    pub fn span(self) -> Span {
        let slot = self.tree.slot(self.index);
        Span::new(slot.start as usize, slot.end as usize)
    }

    /// The text of its span.
    #[inline]
    pub fn text(self) -> &'t str {
        &self.tree.text[self.span().range()]
    }

    /// The skipped text, such as blanks and comments, just before its span.
    pub fn skipped_before(self) -> &'t str {
        let mut first_leaf = self.index;
        while let Some(child) = self.tree.first_child(first_leaf) {
            first_leaf = child;
        }
        &self.tree.text[self.tree.last_token_end(first_leaf / 2)..self.span().start]
    }

    /// The rules and tokens directly below it, in order.
    #[inline]
    pub fn children(self) -> Children<'t> {
        Children { parent: self, next: self.tree.first_child(self.index) }
    }

    /// It and every node below it, in the order of the text.
    pub fn walk(self) -> Walk<'t> {
        Walk::new(self)
    }

    /// It and all below it on one line: `(S "a" (S) "b")`.
    pub fn sexpr(self) -> String {
        alloc::format!("{self:?}")
    }
}

impl fmt::Debug for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut space = "";
        for visit in self.walk() {
            match visit {
                Visit::Enter(node) => write!(f, "{space}({}", node.name())?,
                Visit::Token(node) if node.is_missing() => {
                    write!(f, "{space}(missing {})", node.name())?
                }
                Visit::Token(node) if node.is_error() => {
                    write!(f, "{space}(error {})", Quoted(node.text()))?
                }
                Visit::Token(node) => write!(f, "{space}{}", Quoted(node.text()))?,
                Visit::Leave(_) => f.write_str(")")?,
            }
            space = " ";
        }
        Ok(())
    }
}

/// Two nodes are equal if they are the same place in the same tree.
impl PartialEq for Node<'_> {
    fn eq(&self, other: &Self) -> bool {
        core::ptr::eq(self.tree, other.tree) && self.index == other.index
    }
}

impl Eq for Node<'_> {}

impl Hash for Node<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.index.hash(state);
    }
}

/// The children of a [`Node`].
#[derive(Clone, Debug)]
pub struct Children<'t> {
    parent: Node<'t>,
    next: Option<usize>,
}

impl Children<'_> {
    /// The node after `index`, leaving any groups that end with it.
    #[inline]
    fn after(&self, mut index: usize) -> Option<usize> {
        let tree = self.parent.tree;
        while index < self.parent.index {
            if let Some(sibling) = tree.next_sibling(index) {
                return Some(sibling);
            }
            index = tree.following(index);
        }
        None
    }
}

impl<'t> Iterator for Children<'t> {
    type Item = Node<'t>;

    #[inline]
    fn next(&mut self) -> Option<Node<'t>> {
        let tree = self.parent.tree;
        loop {
            let index = self.next?;
            if !tree.is_hidden(index) {
                self.next = self.after(index);
                return Some(Node::new(tree, index));
            }
            self.next = tree.first_child(index).or_else(|| self.after(index));
        }
    }
}

impl FusedIterator for Children<'_> {}
