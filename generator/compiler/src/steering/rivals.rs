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
use crate::regular::DefinitionId;
use crate::regular::automaton::StateId;
use crate::support::graph::{self, Graph};
use crate::support::id_set::IdSet;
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
            for (winner, losers) in beaten(tokens).entries() {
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

/// For each definition, those that it beats.
pub(super) fn beaten(tokens: &TokenSet) -> IdVec<DefinitionId, IdSet<DefinitionId>> {
    let states = &tokens.matches.states;
    let successors: Graph<StateId> =
        states.iter().map(|state| state.edges.iter().map(|&(_, next)| next).collect()).collect();
    // For each state, the definitions that match a shorter text on some way to it.
    let mut shorter = IdVec::filled(IdSet::default(), states.len());
    for (state, next) in states.iter().zip(successors.iter()) {
        let matched: IdSet<_> = state.outcome.iter().flatten().copied().collect();
        for &next in next {
            shorter[next].add_all(&matched);
        }
    }
    graph::gather(&graph::reversed(&successors), &mut shorter);

    let families = families(tokens);
    let mut beaten = IdVec::filled(IdSet::default(), tokens.definitions.len());
    for (id, state) in states.entries() {
        let Some(tie) = &state.outcome else { continue };
        for (rank, &winner) in tie.iter().enumerate() {
            // Where a name matches, neither it nor a keyword is taken with a shorter text.
            let is_ruled_out = |loser| tie.iter().any(|&name| families[name].contains(loser));
            beaten[winner].extend(shorter[id].iter().filter(|&loser| !is_ruled_out(loser)));
            let is_keyword = tokens.roles[winner].is_literal;
            let others = tie[rank + 1..].iter().copied();
            beaten[winner].extend(others.filter(|&it| !(is_keyword && tokens.roles[it].is_name)));
        }
    }
    beaten
}

/// For each `%keywords` name, itself and the literals that it matches in all their spellings.
fn families(tokens: &TokenSet) -> IdVec<DefinitionId, IdSet<DefinitionId>> {
    let mut families = IdVec::filled(IdSet::default(), tokens.definitions.len());
    for (keyword, name) in tokens.keywords() {
        let is_always_matched =
            tokens.ties().all(|tie| !tie.contains(&keyword) || tie.contains(&name));
        if is_always_matched && !tokens.roles[name].is_provisional {
            families[name].extend([name, keyword]);
        }
    }
    families
}
