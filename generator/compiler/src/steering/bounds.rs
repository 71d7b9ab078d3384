//! What is known of the tokens that a parser can take next.

use crate::cfg::TerminalId;
use crate::cfg::sets::TerminalSet;

/// One place in a parser stands for many stacks. The tokens that the parser can take there lie
/// between these two sets.
#[derive(Clone, Debug, Default, Eq, Hash, PartialEq)]
pub(super) struct Bounds {
    /// It can take these on every stack.
    pub(super) sure: TerminalSet,
    /// It can take no others on any.
    pub(super) possible: TerminalSet,
}

impl Bounds {
    /// The bounds for a parser that is at any one of some places.
    pub(super) fn of_any<'a>(places: impl IntoIterator<Item = &'a Self>) -> Self {
        let mut places = places.into_iter();
        let mut all = places.next().cloned().unwrap_or_default();
        for place in places {
            all.widen(place);
        }
        all
    }

    /// Makes them hold for another place too. Tells whether they have changed.
    pub(super) fn widen(&mut self, other: &Self) -> bool {
        let sure = self.sure.intersection(&other.sure);
        let has_changed = sure != self.sure;
        self.sure = sure;
        self.possible.add_all(&other.possible) || has_changed
    }

    /// The tokens for which it depends on the stack.
    pub(super) fn doubtful(&self) -> impl Iterator<Item = TerminalId> {
        self.possible.iter().filter(|&terminal| !self.sure.contains(terminal))
    }
}
