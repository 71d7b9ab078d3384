//! `naur combine`: the closure operations.

use crate::console::{Failure, Outcome, Status};
use crate::convert::Target;
use crate::load::{GrammarArgs, Read};
use clap::{Args, ValueEnum};
use naur_generator::{Grammar, Notation, PhraseGrammar};
use std::io::Write;
use std::path::{Path, PathBuf};

const EXAMPLES: &str = "\
Examples:
  naur combine union anbn.txt even.regex
  naur combine complement even.regex --alphabet ab --to regex
  naur combine homomorphism anbn.txt --map a=00 --map b=
  naur combine substitution anbn.txt --map a=even.regex";

#[derive(Clone, Copy, Eq, PartialEq, ValueEnum)]
enum Operation {
    /// The words of either
    Union,
    /// A word of the first, then one of the second
    #[value(alias = "concat", alias = "concatenate")]
    Concatenation,
    /// Any number of words in a row
    Star,
    /// The words backwards
    #[value(alias = "reverse")]
    Reversal,
    /// A language in the place of each letter that --map names
    #[value(alias = "substitute")]
    Substitution,
    /// A text in the place of each letter that --map names
    Homomorphism,
    /// The words over the letters that --map names whose image is in the language
    InverseHomomorphism,
    /// The words of both; one must be regular
    #[value(alias = "intersect")]
    Intersection,
    /// The words that a regular language lacks
    Complement,
    /// The words of the first that the second lacks; the second must be regular
    Difference,
}

/// Make a language of others
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Combine {
    /// What to make
    operation: Operation,
    #[command(flatten)]
    grammar: GrammarArgs,
    /// The second grammar's file, for an operation on two
    other: Option<PathBuf>,
    /// A letter and its text, or for a substitution the file of its language; repeat it for several
    #[arg(long, value_name = "LETTER=IMAGE", allow_hyphen_values = true, value_parser = image)]
    map: Vec<(String, String)>,
    /// Further letters for a complement, run together or with commas between them
    #[arg(long, value_name = "LETTERS", allow_hyphen_values = true)]
    alphabet: Option<String>,
    /// How to write the result, as for `convert` [default: like the grammars]
    #[arg(long, value_name = "TARGET")]
    to: Option<Target>,
    /// Show the work, as comments before the result
    #[arg(long)]
    steps: bool,
}

/// Reads `LETTER=IMAGE`.
fn image(text: &str) -> Result<(String, String), String> {
    // The letter may be `=` itself.
    let (equals, _) = text
        .char_indices()
        .skip(1)
        .find(|&(_, next)| next == '=')
        .ok_or("expected a letter, `=` and its image")?;
    let image = &text[equals + 1..];
    if image.split(',').skip(1).any(|part| part.trim().find('=').is_some_and(|at| at > 0)) {
        return Err("give each letter a `--map` of its own".to_owned());
    }
    // In `x = ab` the spaces are only layout, but the letter may be a space too.
    Ok(match text[..equals].trim_end() {
        letter if (1..equals).contains(&letter.len()) => {
            (letter.to_owned(), image.trim_start().to_owned())
        }
        _ => (text[..equals].to_owned(), image.to_owned()),
    })
}

/// Reads an alphabet written as `abc`, `a,b,c`, `{a, b, c}` or `a..c`.
fn letters(text: &str) -> String {
    let inside = text.strip_prefix('{').and_then(|rest| rest.strip_suffix('}'));
    let member = |part: &str| {
        let (low, high) = part.trim().split_once("..").unwrap_or((part.trim(), part.trim()));
        Some(low.parse::<char>().ok()?..=high.parse().ok()?).filter(|range| !range.is_empty())
    };
    match inside.unwrap_or(text).split(',').map(member).collect::<Option<Vec<_>>>() {
        Some(ranges) if text.trim() == text => ranges.into_iter().flatten().collect(),
        _ => text.to_owned(),
    }
}

