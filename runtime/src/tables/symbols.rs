//! What trees and errors need to know of a grammar: its names, and the shape of each production.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::chains::Chains;
use super::skipper::SkipperRef;

/// Which terminal of its grammar a token is. A generated module names them in its `token` module.
#[derive(Clone, Copy, Debug, Eq, Hash, Ord, PartialEq, PartialOrd)]
pub struct TokenKind(#[doc(hidden)] pub u32);

impl TokenKind {
    /// The end of the input.
    #[doc(hidden)]
    pub const END: Self = Self(0);
    /// Text that no token matches.
    #[doc(hidden)]
    pub const INVALID: Self = Self(u32::MAX);
}

/// Which rule of its grammar a node is a use of. A generated module names them in its `rule` module.
#[derive(Clone, Copy, Debug, Eq, Hash, Ord, PartialEq, PartialOrd)]
pub struct RuleKind(#[doc(hidden)] pub u32);

/// The number of a production in the plain context-free grammar that the author's EBNF is lowered
/// to.
#[derive(Clone, Copy, Debug, Eq, Hash, Ord, PartialEq, PartialOrd)]
pub struct Production(pub u32);

/// What a reduction by a production does to a tree.
///
/// Lowering adds rules for groups, optionals and repetitions. Shapes keep those out of the tree.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
#[non_exhaustive]
pub enum Shape {
    /// An alternative of a rule that the author wrote.
    Node,
    /// An alternative of a bracketed group: a node that only typed views see.
    Group,
    /// One token that is matched piece by piece, such as a rule that `%leaf` names.
    Leaf,
    /// An optional that is present, or one of a choice of tokens. It adds nothing to the tree.
    Pass,
    /// An optional that is not there.
    Absent,
    /// A repetition with no items yet.
    NoItems,
    /// The first item of a repetition.
    FirstItem,
    /// A repetition and one more item.
    NextItem,
    /// A list, a separator and one more item.
    SeparatedItem,
    /// A repetition that has a permitted number of items.
    AllItems,
    /// A list, and a separator after its last item.
    TrailingSeparator,
}

impl Shape {
    /// Whether the production's first symbol holds the earlier items of the same repetition.
    pub(crate) fn extends_items(self) -> bool {
        matches!(
            self,
            Self::NextItem | Self::SeparatedItem | Self::AllItems | Self::TrailingSeparator
        )
    }

    pub(crate) fn is_repetition(self) -> bool {
        self.extends_items() || matches!(self, Self::NoItems | Self::FirstItem)
    }
}

/// What a tree needs to know of one production. The fields are:
///
/// 0. its shape;
/// 1. its number of symbols;
/// 2. the index of its rule's name, or for a leaf its kind of token;
/// 3. which alternative of its rule it is, or for a rule without nodes a rank in the same order.
#[derive(Clone, Copy, Debug)]
pub struct Outline(pub Shape, pub u32, pub u32, pub u32);

/// The names and productions of a grammar.
#[derive(Clone, Copy, Debug)]
pub struct Symbols<'a> {
    /// The names of all kinds of token, then of all rules, and then any others, concatenated.
    names: &'a str,
    /// Where each name starts, and where the last one ends.
    bounds: &'a [u32],
    pub(crate) productions: &'a [Outline],
    pub(crate) twins: Twins<'a>,
    pub(crate) chains: Chains<'a>,
    /// The kind of a rule is the index of its name. These pairs, in ascending order, give another
    /// kind to the later instances of a rule with parameters: that of the first.
    instances: &'a [[u32; 2]],
    pub(crate) skipper: Option<SkipperRef<'a>>,
}

impl<'a> Symbols<'a> {
    /// Wraps the generator's tables.
    pub const fn new(names: &'a str, bounds: &'a [u32], productions: &'a [Outline]) -> Self {
        Self {
            names,
            bounds,
            productions,
            twins: Twins::NONE,
            chains: Chains(&[]),
            instances: &[],
            skipper: None,
        }
    }

    /// Adds the subtrees of the items that a tree stores as runs.
    pub const fn with_chains(mut self, chains: &'a [u32]) -> Self {
        self.chains = Chains(chains);
        self
    }

    /// Adds the kinds that stand for one token where `adjacent` is used.
    pub const fn with_twins(mut self, twins: &'a [[u32; 3]]) -> Self {
        self.twins = Twins(twins);
        self
    }

    /// Makes the instances of each rule with parameters one kind of rule.
    pub const fn with_instances(mut self, instances: &'a [[u32; 2]]) -> Self {
        self.instances = instances;
        self
    }

    pub(crate) fn name(&self, index: u32) -> &'a str {
        let index = index as usize;
        &self.names[self.bounds[index] as usize..self.bounds[index + 1] as usize]
    }

    pub(crate) fn get_name(&self, index: u32) -> Option<&'a str> {
        ((index as usize) < self.bounds.len() - 1).then(|| self.name(index))
    }

    pub(crate) fn token_name(&self, kind: TokenKind) -> &'a str {
        self.name(kind.0)
    }

    /// The kinds that users see for these, in ascending order and without the end of the input.
    pub(crate) fn as_seen(&self, kinds: &[TokenKind]) -> Vec<TokenKind> {
        let tokens = kinds.iter().filter(|&&kind| kind != TokenKind::END);
        let mut seen: Vec<_> = tokens.map(|&kind| self.twins.spaced(kind)).collect();
        seen.sort_unstable();
        seen.dedup();
        seen
    }

    /// A number for the rule of a production, which all copies of a written rule share.
    pub(crate) fn written_rule(&self, production: Production) -> u32 {
        self.outline(production).2
    }

    /// The kind of a production's rule, unless that is a group.
    #[inline]
    pub(crate) fn rule_kind(&self, production: Production) -> Option<RuleKind> {
        let name = self.written_rule(production);
        let instance = self.instances.binary_search_by_key(&name, |&[own, _]| own);
        let kind = RuleKind(instance.map_or(name, |index| self.instances[index][1]));
        (self.shape(production) == Shape::Node).then_some(kind)
    }

    pub(crate) fn rule_name(&self, production: Production) -> &'a str {
        self.name(self.outline(production).2)
    }

    #[inline]
    pub(crate) fn shape(&self, production: Production) -> Shape {
        self.outline(production).0
    }

    #[inline]
    pub(crate) fn len(&self, production: Production) -> usize {
        self.outline(production).1 as usize
    }

    #[inline]
    pub(crate) fn leaf_kind(&self, production: Production) -> TokenKind {
        TokenKind(self.outline(production).2)
    }

    pub(crate) fn alternative(&self, production: Production) -> usize {
        self.outline(production).3 as usize
    }

    #[inline]
    fn outline(&self, production: Production) -> &Outline {
        &self.productions[production.0 as usize]
    }
}

