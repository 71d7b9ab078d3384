//! Which tokens can win text from which.
//!
//! A token *beats* another if, on some text, both match and it has the longer match or wins the
//! tie. That it is tried where the parser cannot take it does harm only if it beats one that the
//! parser can take, or a skip. Most pairs of tokens are no rivals, and there the context is of no
//! account: a JSON parser with `%contextual;` gets the same scanner as one without.

use super::bounds::Bounds;
use super::lr::LrBounds;
use crate::cfg::origin::Adjacency;
use crate::cfg::sets::TerminalSet;
use crate::cfg::{Lowered, TerminalId};
use crate::lexer::token_set::TokenSet;
use crate::support::index::IdVec;

pub(super) struct Rivals {
    /// For each contextual token, those that it beats.
    pub(super) victims: IdVec<TerminalId, TerminalSet>,
    /// The contextual tokens that beat a skip.
    pub(super) beats_skip: TerminalSet,
    /// The probes of the `adjacent` tokens that a skip beats.
    pub(super) probes: TerminalSet,
}

impl Rivals {
    pub(super) fn new(lowered: &Lowered, token_sets: &[TokenSet], parser: &LrBounds) -> Self {
        let mut rivals = Self {
            victims: IdVec::filled(TerminalSet::default(), lowered.cfg.terminals.len()),
            beats_skip: TerminalSet::default(),
            probes: TerminalSet::default(),
        };
        for tokens in token_sets {
            for (winner, losers) in tokens.beaten().entries() {
                let winner = &tokens.roles[winner];
                for loser in losers.iter().map(|loser| tokens.roles[loser].terminal) {
                    match winner.terminal {
                        None => rivals.probes.extend(twins(loser, lowered).map(|it| it.probe)),
                        Some(terminal) if winner.is_contextual => {
                            rivals.add(terminal, loser, lowered, parser);
                        }
                        Some(_) => {}
                    }
                }
            }
        }
        rivals
    }

    /// Notes that a contextual token beats a token or a skip.
    fn add(
        &mut self,
        winner: TerminalId,
        loser: Option<TerminalId>,
        lowered: &Lowered,
        parser: &LrBounds,
    ) {
        let touching = |spaced| twins(Some(spaced), lowered).map_or(spaced, |it| it.touching);
        let Some(loser) = loser else { return self.beats_skip.extend([winner, touching(winner)]) };
        for (winner, loser) in [(winner, loser), (touching(winner), touching(loser))] {
            // `"<="` beats `"<"`, but that does no harm if it can come wherever `"<"` can.
            if !self.victims[winner].contains(loser) && !parser.implies(loser, winner) {
                self.victims[winner].insert(loser);
            }
        }
    }

    /// Whether the context can change which token the parser gets.
    pub(super) fn matter(&self) -> bool {
        !self.harmful().is_empty()
    }

    /// Whether the token is the right one wherever it wins at such a place, or else none is.
    pub(super) fn is_harmless(&self, terminal: TerminalId, bounds: &Bounds) -> bool {
        bounds.sure.contains(terminal)
            || !self.beats_skip.contains(terminal)
                && !self.probes.contains(terminal)
                && self.victims[terminal].intersection(&bounds.possible).is_empty()
    }

    /// The tokens that are not harmless everywhere.
    pub(super) fn harmful(&self) -> TerminalSet {
        let winners = self.victims.ids().filter(|&winner| !self.victims[winner].is_empty());
        winners.chain(self.beats_skip.iter()).chain(self.probes.iter()).collect()
    }
}

fn twins(spaced: Option<TerminalId>, lowered: &Lowered) -> Option<&Adjacency> {
    lowered.adjacent.iter().find(|twins| Some(twins.spaced) == spaced)
}
