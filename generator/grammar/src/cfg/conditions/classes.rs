//! What a class means in a test that looks at the next token: each token that is one character of
//! it. So `!r"[+*]"` is `!("+" | "*")`. A class makes no token of its own, as that would take texts
//! away from the others.

use crate::cfg::guards::{Guards, Test};
use crate::cfg::{Cfg, Lowered, TerminalId};
use crate::diagnostic::Diagnostic;
use crate::regular::char_set::CharSet;
use crate::regular::{Definition, Outcome};
use crate::source::Span;
use indexmap::IndexMap;

pub(super) fn replace_by_tokens(
    guards: &mut Guards,
    useful: &Cfg,
    lowered: &Lowered,
) -> Result<(), Diagnostic> {
    if lowered.is_exact {
        return Ok(());
    }
    let tokens = single_characters(lowered);
    let tests: Vec<_> = guards.tests_in(useful.listed().map(|(id, _)| id)).collect();
    for (test, span) in tests {
        let test = &mut guards.tests[test];
        let classes = std::mem::take(&mut test.texts).concat();
        let all = CharSet::new(classes.iter().flat_map(CharSet::ranges).copied());
        for (&terminal, characters) in tokens.iter().filter(|(_, set)| set.intersects(&all)) {
            if !characters.difference(&all).is_empty() {
                let name = &lowered.cfg.terminals[terminal].name;
                return Err(misfit(test, span, &format!("has only some of the texts of {name}")));
            }
            test.terminals.push(terminal);
        }
        if classes.iter().any(|class| tokens.values().all(|set| !set.intersects(class))) {
            return Err(misfit(test, span, "has no character that is a token"));
        }
    }
    Ok(())
}

/// The tokens that are always one character, with their characters.
fn single_characters(lowered: &Lowered) -> IndexMap<TerminalId, CharSet> {
    let mut tokens = IndexMap::new();
    for definition in &lowered.definitions {
        let Some(kind) = definition.terminal() else { continue };
        let known = tokens.entry(TerminalId::of_kind(kind)).or_insert(Some(CharSet::default()));
        *known = known.take().zip(characters(definition)).map(|(old, new)| old.union(&new));
    }
    tokens.into_iter().filter_map(|(terminal, set)| Some((terminal, set?))).collect()
}

fn characters(definition: &Definition) -> Option<CharSet> {
    match definition.outcome {
        Outcome::FirstByte(_) => Some(definition.pattern.first_characters()),
        _ => definition.pattern.as_set(),
    }
}

fn misfit(test: &Test, span: Span, fault: &str) -> Diagnostic {
    Diagnostic::error(span, format!("the class in `{}` {fault}", test.text))
        .note("the grammar has a lexer, so a test in a rule looks at the next token")
        .help(
            "name the tokens, or put the test at the end of a token, where it looks at characters",
        )
}
