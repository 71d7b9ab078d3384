//! The things that a lexer matches.

use super::nested::NestedNfa;
use super::pattern::Pattern;
use crate::define_id;
use crate::source::Span;
use naur_runtime::TokenKind;

define_id!(DefinitionId);

/// One thing the lexer matches. Of two matches of equal length, the earlier definition wins.
#[derive(Clone, Debug)]
pub struct Definition {
    /// The name that messages show, such as `NUMBER` or `"+"`.
    pub name: String,
    pub pattern: Pattern,
    pub outcome: Outcome,
    pub span: Span,
    /// A match counts only if the text after it passes all of these.
    pub lookaheads: Vec<Lookahead>,
    /// What matches it if no DFA can. The pattern then has only the texts that do not nest.
    pub nested: Option<NestedNfa>,
}

/// A `!x` or an `&x` at the end of a token or a skip.
#[derive(Clone, Debug, Eq, Hash, PartialEq)]
pub struct Lookahead {
    pub is_negated: bool,
    /// The texts of `x`, none of which is empty. For a lone `$`, it is the empty choice.
    pub pattern: Pattern,
    /// Whether `x` has `$`.
    pub matches_end: bool,
}

impl Definition {
    pub fn new(name: String, pattern: Pattern, outcome: Outcome, span: Span) -> Self {
        Self { name, pattern, outcome, span, lookaheads: Vec::new(), nested: None }
    }

    /// Whether it ends in `$`.
    pub(crate) fn needs_end(&self) -> bool {
        let only_end = Lookahead {
            is_negated: false,
            pattern: Pattern::Choice(Vec::new()),
            matches_end: true,
        };
        self.lookaheads.contains(&only_end)
    }

    /// Whether its pattern alone says what it matches.
    pub fn is_just_pattern(&self) -> bool {
        self.lookaheads.is_empty() && self.nested.is_none()
    }

    /// The kind of token that it gives, unless it is a skip.
    pub fn terminal(&self) -> Option<TokenKind> {
        match self.outcome {
            Outcome::Skip => None,
            Outcome::Token(kind)
            | Outcome::TokenBeforeLastByte(kind)
            | Outcome::FirstByte(kind) => Some(kind),
        }
    }
}

#[derive(Clone, Copy, Debug, Eq, Hash, Ord, PartialEq, PartialOrd)]
pub enum Outcome {
    Skip,
    Token(TokenKind),
    /// A token that ends one byte before the match does: that byte is only context.
    TokenBeforeLastByte(TokenKind),
    /// A token that is the first byte of the match: the rest is only context.
    FirstByte(TokenKind),
}
