//! Random grammars, and their right answers by brute force. Nothing here shares code with the
//! generator, so any engine or rewriting can be held against it.

pub mod backtracking;
pub mod canonical;
pub mod count;
pub mod coverage;
pub mod model;
pub mod oracle;
pub mod published;
pub mod random;
pub mod steered;
pub mod yacc;

use fastrand::Rng;

/// A generator for each case of a property test. `NAUR_GRAMMARS` overrides how many there are,
/// and `NAUR_SEED` the seed of the first.
pub fn seeds(quick: u64) -> impl Iterator<Item = (u64, Rng)> {
    let setting = |name| std::env::var(name).ok().map(|value| value.parse::<u64>().expect(name));
    let first = setting("NAUR_SEED").unwrap_or(0);
    let count = setting("NAUR_GRAMMARS").unwrap_or(quick);
    (first..first + count).map(|seed| (seed, Rng::with_seed(seed)))
}
