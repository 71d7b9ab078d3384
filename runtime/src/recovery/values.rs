//! Running actions on a text with faults.
//!
//! A *fault* is a value that cannot be had: that of a token which recovery made up, or that of an
//! action which failed. It spreads upwards, like an exception, to the nearest rule that has a
//! `%recover`. The actions on the way do not run, and the values of their other items are dropped.
//! All other actions still run, so that every error is found.
//!
//! With `%recover statement`, in the repaired text `x = 1 + <NUMBER>; y = 2;`, the made-up number is
//! a fault. So are the `term` and the `sum` above it, and the value of `1` is dropped. The first
//! statement gets its value from `%recover`, and the second from its action.

use alloc::vec::Vec;

use super::derivation::{Parsed, Recording, Source, Step};
use crate::cause::ActionError;
use crate::error::Error;
use crate::sink::Failure;
use crate::tables::{Production, TokenKind};
use crate::text::Span;

/// What `eval_recovering` and its kin give.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Evaluated<T> {
    /// The value. It is `None` if a fault has no `%recover` around it, or if a limit was reached.
    pub value: Option<T>,
    /// The errors of syntax and of actions, in the order of the text.
    pub errors: Vec<Error>,
}

impl<T> Evaluated<T> {
    pub(crate) fn failed(errors: Vec<Error>) -> Self {
        Self { value: None, errors }
    }

    #[doc(hidden)]
    pub fn map<U>(self, convert: impl FnOnce(T) -> U) -> Evaluated<U> {
        Evaluated { value: self.value.map(convert), errors: self.errors }
    }
}

/// The values of the symbols that have been parsed, and the actions that combine them.
pub trait ValueStacks<'i> {
    /// Pushes the value of a token, if it has one.
    fn push_token(&mut self, kind: TokenKind, text: &'i str, span: Span);
    /// Pops the values of a production's symbols, and pushes that of its rule unless the action fails.
    fn push_rule(&mut self, production: Production, span: Span) -> Result<(), Failure>;
    /// Drops the last value, which `push_token` pushed.
    fn pop_token(&mut self, kind: TokenKind);
    /// Drops the last value, which is that of this production's rule.
    fn pop_rule(&mut self, production: Production);
    /// The text for a token that was made up, if the grammar fixes it or no action reads it.
    fn stand_in(&self, kind: TokenKind) -> Option<&'static str>;
    /// Whether a production's rule has a `%recover`.
    fn can_recover(&self, production: Production) -> bool;
    /// Pushes the value that `%recover` gives to a production's rule, and returns whether there is one.
    fn recover(&mut self, production: Production, span: Span) -> Result<bool, ActionError>;
}

/// Runs the actions of a derivation, and adds their errors to those given. If the result has a
/// value, that of the start rule is on `stacks`.
pub(crate) fn evaluate<'i>(
    recording: &Recording<'_>,
    text: &'i str,
    stacks: &mut dyn ValueStacks<'i>,
    errors: Vec<Error>,
) -> Evaluated<()> {
    let mut evaluator = Evaluator { text, stacks, symbols: Vec::new(), errors };
    for &step in &recording.steps {
        let has_value = match step.symbol {
            Parsed::Token(kind) => evaluator.token(kind, step),
            Parsed::Rule(production) => evaluator.rule(production, recording.len(production), step),
        };
        evaluator.symbols.push(has_value.then_some(step.symbol));
    }
    let Evaluator { symbols, mut errors, .. } = evaluator;
    Error::sort_and_locate(&mut errors, text);
    Evaluated { value: matches!(symbols[..], [Some(_)]).then_some(()), errors }
}

struct Evaluator<'a, 'i> {
    text: &'i str,
    stacks: &'a mut dyn ValueStacks<'i>,
    /// The parser's stack, with `None` for a fault.
    symbols: Vec<Option<Parsed>>,
    errors: Vec<Error>,
}

impl Evaluator<'_, '_> {
    /// Returns whether the token has a value.
    fn token(&mut self, kind: TokenKind, Step { span, source, .. }: Step) -> bool {
        let text = match source {
            Source::NoTokens | Source::Text => Some(self.text.get(span.range()).unwrap_or("")),
            Source::MadeUp | Source::Both => self.stacks.stand_in(kind),
        };
        text.map(|text| self.stacks.push_token(kind, text, span)).is_some()
    }

    /// Returns whether the rule has a value.
    fn rule(&mut self, production: Production, length: usize, step: Step) -> bool {
        let first_child = self.symbols.len() - length;
        let is_made_up = step.source == Source::MadeUp;
        let has_fault = self.symbols[first_child..].iter().any(Option::is_none);
        if has_fault || (is_made_up && self.stacks.can_recover(production)) {
            for child in self.symbols.drain(first_child..).rev().flatten() {
                match child {
                    Parsed::Token(kind) => self.stacks.pop_token(kind),
                    Parsed::Rule(production) => self.stacks.pop_rule(production),
                }
            }
        } else {
            self.symbols.truncate(first_child);
            match self.stacks.push_rule(production, step.span) {
                Ok(()) => return true,
                // Nobody wrote the text that this error would be about.
                Err(_) if is_made_up => {}
                Err(failure) => self.errors.extend(failure.into_unlocated_error()),
            }
        }
        let span = Span::new(step.span.start, step.span.end);
        self.stacks.recover(production, span).unwrap_or_else(|cause| {
            self.errors.extend(Failure::action(self.text, span, cause).into_unlocated_error());
            false
        })
    }
}
