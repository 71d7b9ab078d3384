//! Trees under the feature `serde`, in the form that `naur parse --format json` prints.
//!
//! Serde recurses once for each level of nesting. So the nodes below `MAX_DEPTH` are written as a
//! flat list, in which each has its depth.

use serde::ser::{Serialize, SerializeMap, SerializeSeq, Serializer};

use super::node::{Node, Visit};
use super::owned::OwnedTree;
use super::syntax_tree::Tree;

const MAX_DEPTH: usize = 200;

impl Serialize for Tree<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.root().serialize(serializer)
    }
}

impl Serialize for OwnedTree {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.root().serialize(serializer)
    }
}

impl Serialize for Node<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Entry { node: *self, depth: 0 }.serialize(serializer)
    }
}

/// A node, and how far it is below the one that is serialized.
#[derive(Clone, Copy)]
struct Entry<'t> {
    node: Node<'t>,
    depth: usize,
}

impl Serialize for Entry<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self { node, depth } = *self;
        let is_flat = depth > MAX_DEPTH;
        let is_missing = node.is_token() && node.is_missing();
        let has_list = !node.is_token() && !is_flat;
        // Some formats must know the length in advance.
        let further = [is_missing, node.is_error(), is_flat, has_list];
        let length = 3 + further.iter().filter(|&&is_present| is_present).count();

        let mut map = serializer.serialize_map(Some(length))?;
        if node.is_token() {
            map.serialize_entry("token", node.name())?;
            map.serialize_entry("text", node.text())?;
        } else {
            map.serialize_entry("rule", node.name())?;
            map.serialize_entry("alternative", &node.alternative())?;
        }
        map.serialize_entry("span", &[node.span().start, node.span().end])?;
        if is_missing {
            map.serialize_entry("missing", &true)?;
        }
        if node.is_error() {
            map.serialize_entry("error", &true)?;
        }
        if is_flat {
            map.serialize_entry("depth", &depth)?;
        }
        if has_list && depth < MAX_DEPTH {
            let children = node.children().map(|node| Entry { node, depth: depth + 1 });
            map.serialize_entry("children", &List(children))?;
        } else if has_list {
            map.serialize_entry("descendants", &List(self.descendants()))?;
        }
        map.end()
    }
}

impl<'t> Entry<'t> {
    /// All nodes below it, in the order of the text.
    fn descendants(self) -> impl Iterator<Item = Entry<'t>> + Clone {
        let mut depth = self.depth;
        let entries = self.node.walk().filter_map(move |visit| match visit {
            Visit::Token(node) => Some(Entry { node, depth }),
            Visit::Enter(node) => {
                depth += 1;
                Some(Entry { node, depth: depth - 1 })
            }
            Visit::Leave(_) => {
                depth -= 1;
                None
            }
        });
        entries.skip(1)
    }
}

struct List<I>(I);

impl<'t, I: Iterator<Item = Entry<'t>> + Clone> Serialize for List<I> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut list = serializer.serialize_seq(Some(self.0.clone().count()))?;
        for entry in self.0.clone() {
            list.serialize_element(&entry)?;
        }
        list.end()
    }
}