/// A copy of [`Symbols`], without their skipper.
#[derive(Clone)]
pub(crate) struct OwnedSymbols {
    names: Box<str>,
    bounds: Box<[u32]>,
    productions: Box<[Outline]>,
    twins: Box<[[u32; 3]]>,
    chains: Box<[u32]>,
    instances: Box<[[u32; 2]]>,
}

impl OwnedSymbols {
    pub(crate) fn of(symbols: Symbols<'_>) -> Self {
        Self {
            names: symbols.names.into(),
            bounds: symbols.bounds.into(),
            productions: symbols.productions.into(),
            twins: symbols.twins.0.into(),
            chains: symbols.chains.0.into(),
            instances: symbols.instances.into(),
        }
    }

    #[inline]
    pub(crate) fn borrow(&self) -> Symbols<'_> {
        Symbols::new(&self.names, &self.bounds, &self.productions)
            .with_twins(&self.twins)
            .with_chains(&self.chains)
            .with_instances(&self.instances)
    }
}

/// Where `adjacent` makes it matter what came before a token, that token has three kinds:
///
/// 0. *spaced*, its own kind, which it has after skipped text;
/// 1. *touching*, which it has if nothing was skipped before it;
/// 2. the *probe*, which no lexer gives, and which the parser can take exactly where an `adjacent`
///    use of the token can come next.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Twins<'a>(&'a [[u32; 3]]);

impl Twins<'_> {
    pub(crate) const NONE: Twins<'static> = Twins(&[]);

    /// The kind of a token that has nothing skipped before it.
    #[inline]
    pub(crate) fn touching(self, spaced: TokenKind) -> TokenKind {
        let twins = self.0.iter().find(|twins| twins[0] == spaced.0);
        twins.map_or(spaced, |&[_, touching, _]| TokenKind(touching))
    }

    pub(crate) fn probe(self, spaced: TokenKind) -> Option<TokenKind> {
        let &[_, _, probe] = self.0.iter().find(|twins| twins[0] == spaced.0)?;
        Some(TokenKind(probe))
    }

    /// The kind that users see.
    #[inline]
    pub(crate) fn spaced(self, kind: TokenKind) -> TokenKind {
        let twins = self.0.iter().find(|twins| twins.contains(&kind.0));
        twins.map_or(kind, |&[spaced, ..]| TokenKind(spaced))
    }
}

/// A source of [`Symbols`]. A token keeps a reference to one, which is smaller than the symbols.
pub trait Names: core::fmt::Debug + Sync {
    /// The symbols of the token's grammar.
    fn symbols(&self) -> Symbols<'_>;
}

impl Names for Symbols<'_> {
    fn symbols(&self) -> Symbols<'_> {
        *self
    }
}
