//! `naur pump`: the split of a word that a pumping lemma promises.

use crate::console::{self, Outcome, Status};
use crate::load::GrammarArgs;
use crate::words::shown;
use clap::Args;
use naur_generator::Pumping;
use std::io::{self, Write};

const EXAMPLES: &str = "\
Examples:
  naur pump pairs.regex --text abab
  naur pump anbn.txt --text aabb";

/// Split a word as the pumping lemma does
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Pump {
    /// The word to split
    #[arg(long, short, allow_hyphen_values = true)]
    text: String,
    /// Use the lemma for context-free languages even if the language is regular
    #[arg(long)]
    context_free: bool,
    #[command(flatten)]
    grammar: GrammarArgs,
}

impl Pump {
    pub(crate) fn run(&self, out: &mut impl Write) -> Outcome {
        let (grammar, _) = self.grammar.read()?;
        let text = &self.text;
        let pumping =
            if self.context_free { grammar.pump_context_free(text) } else { grammar.pump(text) };
        let fault = match pumping? {
            Pumping::Regular { parts, state, states } => {
                write_parts("xyz", &parts, out)?;
                writeln!(
                    out,
                    "The minimal DFA, which has {states} states, is in {state} after x and again after xy."
                )?;
                writeln!(out, "So x yⁱ z is in the language for every i.")?;
                return Ok(Status::Success);
            }
            Pumping::ContextFree { parts, rule } => {
                write_parts("uvwxy", &parts, out)?;
                writeln!(out, "In the word's tree, {rule} derives vwx, and below that w.")?;
                writeln!(out, "So u vⁱ w xⁱ y is in the language for every i.")?;
                return Ok(Status::Success);
            }
            Pumping::TooShort => "is in the language, but too short for anything to repeat",
            _ => "is not in the language",
        };
        console::error(&format!("{} {fault}", shown(text)));
        Ok(Status::Negative)
    }
}

fn write_parts(names: &str, parts: &[String], out: &mut impl Write) -> io::Result<()> {
    names.chars().zip(parts).try_for_each(|(name, part)| match part.as_str() {
        "" => writeln!(out, "{name} = ε"),
        _ if part == "ε" || part.trim() != part || part.contains(char::is_control) => {
            writeln!(out, "{name} = {part:?}")
        }
        _ => writeln!(out, "{name} = {part}"),
    })
}