impl Combine {
    pub(crate) fn run(&self, out: &mut impl Write) -> Outcome {
        self.check_arguments()?;
        let first = self.grammar.read_any()?;
        let second = self
            .other
            .as_deref()
            .map(|path| self.grammar.with_file(path)?.read_any())
            .transpose()?;
        let (first, second) = match (first, second) {
            (Read::ContextFree(first, _), None) => (first, None),
            (Read::ContextFree(first, _), Some(Read::ContextFree(second, _))) => {
                (first, Some(second))
            }
            (first, second) => return self.write_phrase(first, second, out),
        };
        let result = self.of_context_free(&first, second.as_deref().unwrap_or(&first))?;
        let target = self.to.unwrap_or(Target::Notation(result.notation()));
        let explanation = match target.comments().filter(|_| self.steps) {
            Some(notation) => result.explanation(notation),
            None => String::new(),
        };
        let warnings = result.warnings();
        let printed = target.print(
            &Read::ContextFree(Box::new(result), Vec::new()),
            self.steps && self.to.is_some(),
        )?;
        self.grammar.show_or_deny([warnings, printed.warnings].concat())?;
        write!(out, "{explanation}{}", printed.text)?;
        Ok(Status::Success)
    }

    /// An operation on one language passes over `second`.
    fn of_context_free(&self, first: &Grammar, second: &Grammar) -> Result<Grammar, Failure> {
        use Operation::*;
        let is_empty_word = |text: &str| ["ε", "λ", "Λ"].contains(&text);
        let texts = self
            .map
            .iter()
            .map(|(letter, text)| (letter.as_str(), if is_empty_word(text) { "" } else { text }));
        Ok(match self.operation {
            Union => first.union(second),
            Concatenation => first.concatenation(second),
            Intersection => first.intersection(second),
            Difference => first.difference(second),
            Star => first.star(),
            Reversal => first.reversal(),
            Complement => first.complement(&letters(self.alphabet.as_deref().unwrap_or_default())),
            Homomorphism => first.homomorphism(&texts.collect::<Vec<_>>()),
            InverseHomomorphism => first.inverse_homomorphism(&texts.collect::<Vec<_>>()),
            Substitution => {
                let images = self.map.iter().map(|(_, path)| self.read(Path::new(path)));
                let images = images.collect::<Result<Vec<_>, _>>()?;
                let letters = self.map.iter().map(|(letter, _)| letter.as_str());
                first.substitution(&letters.zip(&images).collect::<Vec<_>>())
            }
        }?)
    }

    fn write_phrase(&self, first: Read, second: Option<Read>, out: &mut impl Write) -> Outcome {
        let phrase = |read| match read {
            Read::ContextFree(grammar, _) => Ok(PhraseGrammar::from_context_free(&grammar)?),
            Read::Phrase(grammar) => Ok(*grammar),
            Read::Machine(machine) => {
                Err(Failure::Call(format!("a {} cannot be combined", machine.kind())))
            }
        };
        let result = match (self.operation, phrase(first)?, second.map(phrase).transpose()?) {
            (Operation::Union, first, Some(second)) => first.union(&second),
            (Operation::Concatenation, first, Some(second)) => first.concatenation(&second),
            (Operation::Star, first, _) => first.star(),
            _ => {
                return Err(Failure::Call(
                    "grammars with longer left sides have only union, concatenation and star"
                        .to_owned(),
                ));
            }
        };
        let target = self.to.unwrap_or(Target::Notation(Notation::Textbook));
        out.write_all(target.print(&Read::Phrase(Box::new(result)), self.steps)?.text.as_bytes())?;
        Ok(Status::Success)
    }

    /// Refuses a call that lacks an argument of its operation, or has one of another.
    fn check_arguments(&self) -> Result<(), Failure> {
        use Operation::*;

        let needs_other =
            matches!(self.operation, Union | Concatenation | Intersection | Difference);
        let needs_map = matches!(self.operation, Substitution | Homomorphism | InverseHomomorphism);
        let fault = if needs_other && self.other.is_none() {
            "needs a second grammar"
        } else if !needs_other && self.other.is_some() {
            "does not take a second grammar"
        } else if needs_map && self.map.is_empty() {
            "needs `--map`"
        } else if !needs_map && !self.map.is_empty() {
            "does not take `--map`"
        } else if self.operation != Complement && self.alphabet.is_some() {
            "does not take `--alphabet`"
        } else if self.steps && self.to.is_some_and(|it| it.comments().is_none()) {
            "cannot show `--steps` in LaTeX or a JFLAP file"
        } else {
            return Ok(());
        };
        Err(Failure::Call(format!("this operation {fault}")))
    }

    fn read(&self, path: &Path) -> Result<Grammar, Failure> {
        let (grammar, _) = self.grammar.with_file(path)?.read()?;
        Ok(grammar)
    }
}
