//! Building the tree of a repaired text.

use super::repair::{MadeUp, Repaired};
use crate::error::Error;
use crate::sink::{Failure, Gap, Mark, Sink};
use crate::tables::{Production, Shape, Symbols, TokenKind};
use crate::text::Span;
use crate::tree::{Tree, TreeBuilder};

/// A tree builder that shows the repairs. A made-up token becomes a missing one, and each skipped
/// span becomes an error node just before the next token.
pub(crate) struct RepairedTreeBuilder<'a, 'i> {
    symbols: Symbols<'i>,
    builder: TreeBuilder<'i>,
    /// The skipped spans that are not in the tree yet.
    skipped: &'a [Span],
    made_up: MadeUp<'a>,
}

impl<'a, 'i> RepairedTreeBuilder<'a, 'i> {
    pub(crate) fn new(
        symbols: Symbols<'i>,
        text: &str,
        repaired: &'a Repaired,
    ) -> Result<Self, Error> {
        let builder = TreeBuilder::new(&symbols, text)?;
        Ok(Self {
            symbols,
            builder,
            skipped: &repaired.skipped,
            made_up: MadeUp::new(&repaired.made_up),
        })
    }

    pub(crate) fn finish(mut self, text: &'i str) -> Result<Tree<'i>, Error> {
        for &span in self.skipped {
            self.builder.error_at_end(span);
        }
        self.builder.finish(&self.symbols, text)
    }
}

impl Sink for RepairedTreeBuilder<'_, '_> {
    fn mark(&self, next_start: usize) -> Mark {
        self.builder.mark(next_start)
    }

    fn token(&mut self, kind: TokenKind, start: usize, end: usize) {
        while let [span, rest @ ..] = self.skipped
            && span.end <= start
        {
            self.builder.error(*span);
            self.skipped = rest;
        }
        if self.made_up.is_next() {
            self.builder.missing(kind, start);
        } else {
            self.builder.token(kind, start, end);
        }
    }

    fn reduce(&mut self, production: Production, mark: Mark, mut gap: Gap) -> Result<(), Failure> {
        // An empty node sits where the next leaf starts, and that leaf may be an error node.
        if let Some(span) = self.skipped.first() {
            gap.next_start = gap.next_start.min(span.start);
        }
        if self.symbols.shape(production) == Shape::Leaf {
            self.builder.repaired_leaf(self.symbols.leaf_kind(production), mark, gap);
            return Ok(());
        }
        self.builder.reduce(production, mark, gap)
    }
}
