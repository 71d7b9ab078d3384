//! Bison's directives about conflicts and the kind of table.

use crate::source::Span;
use std::fmt;

/// What a yacc file says about its LR table.
#[derive(Clone, Debug, Default)]
pub struct TableDirectives {
    /// Some of the rules were written for a tool that settles every conflict by default.
    pub is_for_yacc: bool,
    pub lr_type: LrType,
    /// There are none if naur reads the file so that its table may differ from Bison's.
    pub expectations: Vec<Expectation>,
}

/// The table whose conflicts precedence settles.
#[derive(Clone, Copy, Debug, Default, Eq, Ord, PartialEq, PartialOrd)]
pub enum LrType {
    #[default]
    Lalr,
    /// Canonical LR(1), or IELR(1), which takes the same actions with fewer states.
    Canonical,
}

/// An `%expect` or an `%expect-rr`.
#[derive(Clone, Copy, Debug)]
pub struct Expectation {
    pub kind: ConflictKind,
    pub count: usize,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum ConflictKind {
    /// Accepting counts as a shift of the end marker.
    ShiftReduce,
    ReduceReduce,
}

impl fmt::Display for ConflictKind {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::ShiftReduce => "shift/reduce",
            Self::ReduceReduce => "reduce/reduce",
        })
    }
}
