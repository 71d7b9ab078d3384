//! Questions about the beginning of a text.

use alloc::vec::Vec;

use super::{Machine, token_list};
use crate::error::Error;
use crate::lexer::Lexeme;
use crate::recovery;
use crate::sink::{Failure, Sink};
use crate::tables::{Start, TokenKind};
use crate::tree::{Tree, TreeBuilder};

impl<'a> Machine<'a> {
    /// Reports the longest valid prefix of a text to a sink, and returns where its last token ends.
    /// The events are those of a parse of the text up to there.
    pub fn run_prefix(
        &self,
        start: Start,
        text: &str,
        sink: &mut impl Sink,
    ) -> Result<usize, Error> {
        let (prefix, lexemes) = self.prefix(start, text)?;
        token_list::parse(&self.tables, &self.lexer, start, text, &lexemes, sink)?;
        Ok(prefix.len())
    }

    /// The tree of the longest valid prefix of a text, and where its last token ends.
    pub fn tree_of_prefix(&self, start: Start, text: &'a str) -> Result<(Tree<'a>, usize), Error> {
        let (prefix, lexemes) = self.prefix(start, text)?;
        let mut builder = TreeBuilder::new(&self.tables.symbols, prefix)?;
        token_list::parse(&self.tables, &self.lexer, start, prefix, &lexemes, &mut builder)?;
        Ok((builder.finish(&self.tables.symbols, prefix)?, prefix.len()))
    }

    /// The kinds of token that can come after those that end at or before an offset.
    pub fn expected_at(&self, start: Start, text: &str, offset: usize) -> Vec<TokenKind> {
        let expected = recovery::expected_at(&self.tables, &self.lexer, start, text, offset);
        self.tables.symbols.as_seen(&expected)
    }

    /// What errors and nodes call a kind of token.
    pub fn token_name(&self, kind: TokenKind) -> Option<&'a str> {
        self.tables.symbols.get_name(kind.0)
    }

    /// The longest valid prefix, and its tokens with the end of the input after them.
    fn prefix<'t>(&self, start: Start, text: &'t str) -> Result<(&'t str, Vec<Lexeme>), Error> {
        let mut lexemes = recovery::longest_prefix(&self.tables, &self.lexer, start, text)?
            .ok_or_else(|| self.error(start, text, Failure::SYNTAX))?;
        let end = lexemes.last().map_or(0, |last| last.end);
        lexemes.push(Lexeme::empty(TokenKind::END, end));
        Ok((&text[..end], lexemes))
    }
}
