//! The common actions of an LR table once more, in the form that is fastest to run.
//!
//! In the compressed tables, each reduction takes seven loads that wait for one another. Here a
//! lookup is one load, and one *series* stands for all the reductions that are sure to follow each
//! other. A name before `)` may so become a variable, an operand, an expression and a list with one
//! lookup of an action and one of a goto.

use super::lr::State;
use super::symbols::{Production, TokenKind};

/// An entry of the table of actions.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum Shortcut {
    /// Only the compressed tables know.
    None,
    /// Shift the token and enter this state.
    Shift(State),
    /// Reduce once or several times. It applies only if the uncovered state has a goto on `rule`.
    Series {
        /// How many frames it pops in all.
        depth: u32,
        /// The rule of its last reduction.
        rule: u32,
        /// The offset of its first [`Reduction`].
        first: u32,
    },
}

impl Shortcut {
    /// The bound on a series' depth.
    pub const DEPTHS: usize = 1 << 4;
    /// The bound on its rule.
    pub const RULES: usize = 1 << 11;
    /// The bound on its offset. No series has the offset 0.
    pub const OFFSETS: usize = 1 << 16;

    /// The shortcut as a table entry.
    pub fn encode(self) -> u32 {
        match self {
            Self::None => 0,
            Self::Shift(state) => state.0 << 1 | 1,
            Self::Series { depth, rule, first } => first << 16 | rule << 5 | depth << 1,
        }
    }

    #[inline]
    fn decode(entry: u32) -> Self {
        if entry & 1 == 1 {
            Self::Shift(State(entry >> 1))
        } else if entry == 0 {
            Self::None
        } else {
            Self::Series { depth: entry >> 1 & 15, rule: entry >> 5 & 2047, first: entry >> 16 }
        }
    }
}

/// One reduction of a series.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub struct Reduction {
    /// What it reduces by.
    pub production: Production,
    /// How far below the top of the stack, as that was before the series, its first symbol begins.
    pub depth: u32,
    /// Whether it ends the series.
    pub is_last: bool,
}

impl Reduction {
    /// The reduction as a table entry.
    pub fn encode(self) -> u32 {
        self.production.0 << 5 | self.depth << 1 | u32::from(self.is_last)
    }

    #[inline]
    fn decode(entry: u32) -> Self {
        Self { production: Production(entry >> 5), depth: entry >> 1 & 15, is_last: entry & 1 == 1 }
    }
}

/// The uncompressed tables of an LR parser.
#[derive(Clone, Copy, Debug)]
pub struct Shortcuts<'a> {
    state_count: u32,
    /// Token by token, an entry for each state.
    actions: &'a [u32],
    /// Rule by rule, the goto of each state or 0. No goto leads to an initial state.
    gotos: &'a [u32],
    reductions: &'a [u32],
}

impl<'a> Shortcuts<'a> {
    pub(crate) const NONE: Self = Self::new(1, &[], &[], &[]);

    /// Wraps the generator's tables.
    pub const fn new(
        state_count: u32,
        actions: &'a [u32],
        gotos: &'a [u32],
        reductions: &'a [u32],
    ) -> Self {
        Self { state_count, actions, gotos, reductions }
    }

    #[inline]
    pub(crate) fn action(&self, state: State, lookahead: TokenKind) -> Shortcut {
        // An invalid token lies far past the end, which could overflow a 32-bit `usize`.
        let index = u64::from(lookahead.0) * u64::from(self.state_count) + u64::from(state.0);
        let entry = usize::try_from(index).ok().and_then(|index| self.actions.get(index));
        entry.map_or(Shortcut::None, |&entry| Shortcut::decode(entry))
    }

    #[inline]
    pub(crate) fn goto(&self, state: State, rule: u32) -> Option<State> {
        let target = self.gotos[(rule * self.state_count + state.0) as usize];
        (target != 0).then_some(State(target))
    }

    #[inline]
    pub(crate) fn reduction(&self, offset: u32) -> Reduction {
        Reduction::decode(self.reductions[offset as usize])
    }
}
