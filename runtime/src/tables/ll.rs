//! A predictive parser as data: a program for each rule's alternatives, and a table to choose one.

use super::parser_state::ParserState;
use super::rows::Rows;
use super::symbols::{Production, TokenKind};

/// One instruction of a predictive parser. A prediction is a `Jump`, a `Peek` or a `Fail`.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum Instruction {
    /// Reject the text.
    Fail,
    /// Match this token.
    Token(TokenKind),
    /// Parse the rule of this row, then continue with the next instruction.
    Call(u32),
    /// Parse the rule of this row, then return.
    TailCall(u32),
    /// Report a reduction by a production of the grammar as written.
    Reduce(Production),
    /// Return to the caller of the rule.
    Return,
    /// Continue at this instruction.
    Jump(u32),
    /// Look up one more token of lookahead in this row.
    Peek(u32),
}

impl Instruction {
    /// The instruction as a table entry.
    pub fn encode(self) -> u32 {
        let (operation, operand) = match self {
            Self::Fail => (0, 0),
            Self::Token(kind) => (1, kind.0),
            Self::Call(row) => (2, row),
            Self::TailCall(row) => (3, row),
            Self::Reduce(production) => (4, production.0),
            Self::Return => (5, 0),
            Self::Jump(target) => (6, target),
            Self::Peek(row) => (7, row),
        };
        operand << 3 | operation
    }

    #[inline]
    fn decode(entry: u32) -> Self {
        let operand = entry >> 3;
        match entry & 7 {
            0 => Self::Fail,
            1 => Self::Token(TokenKind(operand)),
            2 => Self::Call(operand),
            3 => Self::TailCall(operand),
            4 => Self::Reduce(Production(operand)),
            5 => Self::Return,
            6 => Self::Jump(operand),
            _ => Self::Peek(operand),
        }
    }
}

/// The tables of a predictive parser.
#[derive(Clone, Copy, Debug)]
pub struct LlTables<'a> {
    /// A column for each kind of token, and a row for each rule and for each `Peek`. The rows of
    /// the start rules come first.
    predictions: Rows<'a>,
    program: &'a [u32],
    /// For each instruction that matches a token, the scanner's context after that token.
    contexts: &'a [u32],
}

impl<'a> LlTables<'a> {
    /// Wraps the generator's tables.
    pub const fn new(predictions: Rows<'a>, program: &'a [u32]) -> Self {
        Self { predictions, program, contexts: &[] }
    }

    /// Adds what a scanner that the parser steers is told after each token.
    pub const fn with_contexts(mut self, contexts: &'a [u32]) -> Self {
        self.contexts = contexts;
        self
    }

    #[inline]
    pub(crate) fn parser_state(&self, address: usize) -> ParserState {
        ParserState::listed(self.contexts, address)
    }

    #[inline]
    pub(crate) fn prediction(&self, row: u32, lookahead: TokenKind) -> Instruction {
        Instruction::decode(self.predictions.get(row, lookahead.0))
    }

    #[inline]
    pub(crate) fn instruction(&self, address: usize) -> Instruction {
        Instruction::decode(self.program[address])
    }
}
