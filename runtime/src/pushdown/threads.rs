//! The parses that are alive at one place, in order of preference, and how they read a letter.
//!
//! A *thread* is one parse, as the address that it has reached. Threads that are inside the same
//! call of a rule stand in one *group*, so all threads form a tree. Two rules keep that tree in the
//! order in which naur prefers parses, where each child in turn takes as much text as it can:
//!
//! - A thread that returns from a call goes on *after* the group of that call. So it loses to every
//!   thread that stays in the rule for longer.
//! - Of two threads that have the same future, only the first is kept.
//!
//! With `s ::= a b`, `a ::= "x"*` and `b ::= "x"*`, the threads that can read an `x` are
//! `(a •) (b •)`. After an `x`, the first returns and enters `b` anew. That thread comes before the
//! old one in `b` and has its future, so the tree is `(a •) (b •)` again, and `a` gets every `x`.
//!
//! This is the order of POSIX derivatives (Sulzmann and Lu, "POSIX regular expression parsing with
//! derivatives", 2014), with calls in the place of concatenation.

use alloc::vec::Vec;

use super::event::Event;
use super::program::{Instruction, Program};
use crate::map::Map;

/// Walking the tree of threads is recursive.
const MAX_DEPTH: usize = 200;

/// The threads nest too deeply, as they do under left recursion.
#[derive(Clone, Copy, Debug)]
pub struct TooDeep;

/// One entry of a tree of threads, in preorder.
#[derive(Clone, Copy, Debug, Eq, Hash, PartialEq)]
pub(super) enum Item {
    /// A group begins, whose threads return to this address.
    Open(u32),
    Close,
    Thread(u32),
}

/// How a thread came about.
#[derive(Clone, Copy, Debug)]
pub(super) struct Path {
    /// The index of the thread that it continues.
    pub(super) source: u32,
    /// The index in [`Closure::events`] of the last event since, if there is one.
    last_event: Option<u32>,
}

/// Numbers what a thread has yet to do after its own rule.
type Future = u32;

/// All the threads that some threads lead to without reading. Each stands before a `Read`.
#[derive(Debug)]
pub struct Closure<'a> {
    program: Program<'a>,
    items: Vec<Item>,
    /// One for each thread.
    paths: Vec<Path>,
    /// Each event with the one before it.
    events: Vec<(Event, Option<u32>)>,
    /// Each future but the first is one more than the number of its entry.
    futures: Map<(Future, u32), ()>,
    visited: Map<(Future, u32), ()>,
    next_source: u32,
}

impl<'a> Closure<'a> {
    pub(super) fn new(program: Program<'a>, items: &[Item]) -> Result<Self, TooDeep> {
        let mut closure = Self {
            program,
            items: Vec::new(),
            paths: Vec::new(),
            events: Vec::new(),
            futures: Map::new(),
            visited: Map::new(),
            next_source: 0,
        };
        closure.group(&mut items.iter(), 0, 0)?;
        Ok(closure)
    }

    /// A measure of the work that it took.
    pub fn size(&self) -> usize {
        self.items.len() + self.visited.len()
    }

    /// The set of letters that each thread can read.
    pub fn sets(&self) -> impl Iterator<Item = u32> {
        self.items.iter().filter_map(|&item| match item {
            Item::Thread(address) => match self.program.instruction(address) {
                Instruction::Read(set) => Some(set),
                _ => None,
            },
            Item::Open(_) | Item::Close => None,
        })
    }

    /// Continues the threads up to the end of their group, and gives the first that returns.
    fn group(
        &mut self,
        items: &mut core::slice::Iter<'_, Item>,
        future: Future,
        depth: usize,
    ) -> Result<Option<Path>, TooDeep> {
        let mut first_return = None;
        loop {
            let resumed = match items.next() {
                None | Some(Item::Close) => return Ok(first_return),
                Some(&Item::Thread(address)) => {
                    self.next_source += 1;
                    Some((address, Path { source: self.next_source - 1, last_event: None }))
                }
                Some(&Item::Open(address)) => {
                    let inner = self.open(future, address, depth)?;
                    let returned = self.group(items, inner, depth + 1)?;
                    self.close();
                    returned.map(|path| (address, path))
                }
            };
            if let Some((address, path)) = resumed {
                first_return = first_return.or(self.run(address, path, future, depth)?);
            }
        }
    }

