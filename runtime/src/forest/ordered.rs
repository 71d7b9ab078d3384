//! Choosing the tree that a backtracking parser would find first.
//!
//! Such a parser decides from left to right which alternative a rule takes, and whether a
//! repetition goes on. Write down the decisions of a tree in that order. The first tree is then the
//! one whose list comes first in a dictionary, where an earlier alternative comes before a later
//! one, and one more item before stopping.
//!
//! With `s ::= x x` and `x ::= "a" | "a" "a"` on `aaa`, the two trees have these alternatives:
//!
//! ```text
//! (s (x "a") (x "a" "a"))     1 1 2     chosen
//! (s (x "a" "a") (x "a"))     1 2 1
//! ```
//!
//! Each subtree of the first tree is the first for its own tokens, so every node of the SPPF gets
//! one *pick*, from the leaves up. Two trees that begin at the same place are compared by going
//! down to their first children that differ. The subtrees before those are the same nodes.
//!
//! In a grammar with `%ordered;`, a rule such as `e ::= e "*" e | e "+" e | N` is read as ANTLR reads
//! it: a first operand, and then a repetition of operators. So its trees are compared like those of
//! a repetition. A tree is *out of order* if its last operand has an operator that binds too
//! loosely, as `1 * (2 + 3)` has for the text `1 * 2 + 3`. Such a tree comes after all others.
//!
//! The generator sees to two things. No rule derives itself, so the only cycle in the SPPF is that
//! of a repetition with an empty item, which is never taken. And with any other left recursion the
//! whole text is in the SPPF, so a child that was already reported has no rival but a longer run of
//! the same repetition.

use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Ordering;

use super::sppf::{Choice, NodeId, Part, Sppf};
use crate::sink::Move;
use crate::tables::{Order, Orders, Production, Shape, Symbols, Tables};

/// The most comparisons that are remembered.
const MAX_VERDICTS: usize = 1 << 20;

/// One way to derive a rule node.
#[derive(Clone, Copy, Eq, PartialEq)]
struct Pick {
    production: Production,
    /// The earlier items, if the production extends a repetition, or the left operand of an
    /// operator. Otherwise it is `EMPTY`.
    prefix: NodeId,
    /// The symbols after the prefix.
    tail: NodeId,
    /// How many items a repetition has, not counting those that were already reported.
    items: u32,
    /// The lowest level among the operators of the pick and of its prefixes.
    loosest: u16,
    /// Whether it is out of order, or one of its outer operands is.
    is_out_of_order: bool,
}

/// One step of a comparison.
enum Comparison {
    /// `Less` means that the first of the two is found first.
    Decided(Ordering),
    SameAs(Pick, Pick),
}

/// What is known of the first tree of a node. Most nodes have only one choice, so this is kept
/// small.
#[derive(Clone, Copy, Eq, PartialEq)]
struct Entry(u32);

impl Entry {
    const UNSETTLED: Self = Self(u32::MAX);
    /// The first choice of the node says it all.
    const FIRST_CHOICE: Self = Self(u32::MAX - 1);

    fn push<T>(list: &mut Vec<T>, item: T) -> Self {
        list.push(item);
        Self(list.len() as u32 - 1)
    }
}

/// The prefixes and tails of two picks, which identify them.
type Pair = [NodeId; 4];

/// A node to settle. A tail comes with the limit of its production's last operand.
type Pending = (Part, Option<u16>);

/// Chooses trees from one SPPF.
pub(super) struct OrderedChooser<'a> {
    symbols: &'a Symbols<'a>,
    orders: Orders<'a>,
    sppf: &'a Sppf,
    /// For each node, a constant, or its index in `picks` or in `splits`.
    entries: Vec<Entry>,
    /// The first trees of rule nodes.
    picks: Vec<Pick>,
    /// The choices of tails that have the first child.
    splits: Vec<Choice>,
    /// Recent comparisons, by hash. Without them, each step of a left recursion would go down the
    /// whole of it again.
    verdicts: Vec<Option<(Pair, Ordering)>>,
    /// The pairs that the current comparison has passed.
    passed: Vec<Pair>,
}

impl<'a> OrderedChooser<'a> {
    pub(super) fn new(tables: &'a Tables<'a>, sppf: &'a Sppf) -> Self {
        Self {
            symbols: &tables.symbols,
            orders: tables.orders,
            sppf,
            entries: vec![Entry::UNSETTLED; sppf.len()],
            picks: Vec::new(),
            splits: Vec::new(),
            verdicts: Vec::new(),
            passed: Vec::new(),
        }
    }

