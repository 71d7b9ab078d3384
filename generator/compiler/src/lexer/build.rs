//! Runs the steps from token definitions to a lexer.

use super::byte_table::{ByteTable, MAX_ENTRIES};
use super::check;
use super::keywords::KeywordTable;
use super::token_set::TokenSet;
use crate::diagnostic::{Diagnostic, Errors};
use crate::regular::alphabet::Alphabet;
use crate::regular::automaton::Dfa;
use crate::regular::{Definition, Matches, Outcome, Pattern, match_all};
use crate::source::Span;
use crate::support::index::Id;
use naur_runtime::TokenKind;
use naur_runtime::v1::LexerTables;

#[derive(Clone, Debug)]
pub struct Lexer {
    pub alphabet: Alphabet,
    /// The minimal DFA over characters. It does not know the keywords.
    pub dfa: Dfa<Outcome>,
    pub keywords: KeywordTable,
    pub bytes: ByteTable,
}

impl Lexer {
    /// `definitions` are in order of priority.
    pub(crate) fn build(definitions: &[Definition]) -> Result<Self, Errors> {
        let (alphabet, matches) = match_all(definitions, 1)?;
        check::check(definitions, &matches, false, &|_| true)?;
        Ok(Self::from_matches(definitions, alphabet, matches)?)
    }

    /// The lexer that tries all of some tokens everywhere, and tests no lookahead.
    pub(crate) fn of(tokens: &TokenSet) -> Result<Self, Diagnostic> {
        Self::from_matches(&tokens.definitions, tokens.alphabet.clone(), tokens.matches.clone())
    }

    /// The lexer whose only token is a pattern. `name` and `span` are for errors.
    pub(crate) fn of_pattern(
        name: &str,
        pattern: &Pattern,
        span: Span,
        limit_scale: usize,
    ) -> Result<Self, Diagnostic> {
        let outcome = Outcome::Token(TokenKind(1));
        let definitions = [Definition::new(name.to_owned(), pattern.clone(), outcome, span)];
        let (alphabet, matches) = match_all(&definitions, limit_scale)?;
        Self::from_matches(&definitions, alphabet, matches)
    }

    fn from_matches(
        definitions: &[Definition],
        alphabet: Alphabet,
        matches: Matches,
    ) -> Result<Self, Diagnostic> {
        let (keywords, is_keyword) = KeywordTable::extract(definitions, &matches);
        let dfa = matches.map(|matched| {
            // A keyword leaves its state to the pattern that also matches it.
            let winner = if is_keyword[matched[0]] { matched[1] } else { matched[0] };
            definitions[winner.index()].outcome
        });
        let dfa = dfa.minimize();
        let bytes = ByteTable::new(&dfa, &alphabet, &keywords.hosts).ok_or_else(|| {
            let message = format!("the lexer's table is past the limit of {MAX_ENTRIES} entries");
            Diagnostic::error(Span::TOP, message).help("repeat Unicode classes fewer times")
        })?;
        Ok(Self { alphabet, dfa, keywords, bytes })
    }

    /// The lexer of a minimal DFA whose start does not accept, unless its table is too large.
    pub(crate) fn from_dfa(alphabet: Alphabet, dfa: Dfa<Outcome>) -> Option<Self> {
        let keywords = KeywordTable::default();
        let bytes = ByteTable::new(&dfa, &alphabet, &keywords.hosts)?;
        Some(Self { alphabet, dfa, keywords, bytes })
    }

    pub fn tables(&self) -> LexerTables<'_> {
        let ByteTable { classes, rows, runs, .. } = &self.bytes;
        LexerTables::new(classes, rows, runs, self.keywords.borrow())
    }
}
