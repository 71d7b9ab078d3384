//! Runs a Markov algorithm.

use super::run::{CycleFinder, Ending, Run, Tracer, abridged};
use super::substitutions::Substitution;
use naur_compiler::diagnostic::Diagnostic;
use naur_compiler::support::budget::Budget;

/// The rules that a run may apply, before `limit_scale`.
const MAX_STEPS: usize = 1_000_000;
/// The letters that a run may look at, which bounds it where the word grows.
const MAX_LETTERS: usize = 1_000_000_000;
/// The length of the word, in bytes.
const MAX_LENGTH: usize = 10_000_000;

pub(super) fn run(rules: &[Substitution], mut word: String, scale: usize, is_traced: bool) -> Run {
    let [steps, letters, length] =
        [MAX_STEPS, MAX_LETTERS, MAX_LENGTH].map(|limit| limit.saturating_mul(scale));
    let show = |word: &str| abridged(word.split_inclusive(|_| true));
    let mut tracer = Tracer::new("⇒", is_traced);
    let mut cycles = CycleFinder::new(&word);
    let mut budget = Budget::new(letters);
    tracer.add(|| show(&word));
    let ending = loop {
        let fit = |(index, rule): (usize, &Substitution)| Some((index, word.find(&rule.left)?));
        let Some((index, at)) = rules.iter().enumerate().find_map(fit) else {
            break Ending::Output(word.clone());
        };
        if tracer.steps() == steps {
            break Ending::Unknown(format!("{steps} steps"));
        } else if budget.spend((index + 1) * word.len()).is_err() {
            break Ending::Unknown(format!("{letters} letters searched"));
        } else if word.len() > length {
            break Ending::Unknown(format!("{length} bytes in the word"));
        }
        let rule = &rules[index];
        word.replace_range(at..at + rule.left.len(), &rule.right);
        tracer.add(|| show(&word));
        if rule.stops {
            break Ending::Output(word.clone());
        } else if cycles.repeats(&word) {
            break Ending::Rejected("the algorithm never stops".to_owned());
        }
    };
    tracer.finish(ending, || show(&word))
}

/// A warning about the first rule that an earlier one always comes before.
pub(super) fn idle_rule(rules: &[Substitution]) -> Option<Diagnostic> {
    /// Keeps the search short on a generated file.
    const MAX_RULES: usize = 1_000;
    rules.iter().enumerate().take(MAX_RULES).find_map(|(index, rule)| {
        let earlier = rules[..index].iter().find(|earlier| rule.left.contains(&earlier.left))?;
        let warning = Diagnostic::warning(rule.span, "this rule is never applied");
        Some(warning.related(earlier.span, "this one fits wherever it does, and comes first"))
    })
}