    /// Appends to `moves` those that build the first tree of `child`.
    pub(super) fn choose(&mut self, child: NodeId, moves: &mut Vec<Move>) {
        self.settle(child);
        // Parents first and from right to left is the reverse of the order of moves.
        let start = moves.len();
        let mut pending = vec![child];
        while let Some(node) = pending.pop() {
            if node == NodeId::TOKEN {
                moves.push(Move::Shift);
            } else if !node.is_constant() {
                let pick = self.pick(node);
                moves.push(Move::Reduce(pick.production));
                if !pick.prefix.is_constant() {
                    pending.push(pick.prefix);
                }
                for child in self.children(pick.tail) {
                    pending.push(child);
                }
            }
        }
        moves[start..].reverse();
    }

    /// Settles a rule node, after all the nodes that its first tree might have.
    fn settle(&mut self, root: NodeId) {
        let sppf = self.sppf;
        let mut pending = vec![(Part::Rule(root), None)];
        let mut candidates = Vec::new();
        while let Some((part, limit)) = pending.pop() {
            if self.is_settled(part) {
                continue;
            }
            if self.has_one_way(part) {
                // It can go before its parts, because no node below it will ask for it.
                self.entries[part.node().index()] = Entry::FIRST_CHOICE;
                let [child, tail] = part.parts_of(sppf.first_choice(part.node()));
                self.require(&mut pending, child.node(), tail.node(), limit);
                continue;
            }
            pending.push((part, limit));
            let height = pending.len();
            match part {
                Part::Rule(node) => {
                    self.list_candidates(node, &mut candidates);
                    for pick in &candidates {
                        let limit = self.orders.of(pick.production).limit();
                        self.require(&mut pending, pick.prefix, pick.tail, limit);
                    }
                    if pending.len() == height {
                        self.entries[node.index()] = self.settle_rule(node, &mut candidates);
                    }
                }
                Part::Tail(tail) => {
                    for split in sppf.choices(tail) {
                        self.require(&mut pending, split.child(), split.tail, limit);
                    }
                    if pending.len() == height {
                        self.entries[tail.index()] = self.settle_tail(tail, limit);
                    }
                }
            }
        }
    }

    /// Whether the first choice of a node says it all, whatever the picks below it are.
    fn has_one_way(&self, part: Part) -> bool {
        let is_plain = |production| {
            !self.symbols.shape(production).extends_items()
                && self.orders.of(production) == Order::Plain
        };
        match part {
            _ if !self.sppf.has_one_choice(part.node()) => false,
            Part::Rule(node) => is_plain(self.sppf.first_choice(node).production()),
            Part::Tail(_) => true,
        }
    }

    /// Adds those of a child and a tail that are not settled.
    #[inline]
    fn require(&self, pending: &mut Vec<Pending>, child: NodeId, tail: NodeId, limit: Option<u16>) {
        if !self.is_settled(Part::Rule(child)) {
            pending.push((Part::Rule(child), None));
        }
        if !self.is_settled(Part::Tail(tail)) {
            pending.push((Part::Tail(tail), limit));
        }
    }

    fn settle_rule(&mut self, node: NodeId, candidates: &mut [Pick]) -> Entry {
        for pick in &mut *candidates {
            let limit = self.orders.of(pick.production).limit();
            pick.is_out_of_order |= self.ends_out_of_order(NodeId::EMPTY, pick.tail, limit);
        }
        let first = candidates.iter().copied().reduce(|a, b| self.first_pick(a, b));
        match first.expect("a node has a choice without itself") {
            pick if pick == self.plain_pick(self.sppf.first_choice(node)) => Entry::FIRST_CHOICE,
            pick => Entry::push(&mut self.picks, pick),
        }
    }

    fn settle_tail(&mut self, tail: NodeId, limit: Option<u16>) -> Entry {
        let sppf = self.sppf;
        match sppf.choices(tail).reduce(|a, b| self.first_split(a, b, limit)) {
            Some(split) if split != sppf.first_choice(tail) => Entry::push(&mut self.splits, split),
            _ => Entry::FIRST_CHOICE,
        }
    }

    /// Whether the last of a child and a tail is no fit operand for a production with this limit.
    fn ends_out_of_order(&self, child: NodeId, tail: NodeId, limit: Option<u16>) -> bool {
        limit.is_some_and(|limit| {
            let operand = self.settled_pick(self.children(tail).last().unwrap_or(child));
            operand.is_some_and(|operand| operand.is_out_of_order || operand.loosest < limit)
        })
    }

    fn is_settled(&self, part: Part) -> bool {
        part.node().is_constant() || self.entries[part.node().index()] != Entry::UNSETTLED
    }

