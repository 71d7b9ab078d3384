//! `naur generate`: a parser as Rust source.

use crate::console::{self, Failure, Outcome, Status};
use crate::load::{GrammarArgs, is_dash};
use clap::Args;
use std::fs;
use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};

const EXAMPLES: &str = "\
Examples:
  naur generate sum.bnf -o src/sum.rs
  naur generate sum.bnf -o src/sum.rs --check";

/// Write a parser as Rust that needs only the naur crate, without its default features
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Generate {
    /// The file to write [default: standard output]
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Write nothing, and exit with 1 unless the file is up to date
    #[arg(long, requires = "output")]
    check: bool,
    #[command(flatten)]
    grammar: GrammarArgs,
}

impl Generate {
    pub(crate) fn run(&self, out: &mut impl Write) -> Outcome {
        let loaded = self.grammar.load()?;
        let mut warnings = Vec::new();
        let rust = loaded.parser.generate(&mut warnings)?;
        self.grammar.show_or_deny(warnings)?;
        let Some(path) = self.output.as_deref().filter(|path| self.check || !is_dash(path)) else {
            out.write_all(rust.as_bytes())?;
            return Ok(Status::Success);
        };
        if self.check {
            return compare(path, &rust);
        }
        self.grammar.save(Some(&loaded.grammar), path, &rust)?;
        Ok(Status::Success)
    }
}

fn compare(path: &Path, rust: &str) -> Outcome {
    let shown = path.display();
    let state = match fs::read(path) {
        // Git may have checked the file out with other line breaks.
        Ok(old) if String::from_utf8_lossy(&old).lines().eq(rust.lines()) => {
            return Ok(Status::Success);
        }
        Ok(_) => "is out of date",
        Err(cause) if cause.kind() == ErrorKind::NotFound => "does not exist",
        Err(cause) => return Err(Failure::Call(format!("cannot read `{shown}`: {cause}"))),
    };
    console::error(&format!("`{shown}` {state}: run this again without `--check`"));
    Ok(Status::Negative)
}
