//! The tests and the uses of `adjacent` in rules, as a table beside the productions.
//!
//! They are no symbols, so trees and actions never see them. `conditions` works them into the
//! productions.

use super::productions::{ProductionId, TerminalId};
use crate::define_id;
use crate::regular::char_set::CharSet;
use crate::source::Span;
use crate::support::index::IdVec;
use std::collections::BTreeMap;

define_id!(TestId);

#[derive(Clone, Debug, Default)]
pub(super) struct Guards {
    pub(super) tests: IdVec<TestId, Test>,
    of_production: BTreeMap<ProductionId, Vec<Guard>>,
}

/// A condition at one place of a production.
#[derive(Clone, Copy, Debug)]
pub(super) struct Guard {
    /// How many symbols stand before it.
    pub(super) position: usize,
    pub(super) condition: Condition,
    pub(super) span: Span,
}

#[derive(Clone, Copy, Debug, Eq, Hash, PartialEq)]
pub(super) enum Condition {
    Test(TestId),
    /// An `adjacent<x>`, whose `x` is this many symbols.
    Adjacent {
        length: usize,
    },
}

/// A `!x`, an `&x` or a `$`.
#[derive(Clone, Debug, Default)]
pub(super) struct Test {
    /// In the native notation.
    pub(super) text: String,
    pub(super) is_negated: bool,
    pub(super) matches_end: bool,
    /// The tokens of `x`. An exact grammar has none.
    pub(super) terminals: Vec<TerminalId>,
    /// The rest of `x`, each as the characters that may stand at each place. Unless the grammar is
    /// exact, these are only the classes.
    pub(super) texts: Vec<Vec<CharSet>>,
}

impl Guards {
    pub(super) fn is_empty(&self) -> bool {
        self.of_production.is_empty()
    }

    /// In the order in which they are written.
    pub(super) fn of(&self, production: ProductionId) -> &[Guard] {
        self.of_production.get(&production).map_or(&[], Vec::as_slice)
    }

    pub(super) fn at(
        &self,
        production: ProductionId,
        position: usize,
    ) -> impl DoubleEndedIterator<Item = &Guard> {
        self.of(production).iter().filter(move |guard| guard.position == position)
    }

    pub(super) fn set(&mut self, production: ProductionId, guards: Vec<Guard>) {
        if guards.is_empty() {
            self.of_production.remove(&production);
        } else {
            self.of_production.insert(production, guards);
        }
    }

    /// The tests in these productions, each as often as it is used.
    pub(super) fn tests_in(
        &self,
        productions: impl Iterator<Item = ProductionId>,
    ) -> impl Iterator<Item = (TestId, Span)> {
        productions.flat_map(|id| self.of(id)).filter_map(|guard| match guard.condition {
            Condition::Test(test) => Some((test, guard.span)),
            Condition::Adjacent { .. } => None,
        })
    }
}
