//! NFAs whose parts call one another, for the tokens that no DFA can match. The runtime's module
//! `nested` says how they are run.

use naur_runtime::v2::Step;

/// The first step is the entry.
#[derive(Clone, Debug, Default)]
pub struct NestedNfa {
    pub steps: Vec<Step>,
    pub ranges: Vec<(char, char)>,
}

impl NestedNfa {
    /// Adds the steps of another, and returns the index that its entry has here.
    pub fn append(&mut self, other: &Self) -> u32 {
        let (entry, ranges) = (self.steps.len() as u32, self.ranges.len() as u32);
        self.steps.extend(other.steps.iter().map(|&step| match step {
            Step::Read(from, to, next) => Step::Read(from + ranges, to + ranges, next + entry),
            Step::Fork(first, second) => Step::Fork(first + entry, second + entry),
            Step::LazyFork(first, second) => Step::LazyFork(first + entry, second + entry),
            Step::Call(part, next) => Step::Call(part + entry, next + entry),
            Step::AtEnd(next) => Step::AtEnd(next + entry),
            Step::Return => Step::Return,
        }));
        self.ranges.extend(&other.ranges);
        entry
    }
}
