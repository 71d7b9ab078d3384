//! The rules that a message can name in place of the tokens that begin them.

use super::lr::State;
use super::symbols::TokenKind;

/// Why a rule has a description, which decides when a message uses it.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
#[non_exhaustive]
pub enum Basis {
    /// The author gave it, as in `expr "an expression" ::= …`.
    Given,
    /// The rule is a set of characters, which an exact grammar reads as tokens that the author
    /// never wrote.
    Fragments,
    /// The rule is a choice of characters and classes that are each one token.
    Choice,
}

/// One rule's description. The fields are:
///
/// 0. its basis;
/// 1. the index of its text among the names;
/// 2. the list of the kinds of token that can begin the rule, in ascending order;
/// 3. the list of the other described rules that can begin it.
#[derive(Clone, Copy, Debug)]
pub struct Description(pub Basis, pub u32, pub u32, pub u32);

/// All descriptions of a grammar, and where they apply.
#[derive(Clone, Copy, Debug)]
pub struct Descriptions<'a> {
    entries: &'a [Description],
    /// For each LR state, the list of the outermost described rules that can begin there.
    of_state: &'a [u32],
    /// A list is named by its offset here, and is its length followed by its items.
    lists: &'a [u32],
}

impl<'a> Descriptions<'a> {
    pub(crate) const NONE: Descriptions<'static> = Descriptions::new(&[], &[], &[]);

    /// Wraps the generator's tables.
    pub const fn new(entries: &'a [Description], of_state: &'a [u32], lists: &'a [u32]) -> Self {
        Self { entries, of_state, lists }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    pub(crate) fn beginning_in(&self, state: State) -> impl Iterator<Item = DescriptionId> {
        self.list(self.of_state[state.0 as usize]).iter().copied().map(DescriptionId)
    }

    pub(crate) fn basis(&self, id: DescriptionId) -> Basis {
        self.entries[id.0 as usize].0
    }

    pub(crate) fn name(&self, id: DescriptionId) -> u32 {
        self.entries[id.0 as usize].1
    }

    pub(crate) fn first_tokens(&self, id: DescriptionId) -> impl Iterator<Item = TokenKind> {
        self.list(self.entries[id.0 as usize].2).iter().copied().map(TokenKind)
    }

    pub(crate) fn begins_with(&self, id: DescriptionId, kind: TokenKind) -> bool {
        self.list(self.entries[id.0 as usize].2).binary_search(&kind.0).is_ok()
    }

    pub(crate) fn begins_with_rule(&self, outer: DescriptionId, inner: DescriptionId) -> bool {
        self.list(self.entries[outer.0 as usize].3).contains(&inner.0)
    }

    fn list(&self, offset: u32) -> &'a [u32] {
        let offset = offset as usize;
        &self.lists[offset + 1..][..self.lists[offset] as usize]
    }
}

#[derive(Clone, Copy, Debug, Eq, Ord, PartialEq, PartialOrd)]
pub(crate) struct DescriptionId(u32);