    /// The ways that could give a rule node its first tree. Their counts of items are right once
    /// their prefixes are settled.
    fn list_candidates(&self, node: NodeId, candidates: &mut Vec<Pick>) {
        candidates.clear();
        let choices = self.sppf.choices(node);
        let productions = choices.clone().map(Choice::production);
        let plain = productions.filter(|&production| self.orders.of(production) == Order::Plain);
        let earliest = plain.map(|production| self.alternative(production)).min();
        for choice in choices {
            let production = choice.production();
            let shape = self.symbols.shape(production);
            let plain = self.plain_pick(choice);
            let order = self.orders.of(production);
            if shape.extends_items() || order.level().is_some() {
                for split in self.sppf.choices(choice.tail).filter(|split| split.child() != node) {
                    let (prefix, tail) = (split.child(), split.tail);
                    let earlier = self.settled_pick(prefix);
                    let adds_item = plain.items > 0 || order.level().is_some();
                    let items = earlier.map_or(0, |pick| pick.items) + u32::from(adds_item);
                    let levels = earlier.map(|pick| pick.loosest).into_iter().chain(order.level());
                    let loosest = levels.min().unwrap_or(u16::MAX);
                    let is_out_of_order = earlier.is_some_and(|pick| pick.is_out_of_order);
                    candidates.push(Pick {
                        production,
                        prefix,
                        tail,
                        items,
                        loosest,
                        is_out_of_order,
                    });
                }
            } else if shape.is_repetition()
                || order != Order::Plain
                || Some(self.alternative(production)) == earliest
            {
                candidates.push(plain);
            }
        }
    }

    /// The pick for a choice of a rule node, if it has no earlier items.
    fn plain_pick(&self, choice: Choice) -> Pick {
        let production = choice.production();
        let shape = self.symbols.shape(production);
        let adds_item = shape.is_repetition() && !matches!(shape, Shape::NoItems | Shape::AllItems);
        let items = u32::from(adds_item);
        Pick {
            production,
            prefix: NodeId::EMPTY,
            tail: choice.tail,
            items,
            loosest: u16::MAX,
            is_out_of_order: false,
        }
    }

    /// The rank of a production in its rule. Precedence and lookahead may have spread one written
    /// alternative over several productions, which then share a rank.
    fn alternative(&self, production: Production) -> usize {
        self.symbols.alternative(production)
    }

    fn first_pick(&mut self, a: Pick, b: Pick) -> Pick {
        let by_precedence = a.is_out_of_order.cmp(&b.is_out_of_order);
        if by_precedence.then_with(|| self.decide(Comparison::SameAs(a, b))).is_le() {
            a
        } else {
            b
        }
    }

    fn first_split(&mut self, a: Choice, b: Choice, limit: Option<u16>) -> Choice {
        let [one, other] = [a, b].map(|it| self.ends_out_of_order(it.child(), it.tail, limit));
        let by_first_child = || self.decide(self.compare_nodes(a.child(), b.child()));
        if one.cmp(&other).then_with(by_first_child).is_le() { a } else { b }
    }

    fn decide(&mut self, mut comparison: Comparison) -> Ordering {
        let verdict = loop {
            let (a, b) = match comparison {
                Comparison::Decided(verdict) => break verdict,
                Comparison::SameAs(a, b) => (a, b),
            };
            comparison = self.compare(a, b);
            if matches!(comparison, Comparison::SameAs(..)) {
                let pair = [a.prefix, a.tail, b.prefix, b.tail];
                if self.verdicts.is_empty() {
                    self.verdicts = vec![None; self.sppf.len().min(MAX_VERDICTS)];
                }
                match self.verdicts[self.slot(pair)] {
                    Some((known, verdict)) if known == pair => break verdict,
                    _ => self.passed.push(pair),
                }
            }
        };
        while let Some(pair) = self.passed.pop() {
            let slot = self.slot(pair);
            self.verdicts[slot] = Some((pair, verdict));
        }
        verdict
    }

    fn slot(&self, pair: Pair) -> usize {
        const GOLDEN_RATIO: u32 = 0x9E37_79B9;
        let mix = |hash: u32, node: NodeId| {
            (hash.rotate_left(16) ^ node.index() as u32).wrapping_mul(GOLDEN_RATIO)
        };
        pair.into_iter().fold(0, mix) as usize % self.verdicts.len()
    }

    /// Compares two trees of one rule that begin at the same place.
    fn compare(&self, a: Pick, b: Pick) -> Comparison {
        if self.symbols.shape(a.production).is_repetition() {
            return self.compare_items(self.last_step(a), self.last_step(b));
        }
        if a.items > 0 || b.items > 0 {
            self.compare_operators(a, b)
        } else {
            self.compare_choices(a, b)
        }
    }

