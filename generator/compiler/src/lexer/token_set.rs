//! The tokens and skips that compete in one mode, and which of them match which texts.

use crate::cfg::TerminalId;
use crate::diagnostic::Diagnostic;
use crate::regular::alphabet::Alphabet;
use crate::regular::{Definition, DefinitionId, Matches, match_all};
use crate::support::index::IdVec;
use crate::support::sorted::distinct;

/// What there is to know of a definition beyond the texts that it matches.
#[derive(Clone, Debug)]
pub(crate) struct Role {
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
                matched.sort_by_key(|&id| roles[id].is_name);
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
}
