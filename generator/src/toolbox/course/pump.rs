//! The splits of the two pumping lemmas.

use super::constructor::Constructor;
use crate::error::Error;
use crate::grammar::Grammar;
use naur_compiler::diagnostic::Diagnostic;
use naur_compiler::options::Engine;
use naur_frontend::automaton::{Automaton, Label, Move};
use naur_runtime::{ErrorKind, Tree, Visit};
use std::collections::HashMap;
use std::ops::Range;

/// What a pumping lemma says of a word.
#[derive(Clone, Debug, Eq, PartialEq)]
#[non_exhaustive]
pub enum Pumping {
    /// `x yⁱ z` is in the language for every `i`.
    Regular {
        /// `x`, `y` and `z`.
        parts: [String; 3],
        /// The state of the minimal DFA that comes after both `x` and `xy`.
        state: String,
        /// The number of states of that DFA. Every word of this length or more has a split.
        states: usize,
    },
    /// `u vⁱ w xⁱ y` is in the language for every `i`.
    ContextFree {
        /// `u`, `v`, `w`, `x` and `y`.
        parts: [String; 5],
        /// The rule that derives both `vwx` and `w`.
        rule: String,
    },
    /// The word is in the language, but too short for a state or a rule to repeat.
    TooShort,
    /// The text is not in the language.
    NoWord,
}

impl Grammar {
    /// Splits a word as the pumping lemma does: that for regular languages if no rule embeds
    /// itself, and otherwise that for context-free ones.
    ///
    /// ```
    /// use naur_generator::{Grammar, Options, Pumping};
    ///
    /// let grammar = Grammar::from_text("g.regex", "(ab)*", &Options::default())?;
    /// let Pumping::Regular { parts, .. } = grammar.pump("abab")? else { panic!() };
    /// assert_eq!(parts, ["", "ab", "ab"]);
    /// # Ok::<(), naur_generator::Error>(())
    /// ```
    pub fn pump(&self, text: &str) -> Result<Pumping, Error> {
        let to_error = |error: Diagnostic| self.error(error.into());
        let mut work = Constructor::new(self, "pumping").map_err(to_error)?;
        if work.nfa().is_err() {
            return self.pump_context_free(text);
        }
        let dfa = work.minimal_dfa().map_err(to_error)?;
        Ok(at_repeated_state(&dfa, text, work.ignores_whitespace()))
    }

    /// Splits a word as the pumping lemma for context-free languages does.
    pub fn pump_context_free(&self, text: &str) -> Result<Pumping, Error> {
        // In plain productions, a repetition is a rule that repeats.
        let plain = Constructor::new(self, "pumping").and_then(|work| work.plain());
        let plain = plain.map_err(|error| self.error(error.into()))?;
        let mut grammar = self.with_rules(plain.to_grammar(), self.notation(), &[]);
        grammar.options.engine = Engine::Glr;
        grammar.options.require = None;
        grammar.options.warnings = crate::Warnings::Allow;
        match grammar.compile()?.parse(text) {
            Ok(tree) => Ok(at_repeated_rule(&tree, self.resolved.ignores_whitespace)),
            Err(error) if error.kind() == ErrorKind::Limit => Err(Error::plain(error.to_string())),
            Err(_) => Ok(Pumping::NoWord),
        }
    }
}

/// The letters between the cuts. Words that are letters get spaces between them.
fn cut_at<const N: usize>(letters: &[&str], ends: [usize; N], may_space: bool) -> [String; N] {
    let has_words = letters.iter().any(|letter| letter.chars().nth(1).is_some());
    let gap = if may_space && has_words { " " } else { "" };
    let mut start = 0;
    ends.map(|end| letters[std::mem::replace(&mut start, end)..end].join(gap))
}

fn at_repeated_state(dfa: &Automaton, mut text: &str, ignores_whitespace: bool) -> Pumping {
    let onward = dfa.onward_moves();
    let mut state = dfa.starts[0];
    let mut letters = Vec::new();
    let mut first_visits = HashMap::from([(state, 0)]);
    let mut repeat = None;
    loop {
        if ignores_whitespace {
            text = text.trim_start_matches([' ', '\t', '\r', '\n']);
        }
        let Some(next) = text.chars().next() else { break };
        let read = |step: &&Move| match step.read.as_ref()? {
            Label::Range(low, high) => {
                (low..=high).contains(&&next).then_some((step.to, next.len_utf8()))
            }
            Label::Word(word) => text.starts_with(word).then_some((step.to, word.len())),
        };
        let Some((to, length)) = onward[state].iter().find_map(read) else {
            return Pumping::NoWord;
        };
        letters.push(&text[..length]);
        (state, text) = (to, &text[length..]);
        let first = *first_visits.entry(state).or_insert(letters.len());
        repeat = repeat.or((first < letters.len()).then_some((state, first, letters.len())));
    }
    match repeat {
        _ if !dfa.finals.contains(state) => Pumping::NoWord,
        Some((state, first, second)) => Pumping::Regular {
            parts: cut_at(&letters, [first, second, letters.len()], ignores_whitespace),
            state: dfa.states[state].clone(),
            states: dfa.states.len(),
        },
        None => Pumping::TooShort,
    }
}

/// Finds the first node to end that has a shorter node of its own rule below it. Nothing repeats
/// further down, which is what bounds the length of `vwx` in the lemma.
fn at_repeated_rule(tree: &Tree<'_>, ignores_whitespace: bool) -> Pumping {
    let mut letters = Vec::new();
    let mut open = Vec::new();
    // For each rule, the letters of its last node, and when that node was entered.
    let mut latest: HashMap<&str, (Range<usize>, usize)> = HashMap::new();
    let mut repeat = None;
    for (time, visit) in tree.walk().enumerate() {
        match visit {
            Visit::Token(node) => letters.push(node.text()),
            Visit::Enter(node) => open.push((node.name(), letters.len(), time)),
            _ => {
                let Some((rule, start, entered)) = open.pop() else { continue };
                let outer = start..letters.len();
                if let Some((inner, later)) = latest.insert(rule, (outer.clone(), entered))
                    && later > entered
                    && inner.len() < outer.len()
                {
                    repeat.get_or_insert((rule, [outer.start, inner.start, inner.end, outer.end]));
                }
            }
        }
    }
    repeat.map_or(Pumping::TooShort, |(rule, [u, v, w, x])| Pumping::ContextFree {
        parts: cut_at(&letters, [u, v, w, x, letters.len()], ignores_whitespace),
        rule: rule.to_owned(),
    })
}
