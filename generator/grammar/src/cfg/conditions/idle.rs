//! Warns of the tests that can never pass, or never fail.

use super::flow::Flow;
use crate::cfg::guards::Test;
use crate::cfg::sets::TerminalSet;
use crate::cfg::{Lowered, TerminalId};
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use std::collections::BTreeMap;

const MAX_WARNINGS: usize = 10;

/// What a test can do, in all the productions and instances that have it.
struct Outcomes<'a> {
    test: &'a Test,
    can_pass: bool,
    can_fail: bool,
}

pub(super) fn warnings(flow: &Flow, lowered: &Lowered) -> Vec<Diagnostic> {
    let mut written: BTreeMap<Span, Outcomes> = BTreeMap::new();
    for (id, _) in flow.cfg.listed() {
        for (guard, test, states) in flow.walk(id).tested {
            let passing = flow.states.passing(test);
            let test = &flow.guards.tests[test];
            let unknown = Outcomes { test, can_pass: false, can_fail: false };
            let outcomes = written.entry(guard.span).or_insert(unknown);
            outcomes.can_pass |= states.intersects(passing);
            outcomes.can_fail |= !states.difference(passing).is_empty();
        }
    }
    let used = flow.cfg.used_terminals();
    let warning = |(span, Outcomes { test, can_pass, can_fail })| match (can_pass, can_fail) {
        (false, true) => {
            let message = format!("`{}` can never pass here, so no text gets past it", test.text);
            Some(Diagnostic::warning(span, message).note(cause(lowered)))
        }
        // In a grammar for ANTLR or REx, a start rule ends in `$` by custom.
        (true, false) if lowered.has_ordered_tokens && test.text == "$" => None,
        (true, false) if !reserves_a_literal(test, &used, lowered) => {
            let message = format!("`{}` can never fail here, so it has no effect", test.text);
            Some(Diagnostic::warning(span, message).note(cause(lowered)))
        }
        _ => None,
    };
    written.into_iter().filter_map(warning).take(MAX_WARNINGS).collect()
}

fn cause(lowered: &Lowered) -> String {
    let subject = if lowered.is_exact { "characters" } else { "token" };
    format!("it looks at the next {subject}, and the rules already settle its outcome")
}

/// Whether the test has a literal that only tests have. `!"if" NAME` never fails in the parser, but
/// it makes `if` a token, and so no `NAME`.
fn reserves_a_literal(test: &Test, used: &TerminalSet, lowered: &Lowered) -> bool {
    let has_keywords = lowered.contexts.iter().any(|context| context.reserves_keywords);
    lowered.definitions.iter().zip(&lowered.contexts).any(|(definition, context)| {
        definition.terminal().map(TerminalId::of_kind).is_some_and(|terminal| {
            test.terminals.contains(&terminal)
                && !used.contains(terminal)
                && lowered.spellings[terminal].token.is_none()
                && (!context.is_contextual || has_keywords)
        })
    })
}
