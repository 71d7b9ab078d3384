//! Finds definitions that cannot do what their author meant.

use crate::diagnostic::{Diagnostic, Errors};
use crate::regular::Matches;
use crate::regular::{Definition, DefinitionId, Outcome};
use crate::support::index::{Id, IdVec};
use crate::support::sorted::distinct;

const MAX_WINNERS_NAMED: usize = 4;

/// A definition can lose all its texts only to those for which `always_competes` holds.
pub(super) fn check(
    definitions: &[Definition],
    matches: &Matches,
    is_ordered: bool,
    always_competes: &dyn Fn(DefinitionId) -> bool,
) -> Result<(), Errors> {
    // For each definition, those that win on the texts that it matches.
    let mut winners: IdVec<DefinitionId, _> = IdVec::filled(Vec::new(), definitions.len());
    for matched in matches.states.iter().filter_map(|state| state.outcome.as_ref()) {
        let mut winner = None;
        for &id in matched {
            winners[id].push(winner.unwrap_or(id));
            if winner.is_none() && always_competes(id) {
                winner = Some(id);
            }
        }
    }
    let mut errors = Errors::new();
    for (definition, winners) in definitions.iter().zip(winners.iter()) {
        let Definition { name, span, outcome, pattern, .. } = definition;
        if definition.nested.is_some() {
            continue;
        }
        let winners: Vec<_> =
            distinct(winners.clone()).iter().map(|id| &definitions[id.index()]).collect();
        if *outcome != Outcome::Skip && pattern.can_be_empty() {
            let error = Diagnostic::error(*span, format!("the token {name} can be empty"));
            errors.push(error.help("make it match at least one character, and its uses optional"));
        } else if winners.is_empty() {
            errors.push(Diagnostic::error(*span, format!("{name} matches no text")));
        } else if winners.iter().all(|winner| winner.outcome != *outcome) {
            errors.push(never_wins(definition, &winners, is_ordered));
        }
    }
    if errors.is_empty() { Ok(()) } else { Err(errors) }
}

fn never_wins(loser: &Definition, winners: &[&Definition], is_ordered: bool) -> Diagnostic {
    let named = &winners[..winners.len().min(MAX_WINNERS_NAMED)];
    let mut names: Vec<_> = named.iter().map(|winner| &*winner.name).collect();
    if named.len() < winners.len() {
        names.push("another token");
    }
    let name = &loser.name;
    let names = names.join(" or ");
    let message = format!("{name} can never win: all that it matches goes to {names}");
    let mut error = Diagnostic::error(loser.span, message).note(if is_ordered {
        "of matches of one length, a literal in a rule wins, and then the earlier declaration"
    } else {
        "of matches of one length, a literal beats a pattern, then the earlier declaration wins"
    });
    for winner in named {
        error = error.related(winner.span, format!("{} wins", winner.name));
    }
    if !is_ordered
        && named.iter().chain([&loser]).all(|definition| definition.outcome != Outcome::Skip)
    {
        error = error
            .help("with `%contextual;`, each token is tried only where the parser can take it");
    }
    error
}
