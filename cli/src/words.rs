//! `naur words`: the language of a grammar.

use crate::console::{self, Failure, Outcome, Status};
use crate::load::{GrammarArgs, Read};
use clap::Args;
use naur_generator::Language;
use std::io::{self, Write};
use std::ops::ControlFlow;

const EXAMPLES: &str = "\
Examples:
  naur words anbn.txt --max-length 6
  naur words sum.bnf --random 10 --seed 1
  naur words anbn.txt --max-length 4 --reject";

/// The length of random words unless another is given, or there are none so short.
const RANDOM_LENGTH: usize = 20;

/// List the words of a language, shortest first, or draw some at random
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Words {
    /// The longest words to print, up to 127
    #[arg(long, value_name = "N", required_unless_present = "random", value_parser = length)]
    max_length: Option<usize>,
    /// Draw this many words, which may repeat
    #[arg(long, value_name = "N")]
    random: Option<usize>,
    /// The same seed draws the same words
    #[arg(long, value_name = "S", default_value_t)]
    seed: u64,
    /// Give near misses instead: texts outside the language that one slip makes of a word
    #[arg(long)]
    reject: bool,
    #[command(flatten)]
    grammar: GrammarArgs,
}

pub(crate) fn length(text: &str) -> Result<usize, String> {
    text.parse()
        .ok()
        .filter(|&length| length <= Language::MAX_LENGTH)
        .ok_or(format!("a length is a number up to the limit of {}", Language::MAX_LENGTH))
}

impl Words {
    pub(crate) fn run(&self, out: &mut impl Write) -> Outcome {
        let language = match self.grammar.read_any()? {
            Read::ContextFree(grammar, _) => grammar.language()?,
            Read::Phrase(_) | Read::Machine(_) if self.reject || self.random.is_some() => {
                return Err(Failure::Call(
                    "`--random` and `--reject` need a context-free grammar".to_owned(),
                ));
            }
            Read::Machine(machine) => {
                self.grammar.show_or_deny(Vec::from_iter(machine.guessed_alphabet()))?;
                for length in 0..=self.max_length.unwrap_or_default() {
                    machine.words_of(length)?.iter().try_for_each(|word| write(word, out))?;
                }
                return Ok(Status::Success);
            }
            Read::Phrase(grammar) => {
                for word in grammar.words(self.max_length.unwrap_or_default())?.iter() {
                    write(word, out)?;
                }
                return Ok(Status::Success);
            }
        };
        let Some(count) = self.random else {
            let length = self.max_length.unwrap_or_default();
            let print = |word: &str| {
                write(word, out).map_or_else(ControlFlow::Break, ControlFlow::Continue)
            };
            let listed = if self.reject {
                language.each_near_miss(length, print)
            } else {
                language.each_word(length, print)
            };
            return listed.break_value().map_or(Ok(Status::Success), |cause| Err(cause.into()));
        };
        let draw = |length| -> Box<dyn Iterator<Item = String>> {
            if self.reject {
                Box::new(language.random_near_misses(length, self.seed))
            } else {
                Box::new(language.random_words(length, self.seed))
            }
        };
        let has_words = |length| draw(length).next().is_some();
        let length = self.max_length.unwrap_or_else(|| {
            if has_words(RANDOM_LENGTH) { RANDOM_LENGTH } else { Language::MAX_LENGTH }
        });
        if !has_words(length) {
            console::error(&format!(
                "found no {} up to length {length}",
                if self.reject { "near miss" } else { "word" }
            ));
            return Ok(Status::Negative);
        }
        for word in draw(length).take(count) {
            write(&word, out)?;
        }
        Ok(Status::Success)
    }
}

/// Quotes a word for use within a sentence.
pub(crate) fn shown(word: &str) -> String {
    if word.is_empty() { "the empty word".to_owned() } else { format!("{word:?}") }
}

/// Prints a word on a line of its own, in quotes if it contains a line break.
fn write(word: &str, out: &mut impl Write) -> io::Result<()> {
    if word.contains(['\n', '\r']) { writeln!(out, "{word:?}") } else { writeln!(out, "{word}") }
}
