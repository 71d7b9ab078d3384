//! A whole parser as data, and the entry points that generated modules and the command share.

use crate::driver::{self, Derivation, Entry, LlTables, LrTables, Rewritten, State};
use crate::lexer::{Context, ContextScanner, Lexeme, LexerTables, Lexing, Scanner};
use crate::limits::{Limits, Shallow};
use crate::sink::{Failure, Sink};
use crate::symbols::Symbols;
use crate::token::Tokens;
use crate::tree::TreeBuilder;
use crate::{Error, ErrorKind, Forest, Recovered, Span, TokenKind, Tree};

/// Which of a grammar's start rules to parse, from 0.
#[derive(Clone, Copy, Debug)]
pub struct Start(pub u32);

/// The tables of one parser.
#[derive(Clone, Copy, Debug)]
pub struct Machine<'a> {
    pub(crate) symbols: Symbols<'a>,
    pub(crate) lexer: LexerTables<'a>,
    pub(crate) lr: LrTables<'a>,
    ll: Option<LlTables<'a>>,
    rewritten: Option<Rewritten<'a>>,
    context: &'a dyn Lexing,
    pub(crate) limits: Limits,
}

impl<'a> Machine<'a> {
    /// A machine that parses bottom-up.
    pub const fn new(symbols: Symbols<'a>, lexer: LexerTables<'a>, lr: LrTables<'a>) -> Self {
        Self {
            symbols,
            lexer,
            lr,
            ll: None,
            rewritten: None,
            context: &Context::NONE,
            limits: Limits::DEFAULT,
        }
    }

    /// Makes it parse top-down.
    pub const fn with_ll(mut self, ll: LlTables<'a>) -> Self {
        self.ll = Some(ll);
        self
    }

    /// Makes it parse a rewritten grammar, bottom-up.
    pub const fn with_rewritten(mut self, rewritten: Rewritten<'a>) -> Self {
        self.rewritten = Some(rewritten);
        self
    }

    /// Gives its lexer modes and functions.
    pub const fn with_context(mut self, context: &'a dyn Lexing) -> Self {
        self.context = context;
        self
    }

    /// Changes its limits.
    pub const fn with_limits(mut self, limits: Limits) -> Self {
        self.limits = limits;
        self
    }

