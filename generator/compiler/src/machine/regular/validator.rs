//! The minimal DFA that `validate` runs for a regular grammar.

use super::{characters, tokens};
use crate::cfg::{Cfg, Lowered, RuleId, TerminalId};
use crate::lexer::Lexer;
use crate::machine::pack::{PackedRows, RowId, SparseRow};
use crate::regular::automaton::{Dfa, StateId};
use crate::support::budget::Budget;
use crate::support::index::IdVec;
use naur_runtime::v1::{self, DfaTables, TableScanner};
use naur_runtime::v2;

/// Checks texts for one start rule.
#[derive(Clone, Debug)]
pub enum Validator {
    /// The whole language, except for the empty word, is the one token of this lexer.
    Characters { lexer: Box<Lexer>, takes_empty: bool },
    /// The DFA reads the tokens of the grammar's own lexer, so its letters are terminals.
    Tokens { dfa: Dfa<()>, rows: PackedRows },
}

pub(crate) enum NoDfa {
    Embeds(RuleId),
    TooLarge,
}

impl Validator {
    /// A validator for each start rule.
    pub(crate) fn all(
        lowered: &Lowered,
        useful: &Cfg,
        budget: &mut Budget,
    ) -> Result<Vec<Self>, NoDfa> {
        let components = useful.linear_components().map_err(NoDfa::Embeds)?;
        let automata =
            tokens::automata(useful, &components, budget).map_err(|_| NoDfa::TooLarge)?;
        let validator = |dfa: Dfa<()>| match characters::lexer(&dfa, lowered, budget) {
            Some((lexer, takes_empty)) => Self::Characters { lexer: Box::new(lexer), takes_empty },
            None => Self::Tokens { rows: rows(&dfa), dfa },
        };
        Ok(automata.into_iter().map(validator).collect())
    }

    pub fn accepts(&self, scanner: impl v2::Scanner, text: &str) -> bool {
        match self {
            Self::Characters { takes_empty, .. } if text.is_empty() => *takes_empty,
            Self::Characters { lexer, .. } => {
                v1::is_one_token(TableScanner::new(lexer.tables()), text)
            }
            Self::Tokens { rows, .. } => DfaTables(rows.borrow()).accepts(scanner, text),
        }
    }

    pub fn state_count(&self) -> usize {
        match self {
            Self::Characters { lexer, .. } => lexer.dfa.states.len(),
            Self::Tokens { dfa, .. } => dfa.states.len(),
        }
    }
}

/// A cell holds its target plus one, so that 0 rejects. A state accepts if it has a cell for the
/// end marker.
fn rows(dfa: &Dfa<()>) -> PackedRows {
    let cell = |column: u32, StateId(next)| (column, next + 1);
    let mut rows: IdVec<RowId, SparseRow> = IdVec::default();
    for state in dfa.states.iter() {
        let mut cells = Vec::new();
        if state.outcome.is_some() {
            cells.push(cell(TerminalId::END.0, StateId::START));
        }
        cells.extend(state.edges.iter().map(|&(letter, next)| cell(letter.0, next)));
        rows.push(SparseRow { cells, default: 0 });
    }
    PackedRows::new(&rows)
}
