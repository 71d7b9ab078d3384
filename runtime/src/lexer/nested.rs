//! Matching a token that no DFA can: one that contains itself, as a nested comment does.
//!
//! The token is an NFA whose parts can call one another. All ways through it are followed at once,
//! as *threads* in order of preference (Pike's machine; see Cox, "Regular expression matching: the
//! virtual machine approach", 2009). Each thread has its own stack of calls.
//!
//! The longest match wins. But once a thread matches, those after it end if they have come to a
//! lazy repetition. On `/*a/*b*/c*/`, the token `C ::= "/*" (C | any)*? "*/"` has these threads
//! after the first `*/`:
//!
//! ```text
//! back from the inner C, before "c"     goes on, and matches at the second "*/"
//! matched, with "/*b" read as text      counts if no other thread matches
//! reading "*/" as text                  ends
//! ```

use alloc::vec::Vec;

use super::bytes::char_len_at;
use crate::map::Map;

/// Text that nests deeper has a thread for each depth. Only the most preferred ones are followed.
const MAX_THREADS: usize = 64;

/// A node of the NFA. The last field is the index of the next one.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum Step {
    /// Reads a character of the ranges between these two indices.
    Read(u32, u32, u32),
    /// Goes on at both, and prefers the first.
    Fork(u32, u32),
    /// The same, at a lazy repetition.
    LazyFork(u32, u32),
    /// Matches the part that begins at the first index.
    Call(u32, u32),
    /// Passes only at the end of the input.
    AtEnd(u32),
    /// Ends a part, or the token.
    Return,
}

/// The NFAs of a grammar's nested tokens. None calls itself before it has read a character.
#[derive(Clone, Copy, Debug)]
pub(super) struct Nfas<'a> {
    pub(super) steps: &'a [Step],
    pub(super) ranges: &'a [(char, char)],
}

#[derive(Clone, Copy, Debug, Eq, PartialEq)]
struct Thread {
    step: u32,
    stack: Stack,
    is_lazy: bool,
}

/// A stack of calls, by the number of its top frame. Equal stacks have the same number.
type Stack = Option<u32>;

/// How a text fares with a token.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Found {
    pub(super) end: Option<usize>,
    /// The text ends where the token could go on.
    pub(super) is_cut_off: bool,
}

#[derive(Clone, Debug)]
pub(super) struct NestedMatcher<'a> {
    nfas: Nfas<'a>,
    /// Each frame is the step to return to, and the stack below.
    frames: Map<(u32, Stack), ()>,
    /// The threads that wait for a character.
    waiting: Vec<Thread>,
    /// Those that are on their way to a `Read`, with the most preferred last.
    pending: Vec<Thread>,
    seen: Vec<Thread>,
}

impl<'a> NestedMatcher<'a> {
    pub(super) fn new(nfas: Nfas<'a>) -> Self {
        let (waiting, pending, seen) = Default::default();
        Self { nfas, frames: Map::new(), waiting, pending, seen }
    }

    pub(super) fn run(&mut self, entry: u32, bytes: &[u8], start: usize) -> Found {
        self.frames.clear();
        self.pending.push(Thread { step: entry, stack: None, is_lazy: false });
        let mut found = Found::default();
        let mut at = start;
        while !self.pending.is_empty() {
            if self.follow_forks(at == bytes.len()) && at > start {
                found.end = Some(at);
            }
            let Some(next) = char_at(bytes, at) else {
                found.is_cut_off = !self.waiting.is_empty() && found.end != Some(at);
                break;
            };
            self.read(next);
            at += next.len_utf8();
        }
        found
    }

    /// Moves the pending threads on until they wait. Returns whether one has matched.
    fn follow_forks(&mut self, is_at_end: bool) -> bool {
        self.waiting.clear();
        self.seen.clear();
        let mut has_matched = false;
        while let Some(thread) = self.pending.pop() {
            if has_matched && thread.is_lazy || self.seen.contains(&thread) {
                continue;
            }
            self.seen.push(thread);
            let at = |step| Thread { step, ..thread };
            match self.nfas.steps[thread.step as usize] {
                Step::Read(..) => self.waiting.push(thread),
                Step::Fork(first, second) => self.pending.extend([second, first].map(at)),
                Step::LazyFork(first, second) => {
                    let lazy = |step| Thread { is_lazy: true, ..at(step) };
                    self.pending.extend([second, first].map(lazy));
                }
                Step::Call(part, next) => {
                    let frame = self.frames.number((next, thread.stack), ());
                    self.pending.push(Thread { stack: Some(frame as u32), ..at(part) });
                }
                Step::AtEnd(next) => self.pending.extend(is_at_end.then(|| at(next))),
                Step::Return => match thread.stack {
                    Some(frame) => {
                        let ((next, stack), ()) = self.frames.entries()[frame as usize];
                        self.pending.push(Thread { stack, ..at(next) });
                    }
                    None => has_matched = true,
                },
            }
        }
        has_matched
    }

    fn read(&mut self, character: char) {
        let Nfas { steps, ranges } = self.nfas;
        let survivors = self.waiting.iter().filter_map(|&thread| {
            let Step::Read(from, to, step) = steps[thread.step as usize] else { return None };
            let ranges = &ranges[from as usize..to as usize];
            let (low, _) = ranges.get(ranges.partition_point(|&(_, high)| high < character))?;
            (*low <= character).then_some(Thread { step, ..thread })
        });
        self.pending.extend(survivors.take(MAX_THREADS));
        self.pending.reverse();
    }
}

fn char_at(bytes: &[u8], at: usize) -> Option<char> {
    bytes.get(at)?;
    core::str::from_utf8(&bytes[at..at + char_len_at(bytes, at)]).ok()?.chars().next()
}
