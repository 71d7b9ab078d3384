//! The subtrees of items that are one character long.
//!
//! In JSON's `*char`, the item for `a` is always `(char (unescaped "a"))`: a *chain* of nodes above
//! one token, which the character alone decides. So a tree need not store the items of a run of such
//! characters. It stores where the run is, and looks each chain up when it is visited.

/// For each repetition that has such items, at the offset that names it:
///
/// - the production that adds an item to it;
/// - for each ASCII character, the offset of its chain;
/// - the number of ranges of other characters, and for each its first character and its chain.
///
/// A chain is its number of nodes, the kind of its token, and the production of each node upwards.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Chains<'a>(pub(super) &'a [u32]);

#[derive(Clone, Copy)]
pub(crate) struct Chain<'a> {
    /// That of its token.
    pub(crate) kind: u32,
    /// From the token's parent upwards.
    pub(crate) productions: &'a [u32],
}

const ASCII: usize = 0x80;

impl<'a> Chains<'a> {
    /// The production that adds an item to a repetition.
    pub(crate) fn next_item(self, repetition: u32) -> u32 {
        self.0[repetition as usize]
    }

    /// The name of the chain that a repetition has for a character.
    #[inline]
    pub(crate) fn name(self, repetition: u32, character: char) -> u32 {
        let table = &self.0[repetition as usize + 1..];
        if character.is_ascii() {
            table[character as usize]
        } else {
            let (ranges, _) = table[ASCII + 1..][..2 * table[ASCII] as usize].as_chunks::<2>();
            ranges[ranges.partition_point(|&[first, _]| first <= character.into()) - 1][1]
        }
    }

    #[inline]
    pub(crate) fn get(self, name: u32) -> Chain<'a> {
        let chain = name as usize;
        let productions = &self.0[chain + 2..][..self.0[chain] as usize];
        Chain { kind: self.0[chain + 1], productions }
    }
}
