//! What `resolve = "ordered"` must know of a production beyond its place in its rule.

use super::symbols::Production;

/// The part that a production plays in choosing the first tree.
///
/// A *level* is a precedence, where a higher one binds tighter. A *limit* is the lowest level that
/// the operators of the last operand may have.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum Order {
    /// Only its place counts.
    Plain,
    /// It belongs to an optional or a repetition that prefers fewer items.
    Lazy,
    /// `e ::= op e`, with its limit.
    Prefix(u16),
    /// `e ::= e op e`, with its level and its limit.
    Infix(u16, u16),
    /// `e ::= e op`, with its level.
    Suffix(u16),
}

impl Order {
    /// The level of a production that begins with its own rule.
    pub fn level(self) -> Option<u16> {
        match self {
            Self::Infix(level, _) | Self::Suffix(level) => Some(level),
            _ => None,
        }
    }

    /// The limit of a production that ends with its own rule.
    pub fn limit(self) -> Option<u16> {
        match self {
            Self::Prefix(limit) | Self::Infix(_, limit) => Some(limit),
            _ => None,
        }
    }
}

/// The productions that are not plain, in ascending order.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Orders<'a>(pub(crate) &'a [(u32, Order)]);

impl Orders<'_> {
    #[inline]
    pub(crate) fn of(self, production: Production) -> Order {
        let found = self.0.binary_search_by_key(&production.0, |&(listed, _)| listed);
        found.map_or(Order::Plain, |index| self.0[index].1)
    }
}
