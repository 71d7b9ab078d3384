//! Warns where a skip takes text that the rules wait for as a token.
//!
//! Beside `%skip r"\s+";`, the literal `"\n"` wins a line break that stands alone. With a space
//! before or after it, the skip's match is longer, and the parser never sees the line break. That a
//! comment holds the text of a token is no such fault, because that text alone is no comment.

use super::token_set::TokenSet;
use crate::diagnostic::Diagnostic;
use crate::regular::alphabet::Alphabet;
use crate::regular::automaton::{Letter, StateId};
use crate::regular::char_set::CharSet;
use crate::regular::{Definition, DefinitionId, Matches, Pattern};
use crate::support::graph::{self, Graph};
use crate::support::id_set::IdSet;
use crate::support::index::Id;
use crate::support::suggest::some_of;

pub(super) fn warnings(set: &TokenSet) -> Vec<Diagnostic> {
    let TokenSet { definitions, roles, alphabet, matches } = set;
    // A lookahead or an `adjacent` is how an author keeps the two apart.
    let ids =
        definitions.ids().filter(|&id| definitions[id].is_just_pattern() && !roles[id].is_adjacent);
    let (skips, tokens): (Vec<_>, Vec<_>) = ids.partition(|&id| roles[id].terminal.is_none());
    let predecessors = graph::reversed(&set.successors());
    let lexer = Matcher { definitions, alphabet, matches };
    let mut warnings = Vec::new();
    for skip in skips {
        let mut swallowed = lexer.outmatched(skip, &predecessors);
        for &token in tokens.iter().filter(|&&token| lexer.eats_start(skip, token)) {
            swallowed.insert(token);
        }
        if let Some(token) = lexer.line_break_after_comment(skip) {
            swallowed.insert(token);
        }
        let swallowed = tokens.iter().filter(|&&token| swallowed.contains(token));
        let swallowed: Vec<_> = swallowed.map(|token| &definitions[*token]).collect();
        warnings.extend(warning(&definitions[skip], &swallowed));
    }
    warnings
}

struct Matcher<'a> {
    definitions: &'a [Definition],
    alphabet: &'a Alphabet,
    matches: &'a Matches,
}

impl Matcher<'_> {
    /// The definitions that share a text with the skip, and lose it or a longer one to the skip.
    fn outmatched(&self, skip: DefinitionId, predecessors: &Graph<StateId>) -> IdSet<DefinitionId> {
        let won =
            self.matches.states.ids().filter(|&state| self.matched(state).first() == Some(&skip));
        let mut losers = IdSet::default();
        for state in graph::reachable(predecessors, won).iter() {
            match self.matched(state) {
                // A catch-all is meant to leave its spaces to the skip, but a token of layout is not.
                [winner, others @ ..] if *winner == skip => {
                    for &other in others {
                        if is_layout(&self.definitions[other.index()].pattern) {
                            losers.insert(other);
                        }
                    }
                }
                [winner, others @ ..] if others.contains(&skip) => {
                    losers.insert(*winner);
                }
                _ => {}
            }
        }
        losers
    }

    /// The token of a line break, if the skip has a comment such as `#.*\n` that takes one with it.
    fn line_break_after_comment(&self, skip: DefinitionId) -> Option<DefinitionId> {
        let line_break = self.alphabet.letter_of('\n')?;
        let text = self.alphabet.letter_of('a')?;
        let states = &self.matches.states;
        let winner_after =
            |state: StateId| self.matched(states[state].next(line_break)?).first().copied();
        let mut comments = states.ids().filter(|&state| states[state].next(text) == Some(state));
        let token = winner_after(StateId::START)
            .filter(|token| is_layout(&self.definitions[token.index()].pattern))?;
        comments.any(|state| winner_after(state) == Some(skip)).then_some(token)
    }

    /// Whether the token has one first character, as `" in"` has, and the skip runs over that.
    fn eats_start(&self, skip: DefinitionId, token: DefinitionId) -> bool {
        let first = self.definitions[token.index()].pattern.first_characters().as_single();
        let Some(letter) = first.and_then(|first| self.alphabet.letter_of(first)) else {
            return false;
        };
        let once = self.step(StateId::START, letter, skip);
        once.and_then(|state| self.step(state, letter, skip))
            .is_some_and(|twice| self.matched(twice)[0] == skip)
    }

    /// The state after a letter, if the skip matches there.
    fn step(&self, from: StateId, letter: Letter, skip: DefinitionId) -> Option<StateId> {
        self.matches.states[from].next(letter).filter(|&state| self.matched(state).contains(&skip))
    }

    fn matched(&self, state: StateId) -> &[DefinitionId] {
        self.matches.states[state].outcome.as_deref().unwrap_or_default()
    }
}

/// Whether a token can begin with whitespace but not with a letter, as `;|\n` can.
fn is_layout(pattern: &Pattern) -> bool {
    let first = pattern.first_characters();
    first.intersects(&CharSet::new([('\t', '\r'), (' ', ' ')]))
        && !first.intersects(&CharSet::new([('A', 'Z'), ('a', 'z'), ('À', 'ÿ')]))
}

fn warning(skip: &Definition, swallowed: &[&Definition]) -> Option<Diagnostic> {
    let first = swallowed.first()?;
    let names: Vec<_> = swallowed.iter().map(|token| token.name.as_str()).collect();
    let message =
        format!("the skip {} can swallow {}, which the rules use", skip.name, some_of(&names));
    let help = if swallowed.iter().any(|token| token.pattern.first_characters().contains('\n')) {
        r#"leave line breaks out of the skip, as in `%skip r"[ \t]+";`"#
    } else {
        "make the skip leave that text alone"
    };
    let warning = Diagnostic::warning(first.span, message).related(skip.span, "the skip");
    Some(
        warning
            .note("the lexer takes the longest match, also where that is skipped text")
            .help(help),
    )
}
