//! The tables with which the runtime tries a grammar's tokens one by one.

use crate::diagnostic::Diagnostic;
use crate::lexer::token_set::TokenSet;
use crate::lexer::{Lexer, encode_outcome, literal_bytes};
use crate::regular::{DefinitionId, NestedNfa, Pattern};
use crate::source::Span;
use crate::support::id_set::IdSet;
use naur_runtime::v1::LexerTables;
use naur_runtime::v2::{self, Body, Matcher};

#[derive(Clone, Debug)]
pub struct MatcherTables {
    pub list: Vec<Matcher>,
    pub mode_bounds: Vec<u32>,
    pub literals: Vec<u8>,
    pub dfas: DfaTables,
    pub lookaheads: Vec<v2::Lookahead>,
    /// The NFAs of all nested tokens.
    pub nested: NestedNfa,
}

/// A DFA for each pattern, and for each lookahead.
#[derive(Clone, Debug)]
pub struct DfaTables(pub Vec<Lexer>);

impl v2::DfaList for DfaTables {
    fn dfa(&self, index: usize) -> Option<LexerTables<'_>> {
        self.0.get(index).map(Lexer::tables)
    }
}

impl MatcherTables {
    pub(super) fn new(token_sets: &[TokenSet], limit_scale: usize) -> Result<Self, Diagnostic> {
        let mut tables = Self::empty();
        for tokens in token_sets {
            let keywords: IdSet<_> =
                tokens.keywords().iter().map(|&(keyword, _)| keyword).collect();
            for id in tokens.definitions.ids() {
                tables.add(tokens, id, keywords.contains(id), limit_scale)?;
            }
            tables.end_mode();
        }
        Ok(tables)
    }

    pub(super) fn empty() -> Self {
        Self {
            list: Vec::new(),
            mode_bounds: vec![0],
            literals: Vec::new(),
            dfas: DfaTables(Vec::new()),
            lookaheads: Vec::new(),
            nested: NestedNfa::default(),
        }
    }

    pub(super) fn end_mode(&mut self) {
        self.mode_bounds.push(self.list.len() as u32);
    }

    pub fn borrow(&self) -> v2::Matchers<'_> {
        let Self { list, mode_bounds, literals, dfas, lookaheads, nested } = self;
        v2::Matchers::new(list, mode_bounds, literals, dfas, lookaheads)
            .with_nfas(&nested.steps, &nested.ranges)
    }

    pub(super) fn add(
        &mut self,
        tokens: &TokenSet,
        id: DefinitionId,
        is_keyword: bool,
        limit_scale: usize,
    ) -> Result<(), Diagnostic> {
        let (definition, role) = (&tokens.definitions[id], &tokens.roles[id]);
        let mut add_dfa = |pattern: &Pattern, span: Span| {
            self.dfas.0.push(Lexer::of_pattern(&definition.name, pattern, span, limit_scale)?);
            Ok::<_, Diagnostic>(self.dfas.0.len() as u32 - 1)
        };
        let first_lookahead = self.lookaheads.len() as u32;
        for lookahead in &definition.lookaheads {
            self.lookaheads.push(v2::Lookahead {
                dfa: add_dfa(&lookahead.pattern, definition.span)?,
                matches_end: lookahead.matches_end,
                is_negated: lookahead.is_negated,
            });
        }
        let literal = literal_bytes(&definition.pattern).filter(|_| !role.is_name);
        let body = match (&definition.nested, literal) {
            (Some(nfa), _) => Body::Nested(self.nested.append(nfa)),
            (None, Some((bytes, any_case))) => {
                let start = self.literals.len() as u32;
                self.literals.extend(bytes);
                let end = self.literals.len() as u32;
                if any_case { Body::AnyCase(start, end) } else { Body::Literal(start, end) }
            }
            (None, None) => Body::Dfa(add_dfa(&definition.pattern, definition.span)?),
        };
        let is_catch_all = role.is_contextual
            && !role.is_literal
            && definition.pattern.first_characters().contains(' ');
        let flags = [
            (role.is_contextual, Matcher::CONTEXTUAL),
            (role.is_name, Matcher::NAME),
            (is_keyword, Matcher::KEYWORD),
            (is_catch_all, Matcher::CATCH_ALL),
            (role.terminal.is_none(), Matcher::SKIPPED),
        ];
        self.list.push(Matcher {
            outcome: encode_outcome(definition.outcome, &[]),
            body,
            flags: flags.iter().filter(|(is_set, _)| *is_set).map(|(_, flag)| flag).sum(),
            lookaheads: [first_lookahead, self.lookaheads.len() as u32],
        });
        Ok(())
    }
}
