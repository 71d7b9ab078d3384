//! What `naur check` has found, before it is written as text or JSON.

use crate::load::Loaded;
use naur_generator::{
    AmbiguitySearch, Classification, Conflict, Grammar, Notation, RuleSets, Table,
};

pub(super) struct Findings {
    pub(super) loaded: Loaded,
    pub(super) classes: Classification,
    pub(super) conflicts: Vec<Conflict>,
    pub(super) max_k: usize,
    pub(super) sets: Option<Vec<RuleSets>>,
    pub(super) table: Option<Table>,
    pub(super) minimal_dfa_states: Option<usize>,
    /// The result of the search, and the length that was asked for.
    pub(super) ambiguity: Option<(AmbiguitySearch, usize)>,
}

/// Whether the author wrote rules, and not an expression or an automaton.
pub(crate) fn has_rules(grammar: &Grammar) -> bool {
    !matches!(grammar.notation(), Notation::Regex | Notation::Fa | Notation::Pda)
}

pub(super) fn chomsky_type(grammar: &Grammar, classes: &Classification) -> u8 {
    if grammar.notation() == Notation::Regex { 3 } else { classes.chomsky_type() }
}
