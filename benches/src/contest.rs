//! Contestants, and how they are checked and timed.

use crate::INPUT_SIZE;
use std::collections::BTreeMap;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::hint::black_box;
use std::time::{Duration, Instant};

const ROUNDS: usize = 21;
const REAL_TURN_SIZE: usize = 1_000_000;

/// One language: its inputs, who reads them, and which of those are compared.
pub struct Contest {
    pub inputs: Vec<Input>,
    /// A text that makes any input invalid if it is appended.
    pub damage: &'static str,
    pub contestants: Vec<Contestant>,
    pub rows: Vec<Row>,
}

pub struct Input {
    pub name: &'static str,
    source: Source,
}

enum Source {
    Generated(fn(&mut fastrand::Rng) -> String),
    /// Finds some texts on this machine, or says why there are none.
    Real(fn() -> Result<Vec<String>, String>),
}

impl Input {
    pub fn generated(name: &'static str, generate: fn(&mut fastrand::Rng) -> String) -> Self {
        Self { name, source: Source::Generated(generate) }
    }

    pub fn real(name: &'static str, find: fn() -> Result<Vec<String>, String>) -> Self {
        Self { name, source: Source::Real(find) }
    }

    /// The texts that are timed together.
    pub fn texts(&self) -> Result<Vec<String>, String> {
        let texts = match self.source {
            Source::Generated(generate) => vec![generate(&mut fastrand::Rng::with_seed(1))],
            Source::Real(find) => find()?,
        };
        if texts.is_empty() { Err(format!("no {} were found", self.name)) } else { Ok(texts) }
    }

    /// About how many bytes a contestant reads in its turn.
    fn turn_size(&self) -> usize {
        match self.source {
            Source::Generated(_) => INPUT_SIZE,
            Source::Real(_) => REAL_TURN_SIZE,
        }
    }
}

pub fn size(texts: &[String]) -> usize {
    texts.iter().map(String::len).sum()
}

pub struct Contestant {
    pub name: &'static str,
    /// Reads all the texts so many times. Dropping the last result is not timed.
    pub time: fn(&[String], usize) -> Duration,
    /// A hash of what it makes of the text; `None` if it rejects it.
    pub digest: fn(&str) -> Option<u64>,
}

/// `$read` is timed and gives an `Option`; `$result` turns its content into something comparable.
macro_rules! contestant {
    ($name:expr, $read:expr, $result:expr) => {
        $crate::contest::Contestant {
            name: $name,
            time: |texts, repeats| $crate::contest::time(texts, repeats, |text| $read(text)),
            digest: |text| $read(text).map($result).map($crate::contest::hash),
        }
    };
    ($name:expr, $read:expr) => {
        contestant!($name, $read, std::convert::identity)
    };
}

#[inline]
pub fn time<'t, T>(texts: &'t [String], repeats: usize, read: impl Fn(&'t str) -> T) -> Duration {
    let mut left = texts.len() * repeats;
    let start = Instant::now();
    for text in texts.iter().cycle() {
        let _result = black_box(read(black_box(text)));
        left -= 1;
        if left == 0 {
            return start.elapsed();
        }
    }
    Duration::ZERO
}

/// One of naur's parsers against the faster of some peers.
pub struct Row {
    pub name: &'static str,
    pub naur: &'static str,
    pub peers: &'static [&'static str],
}

impl Row {
    pub fn new(name: &'static str, naur: &'static str, peers: &'static [&'static str]) -> Self {
        Self { name, naur, peers }
    }

    fn has(&self, contestant: &Contestant) -> bool {
        self.naur == contestant.name || self.peers.contains(&contestant.name)
    }
}

/// Megabytes a second, by contestant.
pub type Speeds = BTreeMap<&'static str, f64>;

impl Contest {
    /// Each contestant's best round. They take turns, so that all meet the same noise.
    pub fn measure(
        &self,
        rows: &[&Row],
        input: &Input,
        texts: &[String],
    ) -> Result<Speeds, String> {
        for row in rows {
            for (index, text) in texts.iter().enumerate() {
                let place = |fault| format!("{}, text {}: {fault}", input.name, index + 1);
                self.check(row, text).map_err(place)?;
            }
        }
        let is_needed = |contestant: &&Contestant| rows.iter().any(|row| row.has(contestant));
        let mut order: Vec<_> = self.contestants.iter().filter(is_needed).collect();
        let repeats = (input.turn_size() / size(texts)).max(1);
        let (mut speeds, mut rng) = (Speeds::new(), fastrand::Rng::with_seed(2));
        for _ in 0..ROUNDS {
            rng.shuffle(&mut order);
            for contestant in &order {
                let seconds = (contestant.time)(texts, repeats).as_secs_f64();
                let best = speeds.entry(contestant.name).or_default();
                *best = best.max((size(texts) * repeats) as f64 / 1e6 / seconds);
            }
        }
        Ok(speeds)
    }

    /// All of a row must make the same of the text, and notice a fault at its very end.
    fn check(&self, row: &Row, text: &str) -> Result<(), String> {
        let mut agreed = None;
        for Contestant { name, digest, .. } in self.contestants.iter().filter(|it| row.has(it)) {
            let result = digest(text).ok_or_else(|| format!("{name} rejects the input"))?;
            if *agreed.get_or_insert(result) != result {
                return Err(format!("{name} disagrees with the others in `{}`", row.name));
            }
            if digest(&format!("{text}{}", self.damage)).is_some() {
                return Err(format!("{name} accepts a damaged input"));
            }
        }
        Ok(())
    }
}

pub fn hash(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}
