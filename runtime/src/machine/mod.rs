//! The entry points that generated modules and the command share.

mod by_automaton;
mod dispatch;
mod own_tokens;
mod partial;
mod skipping;
mod token_list;
mod values;

use alloc::vec;
use alloc::vec::Vec;

pub use by_automaton::Automaton;
pub use skipping::{Skipping, StaticSkipping};

use crate::error::{Error, ErrorKind};
use crate::forest::Forest;
use crate::glr::{self, Recognizer};
use crate::lexer::{
    Context, ContextScanner, Lexer, LexerTables, Lexing, Scanner, Steering, Tokens,
};
use crate::ll::{self, Entry};
use crate::lr;
use crate::lr::rewritten::Derivation;
use crate::recovery::{self, Reader, Recovered, Repaired, RepairedTreeBuilder};
use crate::sink::{DepthLimit, Failure, Gap, Sink};
use crate::steered::{Parts, Shadow, Steered};
use crate::tables::{
    Descriptions, Limits, LlTables, LrTables, Order, Orders, ParserState, Preference, Rewritten,
    Start, State, Symbols, Tables,
};
use crate::tree::{Tree, TreeBuilder};

/// One parser: its tables and its lexer, with a method for each thing that can be done with them.
#[derive(Clone, Copy, Debug)]
pub struct Machine<'a> {
    pub(crate) tables: Tables<'a>,
    lexer: Lexer<'a>,
}

impl<'a> Machine<'a> {
    /// A machine that parses bottom-up.
    pub const fn new(symbols: Symbols<'a>, lexer: LexerTables<'a>, lr: LrTables<'a>) -> Self {
        Self {
            tables: Tables {
                symbols,
                lr,
                ll: None,
                rewritten: None,
                descriptions: Descriptions::NONE,
                limits: Limits::DEFAULT,
                preference: Preference::Longest,
                orders: Orders(&[]),
            },
            lexer: Lexer {
                first_mode: lexer,
                context: &Context::NONE,
                steering: None,
                is_exact: false,
            },
        }
    }

    /// Makes it parse top-down.
    pub const fn with_ll(mut self, ll: LlTables<'a>) -> Self {
        self.tables.ll = Some(ll);
        self
    }

    /// Makes it parse a rewritten grammar, bottom-up.
    pub const fn with_rewritten(mut self, rewritten: Rewritten<'a>) -> Self {
        self.tables.rewritten = Some(rewritten);
        self
    }

    /// Gives its lexer modes and functions.
    pub const fn with_context(mut self, context: &'a dyn Lexing) -> Self {
        self.lexer.context = context;
        self
    }

    /// Gives it a lexer that longest match alone cannot run.
    pub const fn with_steering(mut self, steering: Steering<'a>) -> Self {
        self.lexer.steering = Some(steering);
        self
    }

    /// Makes it choose the tree that a backtracking parser finds first.
    #[doc(hidden)]
    pub const fn with_ordered_choice(mut self) -> Self {
        self.tables.preference = Preference::Ordered;
        self
    }

    /// Tells it of the productions whose order is not just their place.
    #[doc(hidden)]
    pub const fn with_orders(mut self, orders: &'a [(u32, Order)]) -> Self {
        self.tables.orders = Orders(orders);
        self
    }

    /// Makes its messages name rules.
    pub const fn with_descriptions(mut self, descriptions: Descriptions<'a>) -> Self {
        self.tables.descriptions = descriptions;
        self
    }

    /// Says that its grammar is exact.
    pub const fn with_exact_lexer(mut self) -> Self {
        self.lexer.is_exact = true;
        self
    }

    /// Changes its limits.
    pub const fn with_limits(mut self, limits: Limits) -> Self {
        self.tables.limits = limits;
        self
    }

