//! The language of a Turing machine, found by running it on every word.

use super::machine::{Machine, Model};
use super::run::Ending;
use crate::error::Error;
use crate::report::Report;
use crate::toolbox::phrase::Membership;
use crate::toolbox::words::Language;
use naur_compiler::diagnostic::Diagnostic;
use naur_compiler::source::Span;
use naur_compiler::support::sorted::distinct;

/// The words of one length that are tried, before `limit_scale`.
const MAX_WORDS: usize = 100_000;

impl Machine {
    /// Whether a Turing machine accepts a text.
    pub fn accepts(&self, text: &str) -> Result<Membership, Error> {
        let Model::Turing(_) = self.model else { return Err(self.lacks("language")) };
        Ok(match self.run(text)?.ending {
            Ending::Output(_) => Membership::Derived(Vec::new()),
            Ending::Rejected(_) => Membership::NotDerived,
            Ending::Unknown(_) => Membership::Unknown,
        })
    }

    /// The words of one length that a Turing machine accepts. It fails if a run has no answer, or
    /// if the length is past [`Machine::longest_listed`].
    pub fn words_of(&self, length: usize) -> Result<Vec<String>, Error> {
        if length > self.longest_listed() {
            let limit = MAX_WORDS * self.options.limit_scale;
            return Err(Error::plain(format!(
                "the words of length {length} are past the limit of {limit}"
            )));
        }
        let letters = self.input_letters();
        let longer = |words: Vec<String>, _| {
            words
                .iter()
                .flat_map(|word| letters.iter().map(move |it| format!("{word}{it}")))
                .collect()
        };
        let mut accepted = Vec::new();
        for word in (0..length).fold(vec![String::new()], longer) {
            match self.accepts(&word)? {
                Membership::Derived(_) => accepted.push(word),
                Membership::NotDerived => {}
                Membership::Unknown => {
                    return Err(Error::plain(format!("the run on {word:?} reached its limit")));
                }
            }
        }
        Ok(accepted)
    }

    /// The greatest length for which all words can be tried.
    pub fn longest_listed(&self) -> usize {
        let words = MAX_WORDS * self.options.limit_scale;
        words
            .checked_ilog(self.input_letters().len())
            .map_or(Language::MAX_LENGTH, |it| it as usize)
    }

    /// A warning if the letters of those words are a guess.
    pub fn guessed_alphabet(&self) -> Option<Report> {
        let Model::Turing(machine) = &self.model else { return None };
        let message = format!("took the alphabet to be {{{}}}", self.input_letters().join(", "));
        let warning =
            Diagnostic::warning(Span::TOP, message).help("a line `alphabet: a, b` declares it");
        machine.alphabet.is_empty().then(|| self.report(warning))
    }

    /// The declared letters, or else the symbols that the first tape is read for, without capitals.
    fn input_letters(&self) -> Vec<&str> {
        let Model::Turing(machine) = &self.model else { return Vec::new() };
        let read = machine.first_reads();
        let is_letter =
            |&it: &_| it != machine.blank && !machine.symbols[it].starts_with(char::is_uppercase);
        let letters = if machine.alphabet.is_empty() {
            read.filter(is_letter).collect()
        } else {
            machine.alphabet.clone()
        };
        distinct(letters.into_iter().map(|it| machine.symbols[it].as_str()).collect())
    }
}
