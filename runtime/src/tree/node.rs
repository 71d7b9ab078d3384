//! A node of a tree, and the iterators that lead from it to other nodes.

use alloc::string::String;
use core::fmt;
use core::hash::{Hash, Hasher};
use core::iter::FusedIterator;

use super::arena::Arena;
use super::place::Place;
use super::slot::Tag;
use crate::tables::{RuleKind, TokenKind};
use crate::text::{Quoted, Span};

/// A place in a [`Tree`](crate::Tree): a use of a rule, or a token.
#[derive(Clone, Copy)]
pub struct Node<'t> {
    pub(super) arena: &'t Arena<'t>,
    pub(super) place: Place,
}

impl<'t> Node<'t> {
    #[inline]
    pub(super) fn new(arena: &'t Arena<'t>, place: Place) -> Self {
        Self { arena, place }
    }

    #[inline]
    pub(super) fn tag(self) -> Tag {
        self.arena.tag(self.place)
    }

    /// The name of the rule, or the terminal as the grammar spells it.
    pub fn name(self) -> &'t str {
        if self.is_error() {
            "error"
        } else if let Some(kind) = self.kind() {
            self.arena.symbols().token_name(kind)
        } else if let Some(production) = self.tag().production() {
            self.arena.symbols().rule_name(production)
        } else {
            ""
        }
    }

    /// Whether it is a token rather than a use of a rule.
    #[inline]
    pub fn is_token(self) -> bool {
        self.tag().kind().is_some()
    }

    /// Whether it is a token that recovery made up. Its text is empty.
    #[inline]
    pub fn is_missing(self) -> bool {
        self.tag().is_missing()
    }

    /// Whether it is text that recovery skipped. Such a node is a token of no known kind, and typed
    /// views pass over it.
    #[inline]
    pub fn is_error(self) -> bool {
        self.tag().is_error()
    }

    /// For a token, which terminal it is.
    #[inline]
    pub fn kind(self) -> Option<TokenKind> {
        self.tag().kind().map(|kind| self.arena.symbols().twins.spaced(kind))
    }

    /// For a use of a rule, which rule it is.
    #[inline]
    pub fn rule(self) -> Option<RuleKind> {
        self.arena.symbols().rule_kind(self.tag().production()?)
    }

    /// For a rule, which of its alternatives matched, from 0.
    #[inline]
    pub fn alternative(self) -> Option<usize> {
        Some(self.arena.symbols().alternative(self.tag().production()?))
    }

    /// The span from its first token to its last. A node with no tokens has an empty span where the
    /// next token starts, or at the end of its parent if that comes first.
    #[inline]
    pub fn span(self) -> Span {
        self.arena.span(self.place)
    }

    /// The text of its span. [`Tree::text_of`](crate::Tree::text_of) gives one that outlives the tree.
    #[inline]
    pub fn text(self) -> &'t str {
        &self.arena.text()[self.span().range()]
    }

    /// The rules and tokens directly below it, in order.
    #[inline]
    pub fn children(self) -> Children<'t> {
        Children { parent: self, next: self.arena.first_child(self.place) }
    }

    /// This node and every node below it, in the order of the text.
    pub fn walk(self) -> Walk<'t> {
        Walk::new(self)
    }

    /// This node and every node below it, on one line: `(S "a" (S) "b")`.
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
        core::ptr::eq(self.arena, other.arena) && self.place == other.place
    }
}

impl Eq for Node<'_> {}

impl Hash for Node<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.place.hash(state);
    }
}

/// The children of a [`Node`].
#[derive(Clone, Debug)]
pub struct Children<'t> {
    parent: Node<'t>,
    next: Option<Place>,
}

impl Children<'_> {
    /// The next sibling of `place`. If that is the last child of a hidden group, it is the next
    /// sibling of the group.
    #[inline(always)]
    fn after(&self, mut place: Place) -> Option<Place> {
        let arena = self.parent.arena;
        while place < self.parent.place {
            if let Some(sibling) = arena.next_sibling(place) {
                return Some(sibling);
            }
            place = arena.following(place);
        }
        None
    }
}

impl<'t> Iterator for Children<'t> {
    type Item = Node<'t>;

    #[inline]
    fn next(&mut self) -> Option<Node<'t>> {
        let arena = self.parent.arena;
        loop {
            let place = self.next?;
            if !arena.is_hidden(place) {
                self.next = self.after(place);
                return Some(Node::new(arena, place));
            }
            self.next = arena.first_child(place).or_else(|| self.after(place));
        }
    }
}

impl FusedIterator for Children<'_> {}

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
    entered: Option<Place>,
}

#[derive(Clone, Copy, Debug)]
enum Step {
    Into(Place),
    OutOf(Place),
}

impl<'t> Walk<'t> {
    fn new(top: Node<'t>) -> Self {
        Self { top, next: Some(Step::Into(top.place)), entered: None }
    }

    /// Passes over the children of the node just entered, so that its `Leave` comes next. After
    /// any other visit it does nothing.
    pub fn skip_children(&mut self) {
        if let Some(place) = self.entered {
            self.next = Some(Step::OutOf(place));
        }
    }

    #[inline]
    fn is_shown(&self, place: Place) -> bool {
        place == self.top.place || !self.top.arena.is_hidden(place)
    }

    /// The step that follows the whole subtree of `place`.
    #[inline(always)]
    fn after(&self, place: Place) -> Option<Step> {
        if place == self.top.place {
            return None;
        }
        let arena = self.top.arena;
        let following = arena.following(place);
        Some(arena.beginning_at(following).map_or(Step::OutOf(following), Step::Into))
    }
}

impl<'t> Iterator for Walk<'t> {
    type Item = Visit<'t>;

    #[inline]
    fn next(&mut self) -> Option<Visit<'t>> {
        let arena = self.top.arena;
        loop {
            let step = self.next?;
            let (Step::Into(place) | Step::OutOf(place)) = step;
            let node = Node::new(arena, place);
            let visit = match step {
                Step::Into(_) if node.is_token() => {
                    self.next = self.after(place);
                    Visit::Token(node)
                }
                Step::Into(_) => {
                    self.next = Some(match arena.first_child(place) {
                        Some(child) => Step::Into(child),
                        None => Step::OutOf(place),
                    });
                    Visit::Enter(node)
                }
                Step::OutOf(_) => {
                    self.next = self.after(place);
                    Visit::Leave(node)
                }
            };
            if self.is_shown(place) {
                self.entered = matches!(visit, Visit::Enter(_)).then_some(place);
                return Some(visit);
            }
        }
    }
}

impl FusedIterator for Walk<'_> {}
