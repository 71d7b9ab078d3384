//! Checks the option `require` when it names a class.

use super::lookahead::{self, Lookahead};
use super::subject::Subject;
use crate::conflict::{self, Obstacle};
use crate::diagnostic::Diagnostic;
use crate::grammar::Grammar;
use crate::options::{Engine, Requirement};
use crate::source::Span;

/// Refuses a grammar that is not in the class that its options require.
pub(crate) fn check_requirement(
    grammar: &Grammar,
    required: Option<Requirement>,
) -> Result<(), Diagnostic> {
    let Some(class @ (Requirement::Ll(k) | Requirement::Lr(k))) = required else {
        return Ok(());
    };
    // Compiling reports whatever keeps the grammar from being lowered.
    let Ok(subject) = Subject::new(grammar) else { return Ok(()) };
    let name = class.to_string().to_uppercase();
    let (engine, verdict, obstacle) = if matches!(class, Requirement::Ll(_)) {
        let Subject { lowered, useful, .. } = subject.top_down();
        let obstacle = conflict::against_ll(lowered, useful);
        (Engine::Ll, lookahead::top_down(&subject, k).verdict, obstacle)
    } else {
        let found = lookahead::bottom_up(&subject, k);
        let obstacle = found.table.and_then(|table| {
            conflict::against_lr(&table).or_else(|| conflict::against_lr0(&table))
        });
        (Engine::Lr, found.verdict, obstacle)
    };
    let error = match verdict {
        Lookahead::Tokens(_) => return Ok(()),
        Lookahead::None => {
            let obstacle = obstacle.unwrap_or(Obstacle::new(Span::TOP, "its language is empty"));
            obstacle.error(&format!("the grammar is not {name}"))
        }
        Lookahead::Unknown => Diagnostic::error(
            Span::TOP,
            format!("whether the grammar is {name} is unknown: the analysis reached its limit"),
        ),
    };
    Err(error.help(format!(
        "a class speaks of the grammar as written; \
         to let naur rewrite it, set the engine to `{engine}` instead"
    )))
}
