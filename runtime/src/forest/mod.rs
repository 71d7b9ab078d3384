//! All the trees of a text, and how one of them is chosen. `sppf` explains how they are stored.

mod ambiguity;
mod choose;
mod count;
mod cycles;
mod enumerate;
mod ordered;
mod postorder;
mod sppf;

use alloc::vec;
use alloc::vec::Vec;
use core::fmt;
use core::iter::FusedIterator;

pub(crate) use choose::Chooser;
pub use count::Count;
pub(crate) use sppf::Reached;
pub use sppf::{Choice, Level, NodeId, Sppf};

use crate::error::Error;
use crate::lexer::Lexeme;
use crate::sink::{DepthLimit, Frame, Move, replay};
use crate::tables::Tables;
use crate::text::Span;
use crate::tree::{Tree, TreeBuilder};
use enumerate::Enumerator;

/// Every tree of a text, with their common parts shared. Its size is at most cubic in the length of
/// the text, however many trees there are.
#[derive(Clone)]
pub struct Forest<'i> {
    tables: Tables<'i>,
    text: &'i str,
    sppf: Sppf,
    root: NodeId,
    /// All tokens, and then the end of the input. The levels of the SPPF are indices into them.
    lexemes: Vec<Lexeme>,
}

/// A stretch of text that one rule matches in several ways.
#[derive(Clone, Copy, Debug, Eq, Hash, Ord, PartialEq, PartialOrd)]
#[non_exhaustive]
pub struct Ambiguity<'i> {
    /// Where the text is.
    pub span: Span,
    /// The name of the rule.
    pub rule: &'i str,
}

impl<'i> Forest<'i> {
    pub(crate) fn from_sppf(
        tables: Tables<'i>,
        text: &'i str,
        sppf: Sppf,
        root: NodeId,
        lexemes: Vec<Lexeme>,
    ) -> Self {
        Self { tables, text, sppf, root, lexemes }
    }

    /// The number of trees, found without listing them. A leaf is one token, so derivations that
    /// differ only inside leaves count once.
    pub fn count(&self) -> Count {
        count::count_trees(&self.tables.symbols, &self.sppf, self.root)
    }

    /// The tree that `parse` picks.
    pub fn tree(&self) -> Result<Tree<'i>, Error> {
        self.build(&self.chosen_moves())
    }

    /// The trees, one at a time, beginning with the one that `parse` picks. Trees in which a rule
    /// stands below itself over the same text are left out, so the list ends even if the count is
    /// infinite.
    pub fn trees(&self) -> Trees<'_, 'i> {
        Trees { forest: self, chosen: None, others: Enumerator::new() }
    }

    /// The places where the trees differ, in the order of the text. Each is a rule that has a
    /// choice of alternatives, or of how to divide its text among its items. There are none if the
    /// text has one tree.
    #[inline] // Its sort is large, so it is compiled only where it is used.
    pub fn ambiguities(&self) -> Vec<Ambiguity<'i>> {
        let symbols = &self.tables.symbols;
        let mut ambiguities = Vec::new();
        for node in ambiguity::ambiguous_rules(symbols, &self.sppf, self.root) {
            let rule = symbols.rule_name(self.sppf.first_choice(node).production());
            ambiguities.push(Ambiguity { span: self.span(node), rule });
        }
        ambiguities.sort_unstable();
        ambiguities.dedup();
        ambiguities
    }

    fn span(&self, node: NodeId) -> Span {
        let (start, end) = self.sppf.stretch(node);
        let last = self.lexemes[..end as usize].last();
        Span::new(self.lexemes[start as usize].start, last.map_or(0, |last| last.end))
    }

    fn chosen_moves(&self) -> Vec<Move> {
        let mut moves = Vec::new();
        Chooser::default().choose_each(&self.tables, &self.sppf, [self.root], &mut moves);
        moves
    }

    fn build(&self, moves: &[Move]) -> Result<Tree<'i>, Error> {
        let Self { tables, text, lexemes, .. } = self;
        let mut builder = TreeBuilder::new(&tables.symbols, text)?;
        let mut stack = vec![Frame::stateless(0)];
        let outcome = match tables.limits.depth {
            None => replay(&tables.lr, moves, lexemes, 0, &mut stack, &mut builder),
            Some(limit) => {
                let mut sink = DepthLimit::new(&mut builder, &tables.symbols, text, limit);
                replay(&tables.lr, moves, lexemes, 0, &mut stack, &mut sink)
            }
        };
        match outcome {
            Ok(()) => builder.finish(&tables.symbols, text),
            Err(failure) => {
                Err(failure.into_unlocated_error().expect("a replay finds no syntax error"))
            }
        }
    }
}

impl fmt::Debug for Forest<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Forest").field("tokens", &(self.lexemes.len() - 1)).finish_non_exhaustive()
    }
}

/// The trees of a [`Forest`]. An item is an error only if its tree is too large or too deep.
#[derive(Clone, Debug)]
pub struct Trees<'f, 'i> {
    forest: &'f Forest<'i>,
    /// The moves of the first tree, once it has been returned.
    chosen: Option<Vec<Move>>,
    others: Enumerator,
}

impl<'i> Iterator for Trees<'_, 'i> {
    type Item = Result<Tree<'i>, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        let forest = self.forest;
        let Some(chosen) = &self.chosen else {
            let chosen = self.chosen.insert(forest.chosen_moves());
            return Some(forest.build(chosen));
        };
        loop {
            let moves = self.others.next_tree(&forest.tables, &forest.sppf, forest.root)?;
            if !enumerate::are_same_tree(&forest.tables.symbols, &moves, chosen) {
                return Some(forest.build(&moves));
            }
        }
    }
}

impl FusedIterator for Trees<'_, '_> {}
