//! Whether two files describe the same language, or print the same.

use crate::console::{Failure, Progress};
use crate::load::Read;
use crate::words::shown;
use naur_generator::{
    Comparison, Ending, Language, Machine, MachineKind, Membership, PhraseGrammar, Search,
};
use std::ops::ControlFlow;

pub(crate) enum Equality {
    Proved,
    /// The words up to this length are the same.
    UpTo(usize),
    /// A shortest word that only one side has, and which side that is, counting from 0.
    OnlyIn(usize, String),
    /// The words up to this length are the same, but two Turing machines leave different tapes for one.
    /// That is no fault in machines that are there to tell words from others.
    UpToTapes(usize, String),
    /// A shortest input for which the outputs differ. `None` is a missing move.
    Outputs(String, [Option<String>; 2]),
}

impl Equality {
    pub(crate) fn of(sides: [&Read; 2], max_length: usize) -> Result<Self, Failure> {
        let mut progress = Progress::new();
        let comparison = match sides {
            [Read::ContextFree(first, _), Read::ContextFree(second, _)] => first
                .compare(second, Search::up_to(max_length).with_progress(|it| progress.show(it)))?,
            [Read::Machine(first), Read::Machine(second)]
                if first.kind() != MachineKind::Turing =>
            {
                return Ok(first
                    .compare(second)?
                    .map_or(Self::Proved, |it| Self::Outputs(it.word, it.outputs)));
            }
            [first, second] => {
                return by_lists([Side::new(first)?, Side::new(second)?], max_length);
            }
        };
        Ok(match comparison {
            Comparison::OnlyInFirst(word) => Self::OnlyIn(0, word),
            Comparison::OnlyInSecond(word) => Self::OnlyIn(1, word),
            Comparison::EqualUpTo(length) => Self::UpTo(length),
            _ => Self::Proved,
        })
    }

    pub(crate) fn holds(&self) -> bool {
        matches!(self, Self::Proved | Self::UpTo(_) | Self::UpToTapes(..))
    }

    /// A sentence that calls the two sides by these names.
    pub(crate) fn describe(&self, names: [&str; 2], max_length: usize) -> String {
        match self {
            Self::Proved => "equal".to_owned(),
            Self::UpTo(length) => {
                let stop =
                    if *length < max_length { ", where the search reached its limit" } else { "" };
                format!("equal on all words up to length {length}{stop}; this is no proof")
            }
            Self::OnlyIn(side, word) => {
                format!(
                    "different: {} is in {}, but not in {}",
                    shown(word),
                    names[*side],
                    names[1 - side]
                )
            }
            Self::UpToTapes(length, word) => format!(
                "{}, and their outputs differ for {}",
                Self::UpTo(*length).describe(names, max_length),
                shown(word)
            ),
            Self::Outputs(word, outputs) => {
                let [one, other] = [0, 1].map(|side| match &outputs[side] {
                    Some(output) => format!("{} prints {output:?}", names[side]),
                    None => format!("{} has no move", names[side]),
                });
                format!("different: for {word:?}, {one}, but {other}")
            }
        }
    }
}

enum Side<'a> {
    ContextFree(Box<Language>),
    Phrase(&'a PhraseGrammar),
    Turing(&'a Machine),
}

/// Compares by listing the words of each length, which works for any kind of language.
fn by_lists(sides: [Side; 2], max_length: usize) -> Result<Equality, Failure> {
    let mut progress = Progress::new();
    let longest = sides.iter().map(Side::longest).fold(max_length, usize::min);
    for length in 0..=longest {
        progress.show(length);
        for side in 0..2 {
            if let Some(word) = sides[side].word_outside(&sides[1 - side], length)? {
                return Ok(Equality::OnlyIn(side, word));
            }
        }
    }
    match sides {
        [Side::Turing(first), Side::Turing(second)] => by_outputs([first, second], longest),
        _ => Ok(Equality::UpTo(longest)),
    }
}

/// Compares two Turing machines that accept the same words. If those are all the words that are not
/// empty, the machines compute functions, and their outputs count.
fn by_outputs(machines: [&Machine; 2], longest: usize) -> Result<Equality, Failure> {
    let letters = machines[0].words_of(1.min(longest))?.len();
    let mut is_total = true;
    let mut difference = None;
    for length in 0..=longest {
        let words = machines[0].words_of(length)?;
        is_total &=
            length == 0 || letters > 0 && words.len() == letters.saturating_pow(length as u32);
        let outputs = |word: &str| {
            machines.map(|machine| match machine.run(word).ok()?.ending {
                Ending::Output(output) => Some(output),
                _ => None,
            })
        };
        difference = difference.or_else(|| {
            words
                .into_iter()
                .map(|word| (outputs(&word), word))
                .find(|([one, other], _)| one != other)
        });
    }
    Ok(match difference {
        Some((outputs, word)) if is_total => Equality::Outputs(word, outputs),
        Some((_, word)) => Equality::UpToTapes(longest, word),
        None => Equality::UpTo(longest),
    })
}

impl<'a> Side<'a> {
    fn new(read: &'a Read) -> Result<Self, Failure> {
        Ok(match read {
            Read::ContextFree(grammar, _) => Self::ContextFree(Box::new(grammar.language()?)),
            Read::Phrase(grammar) => Self::Phrase(grammar),
            Read::Machine(machine) if machine.kind() == MachineKind::Turing => {
                Self::Turing(machine)
            }
            Read::Machine(machine) => {
                return Err(Failure::Call(format!(
                    "a {} has no language to compare",
                    machine.kind()
                )));
            }
        })
    }

    fn longest(&self) -> usize {
        if let Self::Turing(machine) = self { machine.longest_listed() } else { usize::MAX }
    }

    /// The first word of at most this length that this side has and the other lacks.
    fn word_outside(&self, other: &Self, length: usize) -> Result<Option<String>, Failure> {
        let test = |word: &str| match other.derives(word) {
            Membership::Derived(_) => ControlFlow::Continue(()),
            Membership::NotDerived => ControlFlow::Break(Ok(word.to_owned())),
            Membership::Unknown => {
                let message = format!("the search for {} reached its limit", shown(word));
                ControlFlow::Break(Err(Failure::Call(message)))
            }
        };
        let words = match self {
            Self::ContextFree(language) => {
                return language.each_word_of(length, test).break_value().transpose();
            }
            Self::Phrase(grammar) => grammar.words(length)?,
            Self::Turing(machine) => machine.words_of(length)?,
        };
        words.iter().map(String::as_str).try_for_each(test).break_value().transpose()
    }

    fn derives(&self, word: &str) -> Membership {
        match self {
            Self::ContextFree(language) if language.contains(word) => {
                Membership::Derived(Vec::new())
            }
            Self::ContextFree(_) => Membership::NotDerived,
            Self::Phrase(grammar) => grammar.derive(word),
            Self::Turing(machine) => machine.accepts(word).unwrap_or(Membership::Unknown),
        }
    }
}
