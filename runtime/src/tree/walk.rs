use core::iter::FusedIterator;

use super::Node;

/// One step of a [`Walk`].
#[derive(Clone, Copy, Debug, Eq, Hash, PartialEq)]
pub enum Visit<'t> {
    /// A use of a rule, before its children.
    Enter(Node<'t>),
    /// A use of a rule, after its children.
    Leave(Node<'t>),
    /// A token.
    Token(Node<'t>),
}

/// A walk over a tree in the order of the text. It neither recurses nor allocates.
#[derive(Clone, Debug)]
pub struct Walk<'t> {
    top: Node<'t>,
    next: Option<Step>,
    /// The node of the last visit, if that was an `Enter`.
    entered: Option<usize>,
}

#[derive(Clone, Copy, Debug)]
enum Step {
    Into(usize),
    OutOf(usize),
}

impl<'t> Walk<'t> {
    pub(super) fn new(top: Node<'t>) -> Self {
        Self { top, next: Some(Step::Into(top.index)), entered: None }
    }

    /// Passes over the children of the node just entered, so that its `Leave` comes next. After
    /// any other visit it does nothing.
    pub fn skip_children(&mut self) {
        if let Some(index) = self.entered {
            self.next = Some(Step::OutOf(index));
        }
    }

    fn is_shown(&self, index: usize) -> bool {
        index == self.top.index || !self.top.tree.is_hidden(index)
    }

    fn after(&self, index: usize) -> Option<Step> {
        let tree = self.top.tree;
        let parent = Step::OutOf(tree.following(index));
        (index != self.top.index).then(|| tree.next_sibling(index).map_or(parent, Step::Into))
    }
}

impl<'t> Iterator for Walk<'t> {
    type Item = Visit<'t>;

    fn next(&mut self) -> Option<Visit<'t>> {
        let tree = self.top.tree;
        loop {
            let (index, visit): (_, fn(_) -> _) = match self.next? {
                Step::Into(index) if Node::new(tree, index).is_token() => {
                    self.next = self.after(index);
                    (index, Visit::Token)
                }
                Step::Into(index) => {
                    self.next =
                        Some(tree.first_child(index).map_or(Step::OutOf(index), Step::Into));
                    (index, Visit::Enter)
                }
                Step::OutOf(index) => {
                    self.next = self.after(index);
                    (index, Visit::Leave)
                }
            };
            if self.is_shown(index) {
                let visit = visit(Node::new(tree, index));
                self.entered = matches!(visit, Visit::Enter(_)).then_some(index);
                return Some(visit);
            }
        }
    }
}

impl FusedIterator for Walk<'_> {}
