//! The steps that lead up and sideways from a node, and from an offset to a node.

use super::arena::Arena;
use super::node::Node;
use super::place::Place;

impl<'t> Node<'t> {
    /// The use of a rule that it is a child of. The root has none.
    pub fn parent(self) -> Option<Node<'t>> {
        let mut place = self.arena.parent(self.place)?;
        while self.arena.is_hidden(place) {
            place = self.arena.parent(place)?;
        }
        Some(Node::new(self.arena, place))
    }

    /// The child of its parent that comes after it.
    pub fn next_sibling(self) -> Option<Node<'t>> {
        let Self { arena, mut place } = self;
        while place != arena.root() {
            let following = arena.following(place);
            match arena.beginning_at(following) {
                Some(sibling) => {
                    place = arena.first_shown(sibling, Arena::first_child);
                    if !arena.is_hidden(place) {
                        return Some(Node::new(arena, place));
                    }
                }
                // It is the last child of a group, so the group's sibling comes next.
                None if arena.is_hidden(following) => place = following,
                None => break,
            }
        }
        None
    }

    /// The child of its parent that comes before it.
    pub fn previous_sibling(self) -> Option<Node<'t>> {
        let Self { arena, mut place } = self;
        loop {
            match arena.previous_sibling(place) {
                Some(sibling) => {
                    place = arena.first_shown(sibling, Arena::last_child);
                    if !arena.is_hidden(place) {
                        return Some(Node::new(arena, place));
                    }
                }
                None => place = arena.parent(place).filter(|&group| arena.is_hidden(group))?,
            }
        }
    }
}

impl Arena<'_> {
    /// The deepest node whose span has the byte at an offset.
    pub(super) fn node_at(&self, offset: usize) -> Option<Node<'_>> {
        // In postorder, the ends of the nodes never decrease.
        let number = self.slots.partition_point(|it| it.start.max(it.end) as usize <= offset);
        let slot = self.slots.get(number)?;
        let mut place = self.item_around(number, offset).unwrap_or(Place::of(2 * number as u32));
        if offset < slot.start as usize {
            // The offset is in skipped text, and so in none of the nodes that begin here.
            place = self.beginning_at(place).unwrap_or(place);
        }
        while self.is_hidden(place) || !self.span(place).range().contains(&offset) {
            place = self.parent(place)?;
        }
        Some(Node::new(self, place))
    }

    /// Goes down through groups, taking `child` of each. It ends at a node that is shown, or at a
    /// hidden one that has no children.
    fn first_shown(&self, mut place: Place, child: fn(&Self, Place) -> Option<Place>) -> Place {
        while self.is_hidden(place)
            && let Some(child) = child(self, place)
        {
            place = child;
        }
        place
    }

    /// The parent, even if it is hidden.
    fn parent(&self, place: Place) -> Option<Place> {
        if self.has_parent_in_slot(place) {
            return Some(self.following(place));
        }
        Some(Place::of(2 * self.search().parent(place)? as u32))
    }

    /// The previous child of the same parent, even if it is hidden.
    fn previous_sibling(&self, place: Place) -> Option<Place> {
        if self.has_parent_in_slot(place) {
            return None;
        }
        if place.is_in_run() && place.in_run.start() > self.slots[place.slot()].start {
            let item = self.item_around(place.slot(), place.in_run.start() as usize - 1)?;
            return self.beginning_at(item);
        }
        // A first child shares its first leaf with its parent, and the leaf links past it.
        let leaf = self.search().first_leaf(place);
        if self.slots[leaf].link != place.index {
            return None;
        }
        Some(self.last_in_slot(leaf.checked_sub(1)?))
    }

    /// The last child, even if it is hidden.
    fn last_child(&self, place: Place) -> Option<Place> {
        let first = self.first_child(place)?;
        Some(if first.slot() == place.slot() { first } else { self.last_in_slot(place.slot() - 1) })
    }

    fn has_parent_in_slot(&self, place: Place) -> bool {
        place.in_run.height() < place.in_run.top()
            || self.slots[place.slot()].tag.is_wrapped() && !place.is_wrapper()
    }

    /// The last node of a slot in postorder.
    fn last_in_slot(&self, number: usize) -> Place {
        let slot = &self.slots[number];
        match self.item_around(number, (slot.end as usize).saturating_sub(1)) {
            Some(item) => item.at_height(item.in_run.top()),
            None => Place::of(2 * number as u32 + u32::from(slot.tag.is_wrapped())),
        }
    }

    /// If a slot is a run, the token of the item at an offset, or of the first item if that is later.
    fn item_around(&self, number: usize, offset: usize) -> Option<Place> {
        let slot = &self.slots[number];
        let repetition = slot.tag.as_run()?;
        let start = (slot.start as usize..=offset).rfind(|&at| self.text().is_char_boundary(at));
        Some(self.item(2 * number as u32, repetition, start.map_or(slot.start, |at| at as u32)))
    }
}
