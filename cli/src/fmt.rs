//! `naur fmt`: the standard layout for `.naur` files.

use crate::console::{self, Failure, Outcome, Status};
use crate::load::is_dash;
use crate::saving::Habits;
use clap::Args;
use naur_generator::internal::{Outline, write_if_changed};
use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

const EXAMPLES: &str = "\
Examples:
  naur fmt grammars/*.naur
  naur fmt --check json.naur
  naur fmt - < json.naur";

/// Format files in naur's own notation
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Fmt {
    /// The files to rewrite, or - to format standard input to standard output
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// Write nothing, but name the files that are not formatted, and exit with 1 if there are any
    #[arg(long)]
    check: bool,
}

impl Fmt {
    pub(crate) fn run(&self, out: &mut impl Write) -> Outcome {
        let statuses =
            self.files.iter().map(|path| self.format(path, out).unwrap_or_else(Failure::report));
        Ok(statuses.max().unwrap_or(Status::Success))
    }

    fn format(&self, path: &Path, out: &mut impl Write) -> Outcome {
        let name = if is_dash(path) { "<stdin>".to_owned() } else { path.display().to_string() };
        let text =
            if is_dash(path) { io::read_to_string(io::stdin()) } else { fs::read_to_string(path) };
        let text = text.map_err(|cause| Failure::Call(format!("cannot read `{name}`: {cause}")))?;
        let formatted = Habits::of(&text).apply(&naur_generator::format(&name, &text)?);
        // In BNF, `a + b` could pass for native syntax, and `a+ b` would be another language.
        if !is_dash(path) && !Outline::new(&name, &text).is_some_and(|outline| outline.is_native) {
            return Err(Failure::Call(format!(
                "`{name}` is read in another notation, and only naur's own is formatted"
            )));
        }
        if self.check && formatted != text {
            console::error(&format!("`{name}` is not formatted"));
            return Ok(Status::Negative);
        } else if is_dash(path) && !self.check {
            out.write_all(formatted.as_bytes())?;
        } else if formatted != text {
            write_if_changed(path, &formatted)
                .map_err(|cause| Failure::Call(format!("cannot write `{name}`: {cause}")))?;
        }
        Ok(Status::Success)
    }
}
