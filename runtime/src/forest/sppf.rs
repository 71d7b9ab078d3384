//! The shared packed parse forest, or SPPF: a graph that holds every tree of a text.
//!
//! It is *shared* because trees that have a subtree in common use one node for it. It is *packed*
//! because all the ways to derive the same tokens from the same symbols are gathered under one
//! node. It is also binarised: no way has more than two parts, which keeps its size cubic in the
//! length of the text (Scott, "SPPF-style parsing from Earley recognisers", 2008).
//!
//! - A *rule node*, called a symbol node in the literature, stands for a rule over some tokens.
//!   Each of its choices is a production and the tail of all that production's symbols.
//! - A *tail*, or intermediate node, stands for the last symbols of a production over some tokens.
//!   Each of its choices is a child for the first of those symbols, and a tail for the rest.
//! - A *choice*, or packed node, is one way to derive a node of either kind.
//!
//! With `S -> S S | a` on the text `aaa`, where `0..3` are the tokens that a node covers:
//!
//! ```text
//! rule S 0..3      S -> S S, with tail "S S" 0..3
//! tail "S S" 0..3  rule S 0..1, then tail "S" 1..3       a (a a)
//!               or rule S 0..2, then tail "S" 2..3       (a a) a
//! ```

use alloc::vec::Vec;

use crate::compaction::{Renumbering, Survivors};
use crate::tables::{Production, Shape, Symbols};

/// A rule node, a tail, or one of the constants.
#[derive(Clone, Copy, Debug, Eq, Hash, Ord, PartialEq, PartialOrd)]
pub struct NodeId(u32);

impl NodeId {
    /// The tail with no symbols.
    pub const EMPTY: Self = Self(0);
    /// A child that is a token.
    pub const TOKEN: Self = Self(1);
    /// A child that the LR parser reported before the GLR parser took over.
    pub(crate) const REPORTED: Self = Self(2);
    const CONSTANTS: usize = 3;

    #[inline]
    pub(super) fn is_constant(self) -> bool {
        self.index() < Self::CONSTANTS
    }

    #[inline]
    pub(super) fn index(self) -> usize {
        self.0 as usize
    }

    /// Its place in the vector of nodes. It must not be a constant.
    #[inline]
    fn place(self) -> u32 {
        self.0 - Self::CONSTANTS as u32
    }

    #[inline]
    fn renumbered(self, nodes: &Renumbering) -> Self {
        if self.is_constant() {
            return self;
        }
        Self(nodes.new_index(self.place()) + Self::CONSTANTS as u32)
    }
}

/// A position between two tokens, counted in tokens.
pub type Level = u32;

/// One way to derive a node: a packed node of the SPPF.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub struct Choice {
    /// A production in a rule node, a child in a tail.
    head: u32,
    /// The symbols that remain.
    pub tail: NodeId,
}

impl Choice {
    /// Stands in for a choice of a rule node that will be worked out only if it is needed.
    pub(crate) const FOLDED: Self = Self { head: u32::MAX, tail: NodeId::EMPTY };

    /// A choice of a rule node.
    #[inline]
    pub fn of_rule(production: Production, tail: NodeId) -> Self {
        Self { head: production.0, tail }
    }

    /// A choice of a tail.
    #[inline]
    pub fn of_tail(child: NodeId, tail: NodeId) -> Self {
        Self { head: child.0, tail }
    }

    /// The production, in a choice of a rule node.
    #[inline]
    pub fn production(self) -> Production {
        Production(self.head)
    }

    /// The first child, in a choice of a tail.
    #[inline]
    pub fn child(self) -> NodeId {
        NodeId(self.head)
    }
}

/// A node together with its kind, which the SPPF does not store. The kind says how to read its
/// choices.
#[derive(Clone, Copy, Debug, Eq, Hash, Ord, PartialEq, PartialOrd)]
pub(super) enum Part {
    Rule(NodeId),
    Tail(NodeId),
}

impl Part {
    #[inline]
    pub(super) fn node(self) -> NodeId {
        let (Self::Rule(node) | Self::Tail(node)) = self;
        node
    }

    /// The two nodes that a choice of this node is made of. A rule's choice has only one, so the
    /// empty tail fills in.
    #[inline]
    pub(super) fn parts_of(self, choice: Choice) -> [Self; 2] {
        match self {
            Self::Rule(_) => [Self::Tail(NodeId::EMPTY), Self::Tail(choice.tail)],
            Self::Tail(_) => [Self::Rule(choice.child()), Self::Tail(choice.tail)],
        }
    }
}

/// A rule over some tokens. A tree has a cycle if one of these stands below an equal one.
#[derive(Clone, Copy, Debug)]
pub(super) struct Occurrence {
    rule: u32,
    pub(super) stretch: (Level, Level),
}

impl Occurrence {
    /// Whether it repeats one of its ancestors, which are listed from the root down.
    pub(super) fn is_among(self, ancestors: &[Self]) -> bool {
        let nearest_first = ancestors.iter().rev();
        nearest_first
            .take_while(|ancestor| ancestor.stretch == self.stretch)
            .any(|ancestor| ancestor.rule == self.rule)
    }
}

/// Ends a list of choices.
const NO_MORE: u32 = u32::MAX;

#[derive(Clone, Copy, Debug)]
struct Node {
    /// The choice that it was created with. It refers only to older nodes, or to those that it was
    /// unfolded into, so following first choices never leads into a cycle.
    first: Choice,
    /// The head of the list of its other choices.
    more: u32,
    start: Level,
    end: Level,
}

/// The part of an SPPF that some roots lead to.
pub(crate) struct Reached {
    nodes: Survivors,
    /// The tails among those nodes.
    tails: Survivors,
}

