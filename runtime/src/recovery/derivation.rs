//! Recording the derivation of a text that may have been repaired, for actions to run on afterwards.

use alloc::vec::Vec;

use super::repair::{MadeUp, Repaired};
use crate::sink::{Failure, Gap, Mark, Sink};
use crate::tables::{Production, Shape, Symbols, TokenKind};
use crate::text::Span;

/// A derivation in postorder. A leaf is one token in it, so that no action runs inside a leaf.
#[derive(Debug)]
pub struct Recording<'a> {
    symbols: &'a Symbols<'a>,
    pub(super) steps: Vec<Step>,
    /// The symbols on the parser's stack: the first step of each, and where its tokens come from.
    stack: Vec<(usize, Source)>,
    made_up: MadeUp<'a>,
    skipped: &'a [Span],
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Step {
    pub(super) symbol: Parsed,
    pub(super) span: Span,
    pub(super) source: Source,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Parsed {
    Token(TokenKind),
    Rule(Production),
}

/// Where the tokens of a symbol come from.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub(super) enum Source {
    NoTokens,
    Text,
    MadeUp,
    Both,
}

impl Source {
    fn and(self, other: Self) -> Self {
        match (self, other) {
            (Self::NoTokens, only) | (only, Self::NoTokens) => only,
            _ if self == other => self,
            _ => Self::Both,
        }
    }
}

impl<'a> Recording<'a> {
    pub(crate) fn new(symbols: &'a Symbols<'a>, repaired: Option<&'a Repaired>) -> Self {
        Self {
            symbols,
            steps: Vec::new(),
            stack: Vec::new(),

            made_up: MadeUp::new(repaired.map_or(&[], |repaired| &repaired.made_up)),
            skipped: repaired.map_or(&[], |repaired| &repaired.skipped),
        }
    }

    pub(super) fn len(&self, production: Production) -> usize {
        self.symbols.len(production)
    }

    fn has_skipped_within(&self, span: Span) -> bool {
        let before = self.skipped.partition_point(|skipped| skipped.start < span.start);
        self.skipped.get(before).is_some_and(|skipped| skipped.start < span.end)
    }
}

impl Sink for Recording<'_> {
    fn mark(&self, next_start: usize) -> Mark {
        next_start
    }

    fn token(&mut self, kind: TokenKind, start: usize, end: usize) {
        let source = if self.made_up.is_next() { Source::MadeUp } else { Source::Text };
        self.stack.push((self.steps.len(), source));
        self.steps.push(Step { symbol: Parsed::Token(kind), span: Span::new(start, end), source });
    }

    fn reduce(&mut self, production: Production, mark: Mark, gap: Gap) -> Result<(), Failure> {
        let first_child = self.stack.len() - self.len(production);
        let first_step = self.stack.get(first_child).map_or(self.steps.len(), |child| child.0);
        let sources = self.stack.drain(first_child..).map(|(_, source)| source);
        let mut source = sources.fold(Source::NoTokens, Source::and);
        // It keeps an end that lies before the start, from which an empty rule finds its place.
        let mut span = Span { start: mark, end: gap.last_end };
        let mut symbol = Parsed::Rule(production);
        if self.symbols.shape(production) == Shape::Leaf {
            self.steps.truncate(first_step);
            span.start = span.start.min(span.end);
            symbol = Parsed::Token(self.symbols.leaf_kind(production));
            if self.has_skipped_within(span) {
                source = Source::Both;
            }
        }
        self.stack.push((first_step, source));
        self.steps.push(Step { symbol, span, source });
        Ok(())
    }
}
