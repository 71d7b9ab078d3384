//! The syntax tree.

mod builder;
mod items;
mod node;
mod slot;
mod walk;

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

pub use builder::TreeBuilder;
pub use items::{Item, Items, View};
pub use node::{Children, Node};
pub use walk::{Visit, Walk};

use crate::symbols::Symbols;
use slot::{Slot, Tag};

/// A syntax tree: one flat array that borrows the text.
///
/// It has a node for each use of a rule that the grammar's author wrote, and one for each token.
#[derive(Clone)]
pub struct Tree<'i> {
    symbols: Symbols<'i>,
    text: &'i str,
    slots: Vec<Slot>,
}

impl<'i> Tree<'i> {
    /// The node of the start rule.
    pub fn root(&self) -> Node<'_> {
        let last = self.slots.len() - 1;
        Node::new(self, 2 * last + usize::from(self.slots[last].tag.is_wrapped()))
    }

    /// The whole input, skipped text included.
    pub fn text(&self) -> &'i str {
        self.text
    }

    /// The skipped text after the last token.
    pub fn skipped_at_end(&self) -> &'i str {
        &self.text[self.last_token_end(self.slots.len())..]
    }

    /// Every node, in the order of the text.
    pub fn walk(&self) -> Walk<'_> {
        self.root().walk()
    }

    /// The tree on one line, as `naur parse --format sexpr` prints it: `(S "a" (S) "b")`.
    pub fn sexpr(&self) -> String {
        self.root().sexpr()
    }

    /// `before` is the number of a slot.
    fn last_token_end(&self, before: usize) -> usize {
        let token = self.slots[..before].iter().rfind(|slot| slot.tag.kind().is_some());
        token.map_or(0, |token| token.end as usize)
    }

    #[inline]
    fn slot(&self, index: usize) -> &Slot {
        &self.slots[index / 2]
    }

    #[inline]
    fn tag(&self, index: usize) -> Tag {
        self.slot(index).tag.part(index % 2 == 1)
    }

    /// The next node in the array, which is the parent if this is a last child.
    #[inline]
    fn following(&self, index: usize) -> usize {
        if self.slot(index).tag.is_wrapped() { index + 1 } else { index + 2 }
    }

    /// The next child of the same parent, be it hidden or not.
    #[inline]
    fn next_sibling(&self, index: usize) -> Option<usize> {
        let following = self.following(index);
        let after = self.slots.get(following / 2)?;
        (following % 2 != 1 && !after.tag.is_parent()).then_some(after.link as usize)
    }

    #[inline]
    fn first_child(&self, index: usize) -> Option<usize> {
        if index % 2 == 1 {
            return Some(index - 1);
        }
        let slot = self.slot(index);
        slot.tag.is_parent().then_some(slot.link as usize)
    }

    /// Whether the node is a group or a placeholder, which only typed views see.
    #[inline]
    fn is_hidden(&self, index: usize) -> bool {
        let tag = self.tag(index);
        match tag.production() {
            Some(production) => self.symbols.shape(production) == crate::symbols::Shape::Group,
            None => tag.is_placeholder(),
        }
    }
}

impl fmt::Debug for Tree<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.root().fmt(f)
    }
}
