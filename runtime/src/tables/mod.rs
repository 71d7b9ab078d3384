//! A grammar's parse tables, as plain data. The generator writes them, and the engines read them.

mod chains;
mod descriptions;
mod limits;
mod ll;
mod lr;
mod order;
mod packed;
mod parser_state;
mod rewritten;
mod rows;
mod shortcuts;
mod skipper;
mod spans;
mod symbols;

pub(crate) use chains::Chains;
pub(crate) use descriptions::DescriptionId;
pub use descriptions::{Basis, Description, Descriptions};
pub use limits::Limits;
pub use ll::{Instruction, LlTables};
pub use lr::{Action, Loops, LrTables, State};
pub use order::Order;
pub(crate) use order::Orders;
pub use packed::{Packer, unpack, unpack_outlines};
pub use parser_state::ParserState;
pub use rewritten::Rewritten;
pub use rows::Rows;
pub use shortcuts::{Reduction, Shortcut, Shortcuts};
pub(crate) use skipper::{ModeList, Piece, Skipper, SkipperRef};
pub use spans::ColumnSpan;
pub use symbols::{Names, Outline, Production, RuleKind, Shape, Symbols, TokenKind};
pub(crate) use symbols::{OwnedSymbols, Twins};

/// All that a parser knows of its grammar, apart from the lexer.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tables<'a> {
    pub(crate) symbols: Symbols<'a>,
    /// The LR automaton of the grammar as written. Every parser has it, whatever its engine,
    /// because errors, recovery and forests are computed from it.
    pub(crate) lr: LrTables<'a>,
    /// Present if the parser is top-down.
    pub(crate) ll: Option<LlTables<'a>>,
    /// Present if the parser is bottom-up, and deterministic only for a rewritten grammar.
    pub(crate) rewritten: Option<Rewritten<'a>>,
    pub(crate) descriptions: Descriptions<'a>,
    pub(crate) limits: Limits,
    pub(crate) preference: Preference,
    pub(crate) orders: Orders<'a>,
}

/// Which of several trees is chosen.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub(crate) enum Preference {
    /// Earlier children take the most text.
    Longest,
    /// The tree that a backtracking parser finds first.
    Ordered,
}

/// Which of a grammar's start rules to parse, from 0.
#[derive(Clone, Copy, Debug)]
pub struct Start(pub u32);

impl Start {
    /// The LR state in which a parse of this rule begins.
    #[inline]
    pub(crate) fn state(self) -> State {
        State(self.0)
    }
}
