//! A bound on the work of an analysis. It counts steps, not time, so a grammar gets the same
//! answer on every machine.

#[derive(Clone, Debug)]
pub struct Budget(usize);

/// The analysis stopped, so its answer is "unknown".
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub struct Exhausted;

impl Budget {
    pub fn new(steps: usize) -> Self {
        Self(steps)
    }

    pub fn left(&self) -> usize {
        self.0
    }

    pub fn spend(&mut self, steps: usize) -> Result<(), Exhausted> {
        let left = self.0.checked_sub(steps);
        self.0 = left.unwrap_or(0);
        left.map(drop).ok_or(Exhausted)
    }
}
