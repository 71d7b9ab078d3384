//! The ways in which courses carry out one and the same construction.

use super::construct::Construction;
use naur_compiler::options::InvalidOption;
use std::fmt;
use std::str::FromStr;

/// A way to carry out a [`Construction`].
#[derive(Clone, Copy, Debug, Eq, Hash, PartialEq)]
#[non_exhaustive]
pub enum Method {
    /// An NFA for an expression, from automata for its parts. This is the default.
    Thompson,
    /// An NFA for an expression, by splitting one edge into ever smaller ones.
    Splitting,
    /// The minimal DFA, by parting groups of states in rounds. This is the default.
    Rounds,
    /// The minimal DFA, by a table of marked pairs of states.
    Table,
    /// An expression, by eliminating states. This is the default.
    Elimination,
    /// An expression, by Kleene's `r(k,i,j)`.
    Kleene,
}

naur_compiler::spellings!(Method, "method":
    Thompson = "thompson",
    Splitting = "splitting" | "split" | "edges",
    Rounds = "rounds" | "partition",
    Table = "table" | "pairs" | "table-filling",
    Elimination = "elimination",
    Kleene = "kleene"
);

impl Method {
    /// The constructions that have a use for it.
    pub(super) fn constructions(self) -> &'static [Construction] {
        use Construction::{Dfa, MinimalDfa, MyhillNerode, Nfa, Regex};
        match self {
            Self::Thompson | Self::Splitting => &[Nfa, Dfa, MinimalDfa],
            Self::Rounds | Self::Table => &[MinimalDfa, MyhillNerode],
            Self::Elimination | Self::Kleene => &[Regex],
        }
    }
}