/// A shared packed parse forest.
#[derive(Clone, Debug, Default)]
pub struct Sppf {
    nodes: Vec<Node>,
    /// The choices after the first of each node, as linked lists: each has the index of the next.
    more: Vec<(Choice, u32)>,
}

impl Sppf {
    /// Adds a node that covers the tokens from `start` to `end`.
    #[inline]
    pub fn add_node(&mut self, start: Level, end: Level, first: Choice) -> NodeId {
        self.nodes.push(Node { first, more: NO_MORE, start, end });
        NodeId((self.nodes.len() - 1 + NodeId::CONSTANTS) as u32)
    }

    /// Adds another way to derive a node.
    #[inline]
    pub fn add_choice(&mut self, node: NodeId, choice: Choice) {
        let more = &mut self.nodes[node.index() - NodeId::CONSTANTS].more;
        let next = core::mem::replace(more, self.more.len() as u32);
        self.more.push((choice, next));
    }

    /// The ways to derive a node that is not a constant.
    #[inline]
    pub fn choices(&self, node: NodeId) -> impl Iterator<Item = Choice> + Clone {
        let Node { first, more, .. } = *self.node(node);
        let entries = core::iter::successors(Some((first, more)), |&(_, next)| {
            self.more.get(next as usize).copied()
        });
        entries.map(|(choice, _)| choice)
    }

    /// The levels at which a node starts and ends. It must not be a constant.
    #[inline]
    pub fn stretch(&self, node: NodeId) -> (Level, Level) {
        let node = self.node(node);
        (node.start, node.end)
    }

    /// The rule and the tokens of a rule node.
    pub(super) fn occurrence(&self, symbols: &Symbols<'_>, node: NodeId) -> Occurrence {
        let rule = symbols.written_rule(self.first_choice(node).production());
        Occurrence { rule, stretch: self.stretch(node) }
    }

    /// Whether a part is a rule that trees show as one token.
    pub(super) fn is_leaf(&self, symbols: &Symbols<'_>, part: Part) -> bool {
        let Part::Rule(node) = part else { return false };
        !node.is_constant() && symbols.shape(self.first_choice(node).production()) == Shape::Leaf
    }

    #[inline]
    pub(super) fn first_choice(&self, node: NodeId) -> Choice {
        self.node(node).first
    }

    #[inline]
    pub(super) fn has_one_choice(&self, node: NodeId) -> bool {
        self.node(node).more == NO_MORE
    }

    /// One more than the highest index of a node.
    pub(super) fn len(&self) -> usize {
        self.nodes.len() + NodeId::CONSTANTS
    }

    pub(super) fn is_unambiguous(&self) -> bool {
        self.more.is_empty()
    }

    #[inline]
    pub(crate) fn is_folded(&self, node: NodeId) -> bool {
        self.first_choice(node) == Choice::FOLDED
    }

    /// Gives a folded node its first choice.
    pub(crate) fn unfold(&mut self, node: NodeId, choice: Choice) {
        self.nodes[node.place() as usize].first = choice;
    }

    /// Finds all that some children lead to. `visit` gets each rule node once, and may unfold it
    /// before its choices are followed.
    pub(crate) fn reach(
        &mut self,
        children: &[NodeId],
        mut visit: impl FnMut(&mut Self, NodeId),
    ) -> Reached {
        let mut nodes = Survivors::none_of(self.nodes.len());
        let mut tails = Survivors::none_of(self.nodes.len());
        let mut pending = Vec::new();
        for &child in children {
            pending.push(Part::Rule(child));
            while let Some(part) = pending.pop() {
                let node = part.node();
                if node.is_constant() || !nodes.insert(node.place()) {
                    continue;
                }
                match part {
                    Part::Rule(_) => visit(self, node),
                    Part::Tail(_) => _ = tails.insert(node.place()),
                }
                for choice in self.choices(node) {
                    for below in part.parts_of(choice) {
                        if !below.node().is_constant() {
                            pending.push(below);
                        }
                    }
                }
            }
        }
        Reached { nodes, tails }
    }

    /// Drops all other nodes, and renumbers the rest and the children that they were reached from.
    pub(crate) fn keep<'a>(
        &mut self,
        reached: Reached,
        children: impl Iterator<Item = &'a mut NodeId>,
    ) {
        let nodes = reached.nodes.renumbering();
        let mut more = Survivors::none_of(self.more.len());
        for place in (0..self.nodes.len() as u32).filter(|&place| reached.nodes.contains(place)) {
            let is_tail = reached.tails.contains(place);
            let renumber = |choice: &mut Choice| {
                choice.tail = choice.tail.renumbered(&nodes);
                if is_tail {
                    choice.head = choice.child().renumbered(&nodes).0;
                }
            };
            let node = &mut self.nodes[place as usize];
            renumber(&mut node.first);
            let mut index = node.more;
            while let Some((choice, next)) = self.more.get_mut(index as usize) {
                more.insert(index);
                renumber(choice);
                index = *next;
            }
        }
        children.for_each(|child| *child = child.renumbered(&nodes));

        reached.nodes.compact(&mut self.nodes);
        more.compact(&mut self.more);
        let more = more.renumbering();
        self.nodes.iter_mut().for_each(|node| node.more = more.new_index(node.more));
        self.more.iter_mut().for_each(|(_, next)| *next = more.new_index(*next));
    }

    pub(crate) fn size_in_bytes(&self) -> usize {
        size_of_val(&self.nodes[..]) + size_of_val(&self.more[..])
    }

    pub(crate) fn clear(&mut self) {
        self.nodes.clear();
        self.more.clear();
    }

    #[inline]
    fn node(&self, node: NodeId) -> &Node {
        &self.nodes[node.index() - NodeId::CONSTANTS]
    }
}
