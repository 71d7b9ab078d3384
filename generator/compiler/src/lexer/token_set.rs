//! The tokens and skips that compete in one mode, and which of them match which texts.

use crate::cfg::TerminalId;
use crate::diagnostic::Diagnostic;
use crate::regular::alphabet::Alphabet;
use crate::regular::automaton::StateId;
use crate::regular::{Definition, DefinitionId, Matches, match_all};
use crate::support::graph::{self, Graph};
use crate::support::id_set::IdSet;
use crate::support::index::IdVec;
use crate::support::sorted::{distinct, sort_by_key};

/// What there is to know of a definition beyond the texts that it matches.
#[derive(Clone, Debug)]
pub(crate) struct Role {
    /// Its index among the definitions of all modes.
    pub(crate) definition: usize,
    /// `None` for a skip.
    pub(crate) terminal: Option<TerminalId>,
    /// It is a token with a fixed text.
    pub(crate) is_literal: bool,
    pub(crate) is_contextual: bool,
    /// `%keywords` names it.
    pub(crate) is_name: bool,
    /// An `adjacent` use can begin with it.
    pub(crate) is_adjacent: bool,
    /// A lookahead or a user's function decides whether and where it ends.
    pub(crate) is_provisional: bool,
}

pub(crate) struct TokenSet {
    /// In order of priority.
    pub(crate) definitions: IdVec<DefinitionId, Definition>,
    pub(crate) roles: IdVec<DefinitionId, Role>,
    pub(crate) alphabet: Alphabet,
    pub(crate) matches: Matches,
}

impl TokenSet {
    pub(crate) fn new(
        members: impl IntoIterator<Item = (Definition, Role)>,
        limit_scale: usize,
    ) -> Result<Self, Diagnostic> {
        let (definitions, roles): (Vec<_>, Vec<_>) = members.into_iter().unzip();
        let (alphabet, matches) = match_all(&definitions, limit_scale)?;
        let roles = IdVec::from(roles);
        let matches = matches.map(|mut matched| {
            // A keyword is never a name, whichever has the priority.
            if matched.iter().any(|&id| roles[id].is_literal) {
                sort_by_key(&mut matched, |&id| roles[id].is_name);
            }
            matched
        });
        Ok(Self { definitions: definitions.into(), roles, alphabet, matches })
    }

    /// For each text that something matches, all that do, from the winner on.
    pub(crate) fn ties(&self) -> impl Iterator<Item = &[DefinitionId]> {
        self.matches.states.iter().filter_map(|state| state.outcome.as_deref())
    }

    /// Each literal that a `%keywords` name matches, with that name.
    pub(crate) fn keywords(&self) -> Vec<(DefinitionId, DefinitionId)> {
        let mut pairs = Vec::new();
        for tie in self.ties() {
            for &name in tie.iter().filter(|&&id| self.roles[id].is_name) {
                let literals = tie.iter().filter(|&&id| self.roles[id].is_literal);
                pairs.extend(literals.map(|&literal| (literal, name)));
            }
        }
        distinct(pairs)
    }

    pub(crate) fn successors(&self) -> Graph<StateId> {
        let states = self.matches.states.iter();
        states.map(|state| distinct(state.edges.iter().map(|&(_, next)| next).collect())).collect()
    }

    /// For each definition, those that it *beats*: on some text both match, and it has the longer
    /// match or wins the tie.
    pub(crate) fn beaten(&self) -> IdVec<DefinitionId, IdSet<DefinitionId>> {
        let states = &self.matches.states;
        let successors = self.successors();
        // For each state, the definitions that match a shorter text on some way to it.
        let mut shorter = IdVec::filled(IdSet::default(), states.len());
        for (state, next) in states.iter().zip(successors.iter()) {
            let matched: IdSet<_> = state.outcome.iter().flatten().copied().collect();
            for &next in next {
                shorter[next].add_all(&matched);
            }
        }
        graph::gather(&graph::reversed(&successors), &mut shorter);

        let families = self.families();
        let mut beaten = IdVec::filled(IdSet::default(), self.definitions.len());
        for (id, state) in states.entries() {
            let Some(tie) = &state.outcome else { continue };
            for (rank, &winner) in tie.iter().enumerate() {
                // Where a name matches, neither it nor a keyword is taken with a shorter text.
                let is_ruled_out = |loser| tie.iter().any(|&name| families[name].contains(loser));
                beaten[winner].extend(shorter[id].iter().filter(|&loser| !is_ruled_out(loser)));
                let is_keyword = self.roles[winner].is_literal;
                let others = tie[rank + 1..].iter().copied();
                beaten[winner].extend(others.filter(|&it| !(is_keyword && self.roles[it].is_name)));
            }
        }
        beaten
    }

    /// For each `%keywords` name, itself and the literals that it matches in all their spellings.
    fn families(&self) -> IdVec<DefinitionId, IdSet<DefinitionId>> {
        let mut families = IdVec::filled(IdSet::default(), self.definitions.len());
        for (keyword, name) in self.keywords() {
            let is_always_matched =
                self.ties().all(|tie| !tie.contains(&keyword) || tie.contains(&name));
            if is_always_matched && !self.roles[name].is_provisional {
                families[name].extend([name, keyword]);
            }
        }
        families
    }
}
