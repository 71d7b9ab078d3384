//! What a parse reports on its way from one character to the next.

use crate::tables::{Production, TokenKind};

/// One step in reporting a tree.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum Event {
    /// The character is read. Earlier events happen before it, and later ones after it.
    Read,
    /// A token begins.
    Begin,
    /// That token ends.
    End(TokenKind),
    /// `Begin`, `Read` and `End` in one.
    Character(TokenKind),
    /// `Begin` and `End` in one.
    EmptyToken(TokenKind),
    /// A node begins.
    Open,
    /// The last node that has begun ends.
    Close(Production),
    /// An optional is absent, or a repetition has no items yet.
    Nothing(Production),
    /// The last symbol is a further item of a repetition.
    NextItem(Production),
    /// Any other reduction, such as that of a node without children.
    Reduce(Production),
    /// Right recursion begins. Its rules end all at once, so they wait on a stack of their own.
    Recurse,
    /// A `Close` that waits for `Unwind`.
    DeferClose(Production),
    /// A `Reduce` that waits for `Unwind`.
    DeferReduce(Production),
    /// What has waited since `Recurse` happens, from the last to the first.
    Unwind,
    /// Each character that was just read is a further item of the repetition with this name.
    Items(u32),
}

impl Event {
    /// The event as a table entry.
    pub fn encode(self) -> u32 {
        let (operation, operand) = match self {
            Self::Read => (0, 0),
            Self::Begin => (1, 0),
            Self::End(kind) => (2, kind.0),
            Self::Character(kind) => (3, kind.0),
            Self::EmptyToken(kind) => (4, kind.0),
            Self::Open => (5, 0),
            Self::Close(production) => (6, production.0),
            Self::Nothing(production) => (7, production.0),
            Self::NextItem(production) => (8, production.0),
            Self::Reduce(production) => (9, production.0),
            Self::Recurse => (10, 0),
            Self::DeferClose(production) => (11, production.0),
            Self::DeferReduce(production) => (12, production.0),
            Self::Unwind => (13, 0),
            Self::Items(repetition) => (14, repetition),
        };
        operand << 4 | operation
    }

    /// The number of its kind of token, its production or its repetition.
    pub fn operand(self) -> u32 {
        self.encode() >> 4
    }

    /// The event of a table entry.
    #[inline(always)]
    pub fn decode(entry: u32) -> Self {
        let (kind, production) = (TokenKind(entry >> 4), Production(entry >> 4));
        match entry & 15 {
            0 => Self::Read,
            1 => Self::Begin,
            2 => Self::End(kind),
            3 => Self::Character(kind),
            4 => Self::EmptyToken(kind),
            5 => Self::Open,
            6 => Self::Close(production),
            7 => Self::Nothing(production),
            8 => Self::NextItem(production),
            9 => Self::Reduce(production),
            10 => Self::Recurse,
            11 => Self::DeferClose(production),
            12 => Self::DeferReduce(production),
            13 => Self::Unwind,
            _ => Self::Items(entry >> 4),
        }
    }
}
