//! The children of a node by the items of its alternative, for typed views.

use core::iter::FusedIterator;

use super::Node;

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

/// The run of children that one item of an alternative matched.
#[derive(Clone, Copy, Debug)]
pub struct Item<'t>(Node<'t>);

impl<'t> Item<'t> {
    /// The item at `position` in the alternative of `parent`.
    #[inline]
    pub fn of(parent: Node<'t>, position: usize) -> Self {
        let tree = parent.tree;
        let mut child = Node::new(tree, tree.first_child(parent.index).unwrap_or(parent.index));
        if child.is_error() {
            child = sibling(child).expect("an error stands before a token");
        }
        for _ in 0..position {
            while let Some(next) = next_in_run(child) {
                child = next;
            }
            child = sibling(child).expect("each item of an alternative has a slot");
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
        Items { next: self.optional().or_else(|| next_in_run(self.0)), view }
    }
}

#[inline]
fn sibling(node: Node<'_>) -> Option<Node<'_>> {
    let next = |node: &Node<'_>| node.tree.next_sibling(node.index);
    let mut sibling = Node::new(node.tree, next(&node)?);
    while sibling.is_error() {
        sibling.index = next(&sibling)?;
    }
    Some(sibling)
}

#[inline]
fn next_in_run(node: Node<'_>) -> Option<Node<'_>> {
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
        self.next = next_in_run(node);
        Some((self.view)(node))
    }
}

impl<T> FusedIterator for Items<'_, T> {}
