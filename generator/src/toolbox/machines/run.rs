//! What a machine makes of a text.

/// A trace lists this many configurations, and then only the last.
const MAX_TRACED: usize = 1_000;

/// One run of a [`Machine`](crate::Machine).
#[derive(Clone, Debug, Eq, PartialEq)]
#[non_exhaustive]
pub struct Run {
    /// How it ended.
    pub ending: Ending,
    /// The number of its moves, or of the rules that it applied.
    pub steps: usize,
    /// A line for each configuration, if the run was traced. Past the first thousand, only the
    /// last is listed.
    pub trace: Vec<String>,
}

/// How a [`Run`] ended.
#[derive(Clone, Debug, Eq, PartialEq)]
#[non_exhaustive]
pub enum Ending {
    /// The machine accepted or came to its end, with this output.
    Output(String),
    /// No run accepts the text, for this reason.
    Rejected(String),
    /// The run was stopped at the limit that this names. The option `limit_scale` raises it.
    Unknown(String),
}

/// Collects the lines of a trace.
pub(super) struct Tracer {
    /// What stands before each configuration but the first.
    sign: &'static str,
    is_on: bool,
    lines: Vec<String>,
    count: usize,
}

impl Tracer {
    pub(super) fn new(sign: &'static str, is_on: bool) -> Self {
        Self { sign, is_on, lines: Vec::new(), count: 0 }
    }

    /// Counts a configuration, and shows it only if it will be listed.
    pub(super) fn add(&mut self, show: impl FnOnce() -> String) {
        if self.is_on && self.count < MAX_TRACED {
            let sign = if self.count == 0 { " " } else { self.sign };
            self.lines.push(format!("{sign} {}", show()));
        }
        self.count += 1;
    }

    pub(super) fn steps(&self) -> usize {
        self.count.saturating_sub(1)
    }

    /// `show` shows the configuration that was added last.
    pub(super) fn finish(mut self, ending: Ending, show: impl FnOnce() -> String) -> Run {
        if self.is_on && self.count > MAX_TRACED {
            self.lines.push(format!("  … {} more steps", self.count - MAX_TRACED));
            self.lines.push(format!("{} {}", self.sign, show()));
        }
        Run { ending, steps: self.steps(), trace: self.lines }
    }
}

/// Finds out whether a deterministic run repeats itself, in constant space (Brent, 1980).
///
/// It keeps the configuration after 1, 2, 4, 8, … steps, and compares each later one with that.
/// Once the kept one lies on the cycle and the gap is as long as the cycle, it comes round again.
pub(super) struct CycleFinder<T> {
    kept: T,
    steps: usize,
}

impl<T: Clone + PartialEq> CycleFinder<T> {
    pub(super) fn new(first: &T) -> Self {
        Self { kept: first.clone(), steps: 0 }
    }

    pub(super) fn repeats(&mut self, next: &T) -> bool {
        if self.kept == *next {
            return true;
        }
        self.steps += 1;
        if self.steps.is_power_of_two() {
            self.kept.clone_from(next);
        }
        false
    }
}

/// A word for a trace: `ε` if it is empty, and cut short if it is long.
pub(super) fn abridged<'a>(symbols: impl Iterator<Item = &'a str>) -> String {
    const MAX_SHOWN: usize = 60;
    let mut symbols = symbols.peekable();
    let shown: String = symbols.by_ref().take(MAX_SHOWN).collect();
    let shown = crate::toolbox::markup::printable(&shown).replace('\n', "\\n");
    match (shown.is_empty(), symbols.peek()) {
        (true, _) => "ε".to_owned(),
        (_, Some(_)) => shown + "…",
        _ => shown,
    }
}