    /// Follows one thread through all its forks, and gives the first of them that returns.
    fn run(
        &mut self,
        mut address: u32,
        mut path: Path,
        future: Future,
        depth: usize,
    ) -> Result<Option<Path>, TooDeep> {
        let mut first_return = None;
        loop {
            match self.program.instruction(address) {
                Instruction::Report(event) => self.add_event(&mut path, event),
                Instruction::Return => return Ok(first_return.or(Some(path))),
                _ if depth > MAX_DEPTH => return Err(TooDeep),
                _ if !self.visited.add((future, address), ()) => return Ok(first_return),
                Instruction::Read(_) => {
                    self.items.push(Item::Thread(address));
                    self.paths.push(path);
                    return Ok(first_return);
                }
                Instruction::Fork(other) => {
                    first_return =
                        first_return.or(self.run(address + 1, path, future, depth + 1)?);
                    address = other;
                    continue;
                }
                Instruction::Jump(target) => {
                    address = target;
                    continue;
                }
                Instruction::Call(rule) | Instruction::Nest(rule) => {
                    let inner = self.open(future, address + 1, depth)?;
                    let returned = self.run(rule, path, inner, depth + 1)?;
                    self.close();
                    let Some(returned) = returned else { return Ok(first_return) };
                    path = returned;
                }
            }
            address += 1;
        }
    }

    /// Begins a group, and gives the future of its threads.
    fn open(&mut self, future: Future, address: u32, depth: usize) -> Result<Future, TooDeep> {
        if depth > MAX_DEPTH {
            return Err(TooDeep);
        }
        self.items.push(Item::Open(address));
        if self.program.is_finished(address) {
            return Ok(future);
        }
        Ok(self.futures.number((future, address), ()) as Future + 1)
    }

    fn close(&mut self) {
        if self.items.pop_if(|last| matches!(last, Item::Open(_))).is_none() {
            self.items.push(Item::Close);
        }
    }

    fn add_event(&mut self, path: &mut Path, event: Event) {
        self.events.push((event, path.last_event));
        path.last_event = Some(self.events.len() as u32 - 1);
    }

    /// The threads that are left after a letter, each with its path.
    ///
    /// Each goes on for as long as it has no choice and changes no order. That merges threads which
    /// differ only in what they are about to report.
    pub(super) fn read(&mut self, letter: u32) -> (Vec<Item>, Vec<Path>) {
        let (mut items, mut paths) = (Vec::new(), Vec::new());
        let mut thread = 0;
        for index in 0..self.items.len() {
            match (self.items[index], &items[..]) {
                (Item::Thread(address), _) => {
                    let mut path = self.paths[thread];
                    thread += 1;
                    if let Instruction::Read(set) = self.program.instruction(address)
                        && self.program.has(set, letter)
                    {
                        self.add_event(&mut path, Event::Read);
                        let address = self.go_on(address + 1, &mut path);
                        self.keep(address, path, &mut items, &mut paths);
                    }
                }
                (Item::Close, [.., Item::Open(_)]) => items.truncate(items.len() - 1),
                (Item::Close, &[.., Item::Open(caller), Item::Thread(address)])
                    if self.program.instruction(address) == Instruction::Return =>
                {
                    items.truncate(items.len() - 2);
                    if let Some(mut path) = paths.pop() {
                        let address = self.go_on(caller, &mut path);
                        self.keep(address, path, &mut items, &mut paths);
                    }
                }
                (item, _) => items.push(item),
            }
        }
        (items, paths)
    }

    /// Appends a thread, unless both it and the one before it have only to return.
    fn keep(&self, address: u32, path: Path, items: &mut Vec<Item>, paths: &mut Vec<Path>) {
        let returns = |address| self.program.instruction(address) == Instruction::Return;
        if !matches!(items[..], [.., Item::Thread(last)] if returns(last) && returns(address)) {
            items.push(Item::Thread(address));
            paths.push(path);
        }
    }

    /// Runs reports and jumps, and gives the address of the first other instruction.
    fn go_on(&mut self, mut address: u32, path: &mut Path) -> u32 {
        loop {
            match self.program.instruction(address) {
                Instruction::Report(event) => {
                    self.add_event(path, event);
                    address += 1;
                }
                Instruction::Jump(target) => address = target,
                _ => return address,
            }
        }
    }

    /// The events of a path, encoded and in order.
    pub(super) fn events_of(&self, path: Path) -> Vec<u32> {
        let indices = core::iter::successors(path.last_event, |&at| self.events[at as usize].1);
        let mut events: Vec<_> = indices.map(|at| self.events[at as usize].0.encode()).collect();
        events.reverse();
        events
    }
}

/// Whether one of the threads can return from their group without reading.
pub(super) fn can_return(program: &Program<'_>, items: &[Item]) -> bool {
    // For each open group, where it returns to, and whether the group around it could return so far.
    let mut outer = Vec::new();
    let mut can_return = false;
    for &item in items {
        match item {
            Item::Thread(address) => can_return |= program.can_return(address),
            Item::Open(address) => outer.push((address, core::mem::take(&mut can_return))),
            Item::Close => {
                let Some((address, already)) = outer.pop() else { break };
                can_return = already || can_return && program.can_return(address);
            }
        }
    }
    can_return
}
