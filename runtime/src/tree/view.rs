//! What typed views use to find the children that one item of an alternative matched.
//!
//! Each item begins at a child of its own: an absent optional or an empty repetition has a
//! placeholder. The further items of a repetition follow as siblings, and are flagged as such.

use core::iter::FusedIterator;

use super::node::Node;

/// A typed view, or a plain node where a token stands.
pub trait View<'t> {
    /// The view of a node that is known to be of its rule.
    fn of(node: Node<'t>) -> Self;
}

impl<'t> View<'t> for Node<'t> {
    #[inline]
    fn of(node: Self) -> Self {
        node
    }
}

/// The children that one item of an alternative matched. It holds the first of them.
#[derive(Clone, Copy, Debug)]
pub struct Item<'t>(Node<'t>);

impl<'t> Item<'t> {
    /// The item at `position` in the alternative of `parent`.
    #[inline]
    pub fn of(parent: Node<'t>, position: usize) -> Self {
        let arena = parent.arena;
        let mut child = Node::new(arena, arena.first_child(parent.place).unwrap_or(parent.place));
        if child.is_error() {
            child = sibling(child).expect("an error stands before a token");
        }
        for _ in 0..position {
            while let Some(next) = next_repeated(child) {
                child = next;
            }
            let next = sibling(child).and_then(|next| {
                if next.tag().is_trailing_separator() { sibling(next) } else { Some(next) }
            });
            child = next.expect("each item of an alternative has a slot");
        }
        Self(child)
    }

    /// The number of the production that made a node.
    #[inline]
    pub fn production(node: Node<'t>) -> Option<u32> {
        node.tag().production().map(|production| production.0)
    }

    /// The node of an item that is always there.
    #[inline]
    pub fn node(self) -> Node<'t> {
        self.0
    }

    /// The node of an optional item.
    #[inline]
    pub fn optional(self) -> Option<Node<'t>> {
        (!self.0.tag().is_placeholder()).then_some(self.0)
    }

    /// The items of a repetition.
    #[inline]
    pub fn repeated<T>(self, view: fn(Node<'t>) -> T) -> Items<'t, T> {
        Items { next: self.optional().or_else(|| next_repeated(self.0)), view }
    }
}

/// The node of an alternative's only item.
#[inline]
pub fn only_child(parent: Node<'_>) -> Node<'_> {
    Item::of(parent, 0).node()
}

/// The next sibling that is not an error node.
#[inline]
fn sibling(node: Node<'_>) -> Option<Node<'_>> {
    let next = |node: &Node<'_>| node.arena.next_sibling(node.place);
    let mut sibling = Node::new(node.arena, next(&node)?);
    while sibling.is_error() {
        sibling.place = next(&sibling)?;
    }
    Some(sibling)
}

/// The next item of the same repetition, passing over a separator.
#[inline]
fn next_repeated(node: Node<'_>) -> Option<Node<'_>> {
    let next = sibling(node)?;
    if next.tag().is_next_item() {
        return Some(next);
    }
    sibling(next).filter(|item| item.tag().is_separated_item())
}

/// The typed views of the items of a repetition or list, without the separators.
#[derive(Clone, Debug)]
pub struct Items<'t, T> {
    next: Option<Node<'t>>,
    view: fn(Node<'t>) -> T,
}

impl<T> Iterator for Items<'_, T> {
    type Item = T;

    #[inline]
    fn next(&mut self) -> Option<T> {
        let node = self.next?;
        self.next = next_repeated(node);
        Some((self.view)(node))
    }
}

impl<T> FusedIterator for Items<'_, T> {}
