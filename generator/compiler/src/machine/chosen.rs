//! The parsers that were built for one grammar.

use super::ll::Predictive;
use super::lr::Table;
use super::lr::rewrite::Rewritten;
use super::pushdown::Automata;
use super::regular::Validator;
use super::rewrite::Rewrite;
use crate::options::Engine;
use naur_runtime::v1::Loops;

/// The result of `engine::choose`.
#[derive(Clone, Debug)]
pub struct Machine {
    /// What builds trees and values: `Ll`, `Lr` or `Glr`.
    pub engine: Engine,
    /// The number of tokens of lookahead.
    pub k: usize,
    pub ll: Option<Predictive>,
    /// The table of the grammar as written. Every machine has one, for errors and forests.
    pub lr: Table,
    pub loops: Loops,
    /// The LR parser, if the grammar had to be rewritten to get one.
    pub(crate) rewritten: Option<Rewritten>,
    /// A DFA for each start rule, if the grammar is regular.
    pub validators: Vec<Validator>,
    /// Where there are these, they parse text in the place of the engine.
    pub automata: Automata,
}

impl Machine {
    /// The table that a bottom-up parser runs on.
    pub fn parsing_table(&self) -> &Table {
        self.rewritten.as_ref().map_or(&self.lr, |rewritten| &rewritten.table)
    }

    pub fn rewrites(&self) -> &[Rewrite] {
        match (&self.ll, &self.rewritten) {
            (Some(ll), _) => &ll.rewrites,
            (None, Some(rewritten)) => &rewritten.rewrites,
            (None, None) => &[],
        }
    }
}
