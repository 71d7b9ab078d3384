//! An exact grammar as a nondeterministic program over classes of characters.

use super::event::Event;

/// One step of a program. An operand of a jump or a call is an address.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum Instruction {
    /// Read a letter of the set with this index.
    Read(u32),
    /// Go on with the next instruction, or else, if that gives no parse, at this one.
    Fork(u32),
    /// Go on at this instruction.
    Jump(u32),
    /// Run a rule, and then go on with the next instruction.
    Call(u32),
    /// The same for a rule that embeds itself. Every cycle of calls has such a one.
    Nest(u32),
    /// Report something.
    Report(Event),
    /// End the rule.
    Return,
}

/// Flags an instruction from which its rule can end without reading.
const CAN_RETURN: u32 = 1 << 3;

impl Instruction {
    /// The instruction as a table entry.
    pub fn encode(self, can_return: bool) -> u32 {
        let (operation, operand) = match self {
            Self::Read(set) => (0, set),
            Self::Fork(address) => (1, address),
            Self::Jump(address) => (2, address),
            Self::Call(address) => (3, address),
            Self::Nest(address) => (4, address),
            Self::Report(event) => (5, event.encode()),
            Self::Return => (6, 0),
        };
        operand << 4 | if can_return { CAN_RETURN } else { 0 } | operation
    }
}

/// The classes of characters that a grammar tells apart. The letter 0 is the end of the input.
#[derive(Clone, Copy, Debug)]
pub struct Letters<'a> {
    /// The code point at which each range begins, from 0 on, and its letter.
    ranges: &'a [[u32; 2]],
}

impl<'a> Letters<'a> {
    /// Wraps the generator's table, a flat list of pairs.
    pub const fn new(ranges: &'a [u32]) -> Self {
        Self { ranges: ranges.as_chunks().0 }
    }

    /// The letter and the length of the character at an offset.
    pub(super) fn at(&self, text: &str, at: usize) -> (u32, usize) {
        let Some(character) = text[at..].chars().next() else { return (0, 0) };
        let after = self.ranges.partition_point(|&[first, _]| first <= character.into());
        (self.ranges[after - 1][1], character.len_utf8())
    }
}

/// A grammar as a program. The entry of each start rule is at three times its number.
#[derive(Clone, Copy, Debug)]
pub struct Program<'a> {
    instructions: &'a [u32],
    /// Each set of letters as bits.
    sets: &'a [u64],
    pub(super) letter_count: usize,
    pub(super) letters: Letters<'a>,
}

impl<'a> Program<'a> {
    /// An entry calls a rule, reads the end of the input, and then waits for what never comes.
    pub const ENTRY_LENGTH: u32 = 3;

    /// Wraps the generator's tables.
    pub const fn new(
        instructions: &'a [u32],
        sets: &'a [u64],
        letter_count: usize,
        letters: Letters<'a>,
    ) -> Self {
        Self { instructions, sets, letter_count, letters }
    }

    pub(super) fn instruction(&self, address: u32) -> Instruction {
        let entry = self.instructions[address as usize];
        let operand = entry >> 4;
        match entry & 7 {
            0 => Instruction::Read(operand),
            1 => Instruction::Fork(operand),
            2 => Instruction::Jump(operand),
            3 => Instruction::Call(operand),
            4 => Instruction::Nest(operand),
            5 => Instruction::Report(Event::decode(operand)),
            _ => Instruction::Return,
        }
    }

    pub(super) fn can_return(&self, address: u32) -> bool {
        self.instructions[address as usize] & CAN_RETURN != 0
    }

    /// Whether only reports are left of a rule from this address on.
    pub(super) fn is_finished(&self, mut address: u32) -> bool {
        while let Instruction::Report(_) = self.instruction(address) {
            address += 1;
        }
        self.instruction(address) == Instruction::Return
    }

    /// Whether a set has a letter.
    pub fn has(&self, set: u32, letter: u32) -> bool {
        let word = set as usize * self.letter_count.div_ceil(64) + letter as usize / 64;
        self.sets[word] >> (letter % 64) & 1 == 1
    }
}
