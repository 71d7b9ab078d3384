//! Parsing the tokens of the user's own lexer.

use alloc::vec;
use alloc::vec::Vec;

use super::{Machine, token_list};
use crate::error::{Error, ErrorKind};
use crate::own_tokens::{Carried, Extent, OwnToken, TokenList};
use crate::recovery::{self, Evaluated, Recovered, Repaired, ValueStacks};
use crate::sink::{Failure, Sink};
use crate::tables::{Start, TokenKind};
use crate::text::Span;
use crate::tree::{Tree, TreeBuilder};

impl<'a> Machine<'a> {
    /// Lists the tokens, and the values of those that carry one.
    pub fn list_tokens<V>(
        &self,
        text: &str,
        tokens: impl IntoIterator<Item: OwnToken<V>>,
        extent: Extent,
        needs_value: impl Fn(TokenKind) -> bool,
    ) -> Result<(TokenList, Carried<V>), Error> {
        TokenList::new(&self.tables, text, tokens, extent, needs_value)
    }

    /// Reports listed tokens to a sink.
    pub fn run_list(
        &self,
        start: Start,
        text: &str,
        list: TokenList,
        sink: &mut impl Sink,
    ) -> Result<(), Error> {
        let TokenList { lexemes, mut errors } = list;
        token_list::parse(&self.tables, &self.lexer, start, text, &lexemes, sink).map_err(|error| {
            // The list ends with the lexer's error, if it has one.
            let is_last = lexemes.iter().rev().nth(1).is_some_and(|it| it.span() == error.span());
            Error::sort_and_locate(&mut errors, text);
            errors
                .pop()
                .filter(|_| is_last && error.kind() == ErrorKind::InvalidToken)
                .unwrap_or(error)
        })
    }

    /// The error of an action that failed after all tokens had been read.
    pub fn late_error(&self, start: Start, text: &str, failure: Failure) -> Error {
        failure.into_error(text).unwrap_or_else(|| self.error(start, text, Failure::SYNTAX))
    }

    /// Parses tokens that have neither values nor errors.
    pub fn run_tokens(
        &self,
        start: Start,
        text: &str,
        tokens: impl IntoIterator<Item = (TokenKind, Span)>,
        sink: &mut impl Sink,
    ) -> Result<(), Error> {
        let (list, _) = self.list_tokens::<()>(text, tokens, Extent::FirstError, |_| false)?;
        self.run_list(start, text, list, sink)
    }

    /// The tree of tokens that have neither values nor errors.
    pub fn tree_of_tokens(
        &self,
        start: Start,
        text: &'a str,
        tokens: impl IntoIterator<Item = (TokenKind, Span)>,
    ) -> Result<Tree<'a>, Error> {
        self.tree_of_own_tokens::<()>(start, text, tokens)
    }

    /// The tree of tokens in any form.
    pub fn tree_of_own_tokens<V>(
        &self,
        start: Start,
        text: &'a str,
        tokens: impl IntoIterator<Item: OwnToken<V>>,
    ) -> Result<Tree<'a>, Error> {
        let mut builder = TreeBuilder::new(&self.tables.symbols, text)?;
        let (list, _) = self.list_tokens(text, tokens, Extent::FirstError, |_| false)?;
        self.run_list(start, text, list, &mut builder)?;
        builder.finish(&self.tables.symbols, text)
    }

    /// A tree of any tokens, and all their errors.
    pub fn recover_own_tokens<V>(
        &self,
        start: Start,
        text: &'a str,
        tokens: impl IntoIterator<Item: OwnToken<V>>,
    ) -> Recovered<Tree<'a>> {
        match self.list_tokens(text, tokens, Extent::Whole, |_| false) {
            Ok((list, _)) => {
                let (repaired, errors) = self.repair_list(start, text, list);
                self.recovered(start, text, repaired, errors)
            }
            Err(error) => Recovered { tree: None, errors: vec![error] },
        }
    }

    /// Runs the actions of any tokens, each at most once.
    pub fn evaluate_list<'i>(
        &self,
        start: Start,
        text: &'i str,
        list: Result<TokenList, Error>,
        stacks: &mut dyn ValueStacks<'i>,
    ) -> Evaluated<()> {
        match list {
            Ok(list) => {
                let (repaired, errors) = self.repair_list(start, text, list);
                self.evaluate_repaired(start, text, repaired, stacks, errors)
            }
            Err(error) => Evaluated::failed(vec![error]),
        }
    }

    /// Each error of the lexer is reported, even within a stretch that recovery skips.
    fn repair_list(
        &self,
        start: Start,
        text: &str,
        list: TokenList,
    ) -> (Option<Repaired>, Vec<Error>) {
        let TokenList { lexemes, errors: mut of_lexer } = list;
        let mut errors = Vec::new();
        let repaired =
            recovery::repair_list(&self.tables, &self.lexer, start, text, &lexemes, &mut errors);
        if !of_lexer.is_empty() {
            errors.retain(|error| error.kind() != ErrorKind::InvalidToken);
            errors.append(&mut of_lexer);
            Error::sort_and_locate(&mut errors, text);
        }
        (repaired, errors)
    }
}
