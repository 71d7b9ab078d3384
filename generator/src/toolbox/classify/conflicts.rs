//! The conflicts of a grammar as written.

use super::report::Classification;
use crate::grammar::Grammar;
use crate::report::Report;
use naur_compiler::conflict::{self, Explanation};
use naur_compiler::diagnostic::Diagnostic;
use naur_compiler::machine::lr;
use naur_compiler::support::budget::Budget;

/// The steps that all examples share: about a second.
const STEPS: usize = 8_000_000;

/// A shift/reduce or reduce/reduce conflict of an LR(1) parser, with examples.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Conflict {
    /// The lookahead tokens on which the parser cannot choose. The examples are for the first.
    pub tokens: Vec<String>,
    /// The two actions, such as ``reduce by `e ::= e "+" e` ``.
    pub actions: [String; 2],
    /// A shortest input after which it must choose, if one was found in time. A token with no fixed
    /// text is written as its name.
    pub prefix: Option<String>,
    /// A whole input that has several trees, if one was found in time.
    pub ambiguous_input: Option<String>,
    /// The part in which two of its trees differ, as s-expressions.
    pub trees: Option<[String; 2]>,
    /// A way to remove the conflict, where one is known.
    pub advice: Option<String>,
    diagnostic: Diagnostic,
}

impl Classification {
    /// Each pair of actions between which one token of lookahead cannot choose, so none if the
    /// grammar is LR(1). The search for examples is bounded.
    pub fn conflicts(&self) -> Vec<Conflict> {
        let Some(lalr) = self.table.as_ref().filter(|table| !table.conflicts.is_empty()) else {
            return Vec::new();
        };
        let split = lr::split_states(lalr, &mut Budget::new(STEPS));
        let table = split.as_ref().unwrap_or(lalr);
        let found = conflict::explain(&self.subject.lowered, table, usize::MAX, STEPS);
        found.into_iter().map(Conflict::new).collect()
    }
}

impl Conflict {
    fn new(explanation: Explanation) -> Self {
        let diagnostic = explanation.diagnostic();
        let Explanation { tokens, actions, prefix, ambiguity, advice, .. } = explanation;
        let (ambiguous_input, trees) = match ambiguity {
            Some(ambiguity) => (Some(ambiguity.input), ambiguity.trees),
            None => (None, None),
        };
        let advice = advice.map(|advice| advice.text);
        Self { tokens, actions, prefix, ambiguous_input, trees, advice, diagnostic }
    }

    /// The conflict at its place in the grammar that was classified.
    pub fn report(&self, grammar: &Grammar) -> Report {
        grammar.report(&self.diagnostic)
    }
}
