//! The page's line of options, which has the flags of the other commands.

use crate::load::GrammarArgs;
use clap::Parser;
use naur_generator::Options;

#[derive(Parser)]
#[command(no_binary_name = true, disable_help_flag = true, args_override_self = true)]
struct Flags {
    #[command(flatten)]
    grammar: GrammarArgs,
}

pub(crate) fn parse_options(line: &str) -> Result<Options, String> {
    let words = shlex::split(line).ok_or("in the options, a quote is not closed")?;
    // The dash takes the place of the grammar's file.
    let flags = Flags::try_parse_from(["-".to_owned()].into_iter().chain(words));
    Ok(flags.map_err(|error| headline(&error))?.grammar.options())
}

fn headline(error: &clap::Error) -> String {
    let text = error.to_string();
    let first_line = text.lines().next().unwrap_or_default();
    format!("in the options: {}", first_line.trim_start_matches("error: "))
}
