//! `naur compare`: whether two languages are equal, or two machines print the same.

use crate::console::{Outcome, Status};
use crate::equality::Equality;
use crate::load::{GrammarArgs, Read};
use crate::words::length;
use clap::Args;
use std::io::Write;
use std::path::PathBuf;

const EXAMPLES: &str = "\
Examples:
  naur compare answer.regex solution.fa
  naur compare answer.txt solution.txt --max-length 14

The grammar options apply to both.";

/// Tell whether two languages are equal, or give a shortest word that only one has
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Compare {
    #[command(flatten)]
    grammar: GrammarArgs,
    /// The other grammar's file
    other: PathBuf,
    /// Unless both are regular, the longest words to compare
    #[arg(long, value_name = "N", default_value_t = 10, value_parser = length)]
    max_length: usize,
}

impl Compare {
    pub(crate) fn run(&self, out: &mut impl Write) -> Outcome {
        let other = self.grammar.with_file(&self.other)?;
        let sides = [self.grammar.read_any()?, other.read_any()?];
        for side in &sides {
            if let Read::Machine(machine) = side {
                self.grammar.show_or_deny(Vec::from_iter(machine.guessed_alphabet()))?;
            }
        }
        let equality = Equality::of(sides.each_ref(), self.max_length)?;
        writeln!(
            out,
            "{}",
            equality.describe([&self.grammar.name(), &other.name()], self.max_length)
        )?;
        Ok(if equality.holds() { Status::Success } else { Status::Negative })
    }
}
