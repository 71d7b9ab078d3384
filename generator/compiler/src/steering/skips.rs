//! The tables with which a tree divides its skipped text into pieces. Every lexer that skips has
//! them, whether or not it is steered.

use super::matchers::MatcherTables;
use crate::cfg::Lowered;
use crate::diagnostic::Diagnostic;
use crate::lexer::token_set::TokenSet;
use crate::machine::tables::SymbolTables;
use crate::regular::DefinitionId;
use naur_runtime::v2::{self, Skip};

/// The fields are those of [`v2::Skips`].
#[derive(Clone, Debug)]
pub struct SkipTables {
    pub matchers: MatcherTables,
    pub entries: Vec<Skip>,
    pub only_mode: Option<u32>,
    pub start_rules: Vec<u32>,
}

impl SkipTables {
    /// Returns `None` if nothing is skipped. The names of the skips are added to `symbols`.
    pub(crate) fn new(
        lowered: &Lowered,
        modes: &[TokenSet],
        symbols: &mut SymbolTables,
    ) -> Result<Option<Self>, Diagnostic> {
        let Some(first) = modes.iter().find(|mode| skips(mode).next().is_some()) else {
            return Ok(None);
        };
        let agrees =
            |mode| skips(mode).next().is_none() || definitions(mode).eq(definitions(first));
        let is_uniform = modes.iter().all(agrees);

        let mut matchers = MatcherTables::empty();
        let mut entries = Vec::new();
        for mode in if is_uniform { std::slice::from_ref(first) } else { modes } {
            for id in skips(mode) {
                matchers.add(mode, id, false, lowered.limit_scale)?;
                matchers.list[entries.len()].outcome = entries.len() as u32;
                let name = lowered.skip_names.get(&mode.roles[id].definition);
                let kind = mode.definitions[id].terminal().map(|kind| kind.0);
                entries.push(Skip(name.map(|name| symbols.name_index(name)), kind));
            }
            matchers.end_mode();
        }
        let starts = lowered.cfg.starts.iter();
        let start_rules =
            starts.map(|&rule| symbols.rule_kind(lowered, rule).unwrap_or(0)).collect();
        Ok(Some(Self { matchers, entries, only_mode: is_uniform.then_some(0), start_rules }))
    }

    pub fn borrow(&self) -> v2::Skips<'_> {
        v2::Skips::new(self.matchers.borrow(), &self.entries, self.only_mode, &self.start_rules)
    }
}

fn skips(mode: &TokenSet) -> impl Iterator<Item = DefinitionId> {
    mode.roles.ids().filter(|&id| mode.roles[id].terminal.is_none())
}

/// The skips of a mode, as indices among the definitions of all modes.
fn definitions(mode: &TokenSet) -> impl Iterator<Item = usize> {
    skips(mode).map(|id| mode.roles[id].definition)
}
