//! A deterministic pushdown automaton as data.

use super::program::Letters;
use crate::lexer::{Run, run_end};
use crate::sink::Failure;
use crate::tables::Start;

/// Why a parse ends before the end of its text.
pub(crate) enum Stop {
    Failed(Failure),
    /// An automaton that is built during the parse has grown too large.
    GaveUp,
}

/// One entry of an automaton's table: the next state, and the number of an [`Action`]. The action 0
/// does nothing, and the state 0 rejects.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub struct Cell(pub u32);

impl Cell {
    const STATE_BITS: u32 = 15;
    /// How many states an automaton can have.
    pub const MAX_STATES: usize = 1 << Self::STATE_BITS;
    /// How many actions it can have.
    pub const MAX_ACTIONS: usize = 1 << (32 - Self::STATE_BITS);
    /// The state that rejects.
    pub const REJECT: Self = Self(0);

    /// A cell for a state and an action.
    pub const fn new(state: u32, action: u32) -> Self {
        Self(action << Self::STATE_BITS | state)
    }

    /// The next state.
    #[inline]
    pub fn state(self) -> u32 {
        self.0 & ((1 << Self::STATE_BITS) - 1)
    }

    /// The number of its action.
    #[inline]
    pub fn action(self) -> u32 {
        self.0 >> Self::STATE_BITS
    }

    /// Whether it leads to a state that does not reject, and does nothing else.
    #[inline]
    pub(super) fn is_plain(self) -> bool {
        self.0.wrapping_sub(1) < Self::MAX_STATES as u32 - 1
    }
}

/// What a move does beyond changing the state.
#[derive(Clone, Copy, Debug, Default, Eq, Hash, PartialEq)]
pub struct Action {
    /// Any of the constants of this type.
    pub flags: u32,
    /// The context to push.
    pub context: u32,
    /// The index of the run.
    pub run: u32,
    /// Where its origins begin among those of all moves. Each is a thread and a label.
    pub origins: u32,
    /// How many threads the next state has.
    pub width: u32,
}

impl Action {
    /// It pushes a context.
    pub const PUSH: u32 = 1;
    /// The next state pops one.
    pub const POP: u32 = 1 << 1;
    /// The next state stays as it is on a run of bytes, and reports nothing.
    pub const RUN: u32 = 1 << 2;
    /// It has origins. Without them, each thread stays the same and reports nothing.
    pub const ORIGINS: u32 = 1 << 3;
    /// The context that it pushes has several holes, so its origins depend on the hole.
    pub const ENTERS_HOLES: u32 = 1 << 4;
    /// It is the pop of such a context, and the labels of its origins are holes.
    pub const LEAVES_HOLES: u32 = 1 << 5;
    /// It is made once for its character and the whole run after that.
    pub const REPEATS: u32 = 1 << 6;

    /// How many numbers it takes in a table.
    pub const FIELDS: usize = 5;

    /// The action as a table entry.
    pub fn encode(&self) -> [u32; Self::FIELDS] {
        [self.flags, self.context, self.run, self.origins, self.width]
    }

    /// The action of a table entry.
    #[inline]
    pub fn decode([flags, context, run, origins, width]: [u32; Self::FIELDS]) -> Self {
        Self { flags, context, run, origins, width }
    }

    /// Whether it has any of these flags.
    #[inline]
    pub fn has(&self, flag: u32) -> bool {
        self.flags & flag != 0
    }
}

/// What the loops need of an automaton.
pub(crate) trait Automaton {
    /// Whether it never gives up, so that events may be reported before the end of the text.
    const IS_COMPLETE: bool;

    fn start(&mut self, start: Start) -> u32;
    /// The move on the character at an offset or on the end of the text, and that character's length.
    fn read(&mut self, state: u32, text: &str, at: usize) -> Result<(Cell, usize), Stop>;
    fn pop(&mut self, state: u32, context: u32) -> Result<Cell, Stop>;
    fn action(&self, cell: Cell) -> Action;
    /// A thread, and its label.
    fn origin(&self, index: u32) -> [u32; 2];
    fn events(&self, list: u32) -> &[u32];
    fn run_end(&self, run: u32, text: &str, at: usize) -> usize;
}

/// An automaton that the generator has built.
#[derive(Clone, Copy, Debug)]
pub struct Pushdown<'a> {
    /// Column by column, so that a lookup needs no multiplication. Letters and contexts are named
    /// by the offsets of their columns.
    cells: &'a [u32],
    /// The column of each ASCII character.
    ascii: &'a [u32; 128],
    letters: Letters<'a>,
    starts: &'a [u32],
    /// The fields of each action.
    actions: &'a [[u32; Action::FIELDS]],
    runs: &'a [Run],
    origins: &'a [[u32; 2]],
    /// Each list of events after its length. A list is named by its offset.
    events: &'a [u32],
}

impl<'a> Pushdown<'a> {
    /// Wraps the generator's tables, for an automaton that only validates.
    pub const fn new(
        cells: &'a [u32],
        ascii: &'a [u32; 128],
        letters: Letters<'a>,
        starts: &'a [u32],
        actions: &'a [u32],
        runs: &'a [Run],
    ) -> Self {
        let actions = actions.as_chunks().0;
        Self { cells, ascii, letters, starts, actions, runs, origins: &[], events: &[] }
    }

    /// Adds what it needs to report a tree.
    pub const fn with_events(mut self, origins: &'a [u32], events: &'a [u32]) -> Self {
        self.origins = origins.as_chunks().0;
        self.events = events;
        self
    }
}

impl Automaton for Pushdown<'_> {
    const IS_COMPLETE: bool = true;

    #[inline]
    fn start(&mut self, start: Start) -> u32 {
        self.starts[start.0 as usize]
    }

    #[inline(always)]
    fn read(&mut self, state: u32, text: &str, at: usize) -> Result<(Cell, usize), Stop> {
        let (column, length) = match text.as_bytes().get(at) {
            Some(&byte @ ..0x80) => (self.ascii[usize::from(byte)], 1),
            _ => self.letters.at(text, at),
        };
        Ok((Cell(self.cells[column as usize + state as usize]), length))
    }

    #[inline]
    fn pop(&mut self, state: u32, context: u32) -> Result<Cell, Stop> {
        Ok(Cell(self.cells[context as usize + state as usize]))
    }

    #[inline(always)]
    fn action(&self, cell: Cell) -> Action {
        Action::decode(self.actions[cell.action() as usize])
    }

    #[inline]
    fn origin(&self, index: u32) -> [u32; 2] {
        self.origins[index as usize]
    }

    #[inline]
    fn events(&self, list: u32) -> &[u32] {
        let list = list as usize;
        &self.events[list + 1..][..self.events[list] as usize]
    }

    #[inline(always)]
    fn run_end(&self, run: u32, text: &str, at: usize) -> usize {
        run_end(&self.runs[run as usize], text.as_bytes(), at)
    }
}