    /// Its lexer, run from tables.
    pub fn scanner(&self) -> ContextScanner<'a> {
        self.context.scanner(self.lexer)
    }

    /// Where the token that invalid text begins cannot go on. With modes, that is known only of
    /// what is never closed.
    pub(crate) fn breaks_off(&self, text: &str, found: Lexeme) -> Option<usize> {
        if found.kind != TokenKind::INVALID {
            None
        } else if self.scanner().is_plain() {
            self.lexer.breaks_off(text, found.start)
        } else {
            text[found.start..found.end].chars().nth(1).map(|_| found.end)
        }
    }

    /// A tree and all errors, given what `parse` made of the text.
    #[inline]
    pub fn recover(
        &self,
        start: Start,
        text: &'a str,
        parsed: Result<Tree<'a>, Error>,
    ) -> Recovered<Tree<'a>> {
        match parsed {
            Ok(tree) => Recovered { tree: Some(tree), errors: alloc::vec::Vec::new() },
            Err(error) if error.kind() == ErrorKind::Limit => {
                Recovered { tree: None, errors: alloc::vec![error] }
            }
            Err(_) => crate::recover::recover(self, start, text),
        }
    }

    /// Parses the user's own tokens.
    pub fn run_tokens(
        &self,
        start: Start,
        text: &str,
        tokens: impl IntoIterator<Item = (TokenKind, Span)>,
        sink: &mut impl Sink,
    ) -> Result<(), Error> {
        crate::listed::run(self, start, text, &crate::listed::checked(self, text, tokens)?, sink)
    }

    /// The tree of the user's own tokens.
    pub fn tree_of_tokens(
        &self,
        start: Start,
        text: &'a str,
        tokens: impl IntoIterator<Item = (TokenKind, Span)>,
    ) -> Result<Tree<'a>, Error> {
        let mut builder = TreeBuilder::new(self.symbols, text)?;
        self.run_tokens(start, text, tokens, &mut builder)?;
        builder.finish(text)
    }

    /// The tokens of a text.
    #[inline]
    pub fn tokens<S>(&'a self, scanner: S, text: &'a str) -> Tokens<'a, S> {
        Tokens::new(&self.symbols, scanner, text)
    }

    /// Parses a text from the tables.
    pub fn run(
        &self,
        start: Start,
        scanner: impl Scanner,
        text: &str,
        sink: &mut impl Sink,
    ) -> Result<(), Failure> {
        let Some(limit) = self.limits.depth else {
            return self.run_at_any_depth(start, scanner, text, sink);
        };
        let mut sink = Shallow::new(sink, &self.symbols, text, limit);
        self.run_at_any_depth(start, scanner, text, &mut sink)
    }

    fn run_at_any_depth(
        &self,
        start: Start,
        scanner: impl Scanner,
        text: &str,
        sink: &mut impl Sink,
    ) -> Result<(), Failure> {
        if self.ll.is_some() {
            self.run_ll(start, scanner, text, sink)
        } else if self.rewritten.is_some() {
            self.run_rewritten(start, scanner, text, sink)
        } else {
            self.run_lr(start, scanner, text, sink)
        }
    }

    /// Parses a text from the LR tables.
    pub fn run_lr(
        &self,
        start: Start,
        scanner: impl Scanner,
        text: &str,
        sink: &mut impl Sink,
    ) -> Result<(), Failure> {
        driver::lr::run(self, State(start.0), scanner, text, sink)
    }

    /// Parses a text from the tables of the rewritten grammar.
    pub fn run_rewritten<K: Sink>(
        &self,
        start: Start,
        scanner: impl Scanner,
        text: &str,
        sink: &mut K,
    ) -> Result<(), Failure> {
        let machine = Self { lr: self.rewritten.ok_or(Failure::SYNTAX)?.lr, ..*self };
        if !K::LISTENS {
            return machine.run_lr(start, scanner, text, sink);
        }
        let mut derivation = Derivation::default();
        machine.run_lr(start, scanner, text, &mut derivation)?;
        self.translate(derivation, text, sink)
    }

    /// Reports a derivation in the rewritten grammar as one in the grammar as written.
    pub fn translate(
        &self,
        derivation: Derivation,
        text: &str,
        sink: &mut impl Sink,
    ) -> Result<(), Failure> {
        self.rewritten.ok_or(Failure::SYNTAX)?.report(self, derivation, text, sink)
    }

    /// Every tree of a text.
    pub fn forest(
        &self,
        start: Start,
        scanner: impl Scanner,
        text: &'a str,
    ) -> Result<Forest<'a>, Error> {
        crate::general::forest(self, State(start.0), scanner, text)
            .map_err(|failure| self.error(start, text, failure))
    }

    /// Parses a text from the LL tables.
    pub fn run_ll(
        &self,
        start: Start,
        scanner: impl Scanner,
        text: &str,
        sink: &mut impl Sink,
    ) -> Result<(), Failure> {
        let entry = Entry { row: start.0, marks: &[], last_end: 0 };
        let end = self.run_rule(entry, scanner, text, sink)?;
        if end.next_start == text.len() { Ok(()) } else { Err(Failure::SYNTAX) }
    }

    /// Parses one rule from the LL tables, for a parser in code whose call stack has grown deep.
    pub fn run_rule(
        &self,
        entry: Entry<'_>,
        scanner: impl Scanner,
        text: &str,
        sink: &mut impl Sink,
    ) -> Result<crate::sink::Gap, Failure> {
        self.ll.as_ref().ok_or(Failure::SYNTAX)?.run(&self.symbols, entry, scanner, text, sink)
    }

    /// The tree of the events that `parse` reports.
    #[inline]
    pub fn tree(
        &self,
        start: Start,
        text: &'a str,
        parse: impl FnOnce(TreeBuilder<'a>) -> Result<TreeBuilder<'a>, Failure>,
    ) -> Result<Tree<'a>, Error> {
        match parse(TreeBuilder::new(self.symbols, text)?) {
            Ok(builder) => builder.finish(text),
            Err(failure) => Err(self.error(start, text, failure)),
        }
    }

    /// The full error for a parse that failed.
    #[cold]
    pub fn error(&self, start: Start, text: &str, failure: Failure) -> Error {
        let failed_action = match failure.0 {
            Some(error) if error.kind() != ErrorKind::Action => return error,
            other => other,
        };
        let (mut scanner, mut at) = (self.scanner(), 0);
        let mut next = || {
            let lexeme = scanner.scan(text, at);
            at = lexeme.end;
            lexeme
        };
        crate::explain::explain(self, State(start.0), text, &mut next, failed_action)
    }
}