    /// Compares two trees that have the same prefix, or none.
    fn compare_choices(&self, a: Pick, b: Pick) -> Comparison {
        let is_suffix = |pick: Pick| matches!(self.orders.of(pick.production), Order::Suffix(_));
        let place = |pick: Pick| (is_suffix(pick), self.alternative(pick.production));
        match place(a).cmp(&place(b)) {
            Ordering::Equal => self.compare_children(a, b),
            unequal => Comparison::Decided(self.reversed_if_lazy(unequal, a)),
        }
    }

    fn reversed_if_lazy(&self, ordering: Ordering, pick: Pick) -> Ordering {
        if self.orders.of(pick.production) == Order::Lazy { ordering.reverse() } else { ordering }
    }

    /// Drops operators from the end until the first ones that differ are found. If none differs, the
    /// tree with more operators comes first.
    fn compare_operators(&self, a: Pick, b: Pick) -> Comparison {
        let longer_first = Comparison::Decided(b.items.cmp(&a.items));
        let left = |pick: Pick| self.settled_pick(pick.prefix);
        match (a.items.cmp(&b.items), left(a), left(b)) {
            (Ordering::Greater, Some(left), _) if left != b => Comparison::SameAs(left, b),
            (Ordering::Less, _, Some(left)) if left != a => Comparison::SameAs(a, left),
            (Ordering::Equal, Some(one), Some(other)) if one != other => {
                Comparison::SameAs(one, other)
            }
            (Ordering::Equal, ..) => self.compare_choices(a, b),
            _ => longer_first,
        }
    }

    /// Repetitions are lowered to left recursion, so their first items that differ are found by
    /// dropping items from the end. If none differs, the longer repetition comes first, unless
    /// it is lazy.
    fn compare_items(&self, a: Pick, b: Pick) -> Comparison {
        let longer_first = Comparison::Decided(self.reversed_if_lazy(b.items.cmp(&a.items), a));
        if a.items == 0 || b.items == 0 {
            return longer_first;
        }
        let without_last = |pick: Pick| self.last_step(self.pick(pick.prefix));
        match a.items.cmp(&b.items) {
            Ordering::Greater if without_last(a) == b => longer_first,
            Ordering::Greater => Comparison::SameAs(without_last(a), b),
            Ordering::Less if without_last(b) == a => longer_first,
            Ordering::Less => Comparison::SameAs(a, without_last(b)),
            Ordering::Equal if a.items == 1 || without_last(a) == without_last(b) => {
                self.compare_children(a, b)
            }
            Ordering::Equal => Comparison::SameAs(without_last(a), without_last(b)),
        }
    }

    /// The pick that added the last item of a repetition.
    fn last_step(&self, pick: Pick) -> Pick {
        let is_wrapper = self.symbols.shape(pick.production) == Shape::AllItems;
        if is_wrapper && pick.items > 0 { self.pick(pick.prefix) } else { pick }
    }

    fn compare_children(&self, a: Pick, b: Pick) -> Comparison {
        let mut pairs = self.children(a.tail).zip(self.children(b.tail));
        match pairs.find(|(a, b)| a != b) {
            Some((a, b)) if a != NodeId::TOKEN && b != NodeId::TOKEN => self.compare_nodes(a, b),
            _ => Comparison::Decided(a.production.cmp(&b.production)),
        }
    }

    /// A child that was already reported comes after the longer repetition that contains it.
    fn compare_nodes(&self, a: NodeId, b: NodeId) -> Comparison {
        if a.is_constant() || b.is_constant() {
            let longer_first = a.is_constant().cmp(&b.is_constant());
            let longer = self.settled_pick(a).or(self.settled_pick(b));
            return Comparison::Decided(
                longer.map_or(longer_first, |pick| self.reversed_if_lazy(longer_first, pick)),
            );
        }
        Comparison::SameAs(self.pick(a), self.pick(b))
    }

    fn pick(&self, node: NodeId) -> Pick {
        self.settled_pick(node).expect("a node is settled before those above it")
    }

    fn settled_pick(&self, node: NodeId) -> Option<Pick> {
        match self.entries[node.index()] {
            Entry::UNSETTLED => None,
            Entry::FIRST_CHOICE => Some(self.plain_pick(self.sppf.first_choice(node))),
            Entry(index) => Some(self.picks[index as usize]),
        }
    }

    fn settled_split(&self, tail: NodeId) -> Option<Choice> {
        match self.entries[tail.index()] {
            Entry::UNSETTLED => None,
            Entry::FIRST_CHOICE => Some(self.sppf.first_choice(tail)),
            Entry(index) => Some(self.splits[index as usize]),
        }
    }

    /// The children of a settled tail.
    fn children(&self, tail: NodeId) -> impl Iterator<Item = NodeId> {
        let next = |split: &Choice| self.settled_split(split.tail);
        core::iter::successors(self.settled_split(tail), next).map(Choice::child)
    }
}