    /// A scanner for one text, which runs the lexer from its tables.
    pub fn scanner(&self) -> ContextScanner<'a> {
        self.lexer.scanner(Start(0))
    }

    /// A scanner for one input, if the machine has steering and its lexer's mode never changes.
    #[inline]
    pub fn steered<D>(&self, start: Start, dfas: D) -> Steered<'_, D> {
        Steered::new(self.steered_parts(start), dfas)
    }

    /// A scanner for one input that needs no parser's state, if the machine has steering.
    pub fn shadow(&self, start: Start) -> Shadow<'_> {
        Shadow::new(self.steered_parts(start))
    }

    #[inline]
    fn steered_parts(&self, start: Start) -> Parts<'_> {
        let steering = self.lexer.steering.as_ref().expect("the generator gave it steering");
        Parts { tables: &self.tables, lexer: &self.lexer, steering, start }
    }

    /// What the scanner is told in a state of the LR tables.
    #[inline]
    pub fn parser_state(&self, state: State) -> ParserState {
        self.tables.lr.parser_state(state)
    }

    /// Wraps a sink, so that it fails at the machine's limit on depth.
    #[inline]
    pub fn limit_depth<'s>(&'s self, sink: &'s mut impl Sink, text: &'s str) -> impl Sink {
        DepthLimit::new(
            sink,
            &self.tables.symbols,
            text,
            self.tables.limits.depth.unwrap_or(usize::MAX),
        )
    }

    /// The tokens of a text.
    #[inline]
    pub fn tokens<S>(&'a self, scanner: S, text: &'a str) -> Tokens<'a, S> {
        Tokens::new(&self.tables.symbols, scanner, text)
    }

    /// Parses a text with whichever engine the machine has, within its limit on depth.
    pub fn run(
        &self,
        start: Start,
        scanner: impl Scanner,
        text: &str,
        sink: &mut impl Sink,
    ) -> Result<(), Failure> {
        dispatch::parse(&self.tables, start, scanner, text, sink)
    }

    /// Parses a text from the LL tables.
    pub fn run_ll(
        &self,
        start: Start,
        scanner: impl Scanner,
        text: &str,
        sink: &mut impl Sink,
    ) -> Result<(), Failure> {
        ll::parse(&self.tables, start, scanner, text, sink)
    }

    /// Parses one rule from the LL tables, for a parser in code whose call stack has grown deep.
    pub fn run_rule(
        &self,
        entry: Entry<'_>,
        scanner: impl Scanner,
        text: &str,
        sink: &mut impl Sink,
    ) -> Result<Gap, Failure> {
        ll::parse_rule(&self.tables, entry, scanner, text, sink)
    }

    /// Parses a text from the LR tables.
    pub fn run_lr(
        &self,
        start: Start,
        scanner: impl Scanner,
        text: &str,
        sink: &mut impl Sink,
    ) -> Result<(), Failure> {
        lr::parse(&self.tables, start, scanner, text, sink)
    }

    /// Parses a text from the tables of the rewritten grammar.
    pub fn run_rewritten<K: Sink>(
        &self,
        start: Start,
        scanner: impl Scanner,
        text: &str,
        sink: &mut K,
    ) -> Result<(), Failure> {
        lr::rewritten::parse(&self.tables, start, scanner, text, sink)
    }

    /// Reports a derivation in the rewritten grammar as one in the grammar as written.
    pub fn translate(
        &self,
        derivation: Derivation,
        text: &str,
        sink: &mut impl Sink,
    ) -> Result<(), Failure> {
        lr::rewritten::report(&self.tables, derivation, text, sink)
    }

    /// The tree of the events that `parse` reports to the builder it is given.
    #[inline]
    pub fn tree(
        &self,
        start: Start,
        text: &'a str,
        parse: impl FnOnce(TreeBuilder<'a>) -> Result<TreeBuilder<'a>, Failure>,
    ) -> Result<Tree<'a>, Error> {
        match parse(TreeBuilder::new(&self.tables.symbols, text)?) {
            Ok(builder) => builder.finish(&self.tables.symbols, text),
            Err(failure) => Err(self.error(start, text, failure)),
        }
    }

    /// Every tree of a text.
    pub fn forest(
        &self,
        start: Start,
        scanner: impl Scanner,
        text: &'a str,
    ) -> Result<Forest<'a>, Error> {
        glr::parse_all(&self.tables, start, scanner, text)
            .map_err(|failure| self.error(start, text, failure))
    }

    /// The full error for a parse that failed.
    #[cold]
    pub fn error(&self, start: Start, text: &str, failure: Failure) -> Error {
        let failed_action = match failure.into_error(text) {
            Some(error) if error.kind() != ErrorKind::Action => return error,
            other => other,
        };
        let mut reader = Reader::new(&self.tables, &self.lexer, start);
        let mut at = 0;
        let mut next_token = |parser: &mut Recognizer<'_>| {
            let lexeme = reader.next_token(text, at, &mut |kind| parser.could_take(kind));
            at = lexeme.end;
            lexeme
        };
        recovery::explain(&self.tables, &self.lexer, start, text, &mut next_token, failed_action)
    }

    /// A tree and all errors, given the result of an ordinary parse of the text.
    #[inline]
    pub fn recover(
        &self,
        start: Start,
        text: &'a str,
        parsed: Result<Tree<'a>, Error>,
    ) -> Recovered<Tree<'a>> {
        match parsed {
            Ok(tree) => Recovered { tree: Some(tree), errors: Vec::new() },
            Err(error) if error.kind() == ErrorKind::Limit => {
                Recovered { tree: None, errors: vec![error] }
            }
            Err(_) => self.repair_and_parse(start, text),
        }
    }

    #[cold]
    fn repair_and_parse(&self, start: Start, text: &'a str) -> Recovered<Tree<'a>> {
        let mut errors = Vec::new();
        let repaired = recovery::repair(&self.tables, &self.lexer, start, text, &mut errors);
        self.recovered(start, text, repaired, errors)
    }

    fn recovered(
        &self,
        start: Start,
        text: &'a str,
        repaired: Option<Repaired>,
        mut errors: Vec<Error>,
    ) -> Recovered<Tree<'a>> {
        let mut tree = None;
        if let Some(repaired) = repaired {
            match self.tree_of_repaired(start, text, &repaired) {
                Ok(built) => tree = Some(built),
                Err(limit) => errors.push(limit),
            }
        }
        Recovered { tree, errors }
    }

    fn tree_of_repaired(
        &self,
        start: Start,
        text: &'a str,
        repaired: &Repaired,
    ) -> Result<Tree<'a>, Error> {
        let mut builder = RepairedTreeBuilder::new(self.tables.symbols, text, repaired)?;
        token_list::parse(&self.tables, &self.lexer, start, text, &repaired.lexemes, &mut builder)?;
        builder.finish(text)
    }
}
