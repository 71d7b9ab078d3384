//! Confirms that an example is ambiguous by parsing it with the GLR engine. The search for examples
//! ignores precedence, which may leave an example with only one tree.

use super::difference::difference;
use super::explanation::Ambiguity;
use super::sample::Sample;
use crate::cfg::Lowered;
use crate::lexer::Lexer;
use crate::machine::lr::{self, Table};
use crate::machine::tables::{LrTables, SymbolTables};
use naur_runtime::ErrorKind;
use naur_runtime::v1::{Limits, Machine, Names, Start};
use std::cell::Cell;

/// Larger trees are no help to a reader.
const MAX_VISITS: usize = 4000;

/// A forest can be cubic in the length of its sample, and a grammar can have hundreds of samples.
const LIMITS: Limits = Limits::new(2, 1, None);

pub(super) struct Witness {
    symbols: SymbolTables,
    tables: LrTables,
    lexer: Lexer,
    /// The length of the shortest sample that has exceeded the limits. Only shorter ones are tried.
    too_long: Cell<usize>,
}

impl Witness {
    pub(super) fn new(lowered: &Lowered, table: &Table) -> Option<Self> {
        let tables = LrTables::new(table, lr::loops(&table.automaton.cfg));
        Some(Self {
            symbols: SymbolTables::new(lowered, Vec::new()),
            tables,
            lexer: Lexer::build(&[]).ok()?,
            too_long: Cell::new(usize::MAX),
        })
    }

    /// Returns `None` unless the sample is ambiguous for the start rule with this index.
    pub(super) fn confirm(&self, start: usize, sample: Sample) -> Option<Ambiguity> {
        if sample.text.len() >= self.too_long.get() {
            return None;
        }
        let machine =
            Machine::new(self.symbols.symbols(), self.lexer.tables(), self.tables.borrow())
                .with_limits(LIMITS);
        let forest = machine.forest(Start(start as u32), &sample, &sample.text);
        if forest.as_ref().is_err_and(|error| error.kind() == ErrorKind::Limit) {
            self.too_long.set(sample.text.len());
        }
        let forest = forest.ok()?;
        if forest.ambiguities().is_empty() {
            return None;
        }
        // Trees with a cycle are not listed, so even an ambiguous text may yield only one.
        let first_two = forest.trees().take(2).flatten();
        let small: Vec<_> =
            first_two.filter(|tree| tree.walk().nth(MAX_VISITS).is_none()).collect();
        let trees = match &small[..] {
            [a, b] => Some([difference(a, b), difference(b, a)]),
            _ => None,
        };
        Some(Ambiguity { input: sample.text.clone(), trees })
    }
}
