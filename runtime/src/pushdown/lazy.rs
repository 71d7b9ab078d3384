//! An automaton that is built during a parse, for a grammar whose whole automaton is too large.
//!
//! A text visits few of the states, and visits them again and again. So after a while a long text
//! needs no new ones, and each character costs one lookup.

use alloc::vec;
use alloc::vec::Vec;

use super::program::Program;
use super::subsets::{Move, Subsets};
use super::tables::{Action, Automaton, Cell, Stop};
use crate::map::Map;
use crate::tables::Start;

/// The most threads and steps that one parse may spend on new states.
const MAX_WORK: usize = 20_000_000;
/// Stands for a cell that has not been worked out. No cell has the state 0 and an action.
const UNKNOWN: Cell = Cell::new(0, 1);

/// Its states are those of `subsets`, plus one.
pub(crate) struct Lazy<'a> {
    program: Program<'a>,
    subsets: Subsets<'a>,
    /// Row by row.
    cells: Vec<Cell>,
    pops: Map<(u32, u32), Cell>,
    actions: Vec<Action>,
    origins: Vec<[u32; 2]>,
    work: usize,
}

impl<'a> Lazy<'a> {
    pub(crate) fn new(program: Program<'a>, has_events: bool) -> Self {
        Self {
            program,
            subsets: Subsets::new(program, has_events),
            cells: Vec::new(),
            pops: Map::new(),
            actions: vec![Action::default()],
            origins: Vec::new(),
            work: 0,
        }
    }

    #[cold]
    fn work_out(&mut self, state: u32, letter: u32) -> Result<Cell, Stop> {
        let mut closure = self.subsets.closure(state - 1).map_err(|_| Stop::GaveUp)?;
        self.work += closure.size();
        let found = self.subsets.read(state - 1, &mut closure, letter);
        self.cell(found, Action::ENTERS_HOLES)
    }

    /// `holes` is the flag that the move gets if it has to do with a context.
    fn cell(&mut self, found: Option<Move>, holes: u32) -> Result<Cell, Stop> {
        let Some(Move { target, push, origins }) = found else { return Ok(Cell::REJECT) };
        if self.work > MAX_WORK
            || self.subsets.state_count() >= Cell::MAX_STATES
            || self.actions.len() >= Cell::MAX_ACTIONS
        {
            return Err(Stop::GaveUp);
        }
        let flags = [
            (push.is_some(), Action::PUSH),
            (push.is_some() || holes == Action::LEAVES_HOLES, holes),
            (self.subsets.must_pop(target), Action::POP),
            (!origins.is_empty(), Action::ORIGINS),
        ];
        self.actions.push(Action {
            flags: flags.iter().filter(|(is_set, _)| *is_set).map(|(_, flag)| flag).sum(),
            context: push.unwrap_or(0),
            run: 0,
            origins: self.origins.len() as u32,
            width: self.subsets.thread_count(target) as u32,
        });
        self.origins.extend(origins.iter().map(|origin| [origin.thread, origin.label]));
        Ok(Cell::new(target + 1, self.actions.len() as u32 - 1))
    }
}

impl Automaton for Lazy<'_> {
    const IS_COMPLETE: bool = false;

    fn start(&mut self, start: Start) -> u32 {
        self.subsets.start(start.0) + 1
    }

    #[inline]
    fn read(&mut self, state: u32, text: &str, at: usize) -> Result<(Cell, usize), Stop> {
        let (letter, length) = self.program.letters.at(text, at);
        let index = state as usize * self.program.letter_count + letter as usize;
        if self.cells.len() <= index {
            self.cells.resize(index + 1, UNKNOWN);
        }
        if self.cells[index] == UNKNOWN {
            self.cells[index] = self.work_out(state, letter)?;
        }
        Ok((self.cells[index], length))
    }

    fn pop(&mut self, state: u32, context: u32) -> Result<Cell, Stop> {
        if let Some(&cell) = self.pops.get(&(state, context)) {
            return Ok(cell);
        }
        let found = self.subsets.pop(state - 1, context);
        self.work += found.as_ref().map_or(0, |found| self.subsets.thread_count(found.target));
        let cell = self.cell(found, Action::LEAVES_HOLES)?;
        self.pops.add((state, context), cell);
        Ok(cell)
    }

    #[inline]
    fn action(&self, cell: Cell) -> Action {
        self.actions[cell.action() as usize]
    }

    #[inline]
    fn origin(&self, index: u32) -> [u32; 2] {
        self.origins[index as usize]
    }

    #[inline]
    fn events(&self, list: u32) -> &[u32] {
        self.subsets.events(list)
    }

    fn run_end(&self, _: u32, _: &str, at: usize) -> usize {
        at
    }
}
