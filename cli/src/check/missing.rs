//! The names that a grammar leaves undefined or gives only in prose.

use crate::console::{self, Failure, Status};
use annotate_snippets::{Group, Level};
use naur_generator::Grammar;

/// Shows the error for each, and then the options that would define them all.
pub(super) fn report(grammar: &Grammar) -> Status {
    let Some(error) = grammar.missing_error() else { return Status::Success };
    let status = Failure::Grammar(error).report();
    let names = grammar.missing_names();
    let title = match names.len() {
        1 => "1 name needs a definition".to_owned(),
        count => format!("{count} names need a definition"),
    };
    let flag = |name: &&str| format!("\n--token '{}=PATTERN'", name.replace('\'', r"'\''"));
    let flags: String = names.iter().map(flag).collect();
    let note = "the report takes each for a terminal of its own";
    let help = format!("give each a rule, or a pattern with these options:{flags}");
    console::say("");
    console::show(
        Group::with_title(Level::ERROR.primary_title(title))
            .elements([Level::NOTE.message(note), Level::HELP.message(help)]),
    );
    console::say("");
    status
}
