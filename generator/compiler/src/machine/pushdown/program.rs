//! Assembles routines into the program that the subset construction runs.

use super::recursion::{Call, Recursion};
use super::routines::{Operation, Routine, RoutineId};
use crate::regular::alphabet::Alphabet;

use crate::regular::char_set::CharSet;
use crate::support::index::{Id, IdVec};
use crate::support::sorted::sort;
use indexmap::IndexSet;
use naur_runtime::__generator::{Event, Instruction};
use naur_runtime::v2::{Letters, Program};

/// The set that has just the end of the input, and the empty set.
const END: u32 = 0;
const NOTHING: u32 = 1;
const FIRST_SET: usize = 2;

#[derive(Clone, Debug)]
pub struct ProgramTables {
    pub instructions: Vec<u32>,
    pub sets: Vec<u64>,
    /// With the end of the input.
    pub letter_count: usize,
    /// The first code point of each range, and its letter.
    pub ranges: Vec<u32>,
    pub(super) start_count: u32,
    /// After those of the start rules, there is an entry for each routine that is cut.
    pub(super) entry_count: u32,
}

impl ProgramTables {
    pub(super) fn new(routines: &IdVec<RoutineId, Routine>, start_count: usize) -> Self {
        let recursion = Recursion::new(routines);
        let mut assembler =
            Assembler { recursion: &recursion, code: Vec::new(), sets: IndexSet::new() };
        let entries: Vec<_> =
            routines.ids().take(start_count).chain(recursion.cuts.iter()).collect();
        for &entry in &entries {
            assembler.code.extend([
                assembler.call(entry),
                Instruction::Read(END),
                Instruction::Read(NOTHING),
            ]);
        }
        let addresses: IdVec<RoutineId, u32> =
            routines.entries().map(|(id, routine)| assembler.routine(id, routine)).collect();
        let Assembler { mut code, sets, .. } = assembler;
        for instruction in &mut code {
            if let Instruction::Jump(target)
            | Instruction::Call(target)
            | Instruction::Nest(target) = instruction
            {
                *target = addresses[RoutineId(*target)];
            }
        }

        let (alphabet, letter_sets) = Alphabet::new(&sets.into_iter().collect());
        let letter_count = alphabet.code_points.len() + 1;
        let mut ranges = Vec::new();
        for (letter, code_points) in alphabet.code_points.entries() {
            ranges.extend(code_points.iter().map(|range| [range.start, letter.0 + 1]));
        }
        sort(&mut ranges);
        let words = letter_count.div_ceil(64);
        let mut sets = vec![0; words * (FIRST_SET + letter_sets.len())];
        sets[0] = 1;
        for set in letter_sets.ids() {
            for letter in letter_sets[set].iter().map(|letter| letter.index() + 1) {
                sets[words * (FIRST_SET + set.index()) + letter / 64] |= 1 << (letter % 64);
            }
        }
        let encoded = code.iter().zip(can_return(&code)).map(|(step, can)| step.encode(can));
        Self {
            instructions: encoded.collect(),
            sets,
            letter_count,
            ranges: ranges.concat(),
            start_count: start_count as u32,
            entry_count: entries.len() as u32,
        }
    }

    pub(super) fn borrow(&self) -> Program<'_> {
        Program::new(&self.instructions, &self.sets, self.letter_count, Letters::new(&self.ranges))
    }
}

/// Until all routines have their addresses, jumps and calls name a routine by its number.
struct Assembler<'a> {
    recursion: &'a Recursion,
    code: Vec<Instruction>,
    sets: IndexSet<&'a CharSet>,
}

impl<'a> Assembler<'a> {
    /// Appends a routine, and gives its address.
    fn routine(&mut self, id: RoutineId, bodies: &'a Routine) -> u32 {
        let address = self.code.len() as u32;
        let Some((last, earlier)) = bodies.split_last() else {
            self.code.push(Instruction::Read(NOTHING));
            return address;
        };
        for body in earlier {
            let fork = self.code.len();
            self.code.push(Instruction::Return);
            self.body(id, body);
            self.code[fork] = Instruction::Fork(self.code.len() as u32);
        }
        self.body(id, last);
        address
    }

    fn body(&mut self, caller: RoutineId, body: &'a [Operation]) {
        for (at, operation) in body.iter().enumerate() {
            match *operation {
                Operation::Report(event) => self.code.push(Instruction::Report(event)),
                Operation::Read(ref set) => {
                    let (index, _) = self.sets.insert_full(set);
                    self.code.push(Instruction::Read((FIRST_SET + index) as u32));
                }
                Operation::Call(callee) => {
                    let call = Call { caller, callee, rest: &body[at + 1..] };
                    if self.recursion.is_jump(&call) {
                        self.code.extend(call.rest.iter().rev().map(deferred));
                        return self.code.push(Instruction::Jump(callee.0));
                    } else if self.recursion.defers(callee) {
                        let [recurse, unwind] =
                            [Event::Recurse, Event::Unwind].map(Instruction::Report);
                        self.code.extend([recurse, self.call(callee), unwind]);
                    } else if call.rest.is_empty() && !self.recursion.cuts.contains(callee) {
                        return self.code.push(Instruction::Jump(callee.0));
                    } else {
                        self.code.push(self.call(callee));
                    }
                }
            }
        }
        self.code.push(Instruction::Return);
    }

    fn call(&self, callee: RoutineId) -> Instruction {
        if self.recursion.cuts.contains(callee) {
            Instruction::Nest(callee.0)
        } else {
            Instruction::Call(callee.0)
        }
    }
}

fn deferred(operation: &Operation) -> Instruction {
    Instruction::Report(match *operation {
        Operation::Report(Event::Close(production)) => Event::DeferClose(production),
        Operation::Report(Event::NextItem(production) | Event::Reduce(production)) => {
            Event::DeferReduce(production)
        }
        _ => unreachable!("only reductions with children follow a tail call on a loop"),
    })
}

/// For each instruction, whether its routine can end from there without reading.
fn can_return(code: &[Instruction]) -> Vec<bool> {
    let mut can = vec![false; code.len()];
    let mut has_changed = true;
    while std::mem::take(&mut has_changed) {
        // Callees mostly come later, so backwards a few passes are enough.
        for (address, instruction) in code.iter().enumerate().rev() {
            let now = match *instruction {
                Instruction::Read(_) => false,
                Instruction::Return => true,
                Instruction::Report(_) => can[address + 1],
                Instruction::Jump(target) => can[target as usize],
                Instruction::Fork(other) => can[address + 1] || can[other as usize],
                Instruction::Call(rule) | Instruction::Nest(rule) => {
                    can[rule as usize] && can[address + 1]
                }
            };
            has_changed |= now != std::mem::replace(&mut can[address], now);
        }
    }
    can
}
