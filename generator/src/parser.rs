//! A compiled grammar: it parses at once, from tables, or becomes Rust source.

use crate::error::Error;
use crate::grammar::Grammar;
use crate::report::Report;

use naur_compiler::Compiled;
use naur_compiler::diagnostic::{Errors, apply_level};
use naur_compiler::options::{Engine, Style};
use naur_runtime::v1::{self, Discard, Sink, Start, Tokens};
use naur_runtime::{Forest, Recovered, Token, TokenKind, Tree, v2};

/// A grammar with its lexer and its machine.
#[derive(Clone, Debug)]
pub struct Parser {
    pub(crate) grammar: Grammar,
    pub(crate) compiled: Compiled,
}

impl Grammar {
    /// Builds the cheapest parser that the grammar and the options allow.
    pub fn compile(&self) -> Result<Parser, Error> {
        Parser::new(self, Compiled::new(&self.resolved, &self.options, true))
    }

    /// Like [`Grammar::compile`], but a token with no definition is only a warning, and matches
    /// nothing.
    #[doc(hidden)]
    pub fn compile_without_tokens(&self) -> Result<Parser, Error> {
        Parser::new(self, Compiled::new(&self.resolved, &self.options, false))
    }
}

impl Parser {
    fn new(grammar: &Grammar, compiled: Result<Compiled, Errors>) -> Result<Self, Error> {
        let mut compiled = compiled.map_err(|errors| grammar.error(errors))?;
        compiled.warnings = apply_level(grammar.options.warnings, compiled.warnings)
            .map_err(|errors| grammar.error(errors))?;
        Ok(Self { compiled, grammar: grammar.clone() })
    }

    /// The engine that [`Parser::validate`] runs.
    pub fn engine(&self) -> Engine {
        self.compiled.engine()
    }

    /// The engine that builds trees and values. It differs from [`Parser::engine`] only where that
    /// is a DFA.
    pub fn tree_engine(&self) -> Engine {
        self.compiled.machine.engine
    }

    /// The most tokens that the parser looks ahead.
    pub fn lookahead(&self) -> usize {
        self.compiled.machine.k
    }

    /// The steps by which the grammar was rewritten to fit its engine, such as `left factoring`.
    pub fn rewrites(&self) -> Vec<&'static str> {
        self.compiled.machine.rewrites().iter().map(|rewrite| rewrite.name()).collect()
    }

    /// How the LL or LR parser is written as Rust: `Code` or `Tables`.
    ///
    /// Where an automaton parses an exact grammar, this is `Tables`, though the automaton itself may be code.
    pub fn style(&self) -> Style {
        naur_emitter::style(&self.compiled, &self.grammar.options)
    }

    /// Explains why this engine was chosen.
    pub fn reason(&self) -> String {
        self.compiled.reason()
    }

    /// Checks a text, building nothing.
    pub fn validate(&self, text: &str) -> Result<(), naur_runtime::Error> {
        let tables = self.tables();
        let outcome = match self.compiled.machine.validators.first() {
            Some(validator) if validator.accepts(self.scanner(&tables), text) => Ok(()),
            Some(_) => Err(v1::Failure::SYNTAX),
            None => match &self.compiled.machine.automata.checker {
                Some(checker) => tables.check_by(&checker.borrow(), Start(0), text),
                None => self.run(text, &mut Discard),
            },
        };
        outcome.map_err(|failure| tables.error(Start(0), text, failure))
    }

    /// Parses a text into its tree.
    pub fn parse<'a>(&'a self, text: &'a str) -> Result<Tree<'a>, naur_runtime::Error> {
        let tables = self.tables();
        tables.tree(Start(0), text, |mut builder| match &self.compiled.machine.automata.parser {
            Some(parser) => tables.build_by(&parser.borrow(), Start(0), text, builder),
            None => self.run(text, &mut builder).map(|()| builder),
        })
    }

    /// Parses a text and recovers from syntax errors. Returns a tree and all the errors.
    pub fn parse_recovering<'a>(&'a self, text: &'a str) -> Recovered<Tree<'a>> {
        self.tables().recover(Start(0), text, self.parse(text))
    }

    /// Parses the longest beginning of a text that is valid. Returns its tree, and the offset at
    /// which its last token ends.
    pub fn parse_prefix<'a>(
        &'a self,
        text: &'a str,
    ) -> Result<(Tree<'a>, usize), naur_runtime::Error> {
        self.tables().tree_of_prefix(Start(0), text)
    }

    /// The kinds of token that can come after those that end at or before `offset`. Errors before
    /// it are repaired first.
    pub fn expected_at(&self, text: &str, offset: usize) -> Vec<TokenKind> {
        self.tables().expected_at(Start(0), text, offset)
    }

    /// What errors and nodes call a kind of token: `NUMBER`, or `"+"` with its quotes.
    pub fn token_name(&self, kind: TokenKind) -> Option<&str> {
        self.tables().token_name(kind)
    }

    /// The names of the user's functions that finish tokens. Only generated code can call them, so
    /// this parser takes such a token as invalid.
    pub fn lexer_functions(&self) -> impl Iterator<Item = &str> {
        self.compiled.modes.functions().map(|name| name.text.as_str())
    }

    /// The terminals that the grammar's author wrote without quotes.
    #[doc(hidden)]
    pub fn unquoted_words(&self) -> impl Iterator<Item = &str> {
        self.grammar.unquoted_words.iter().map(String::as_str)
    }

    /// Whether the lexer treats this character unlike those next to it, and not just as one of many.
    #[doc(hidden)]
    pub fn singles_out(&self, character: char) -> bool {
        let code = u32::from(character);
        let mut ranges = self.compiled.lexer.alphabet.code_points.iter().flatten();
        ranges.any(|range| *range == (code..code + 1))
    }

    /// Parses a text into the forest of all its trees.
    pub fn parse_all<'a>(&'a self, text: &'a str) -> Result<Forest<'a>, naur_runtime::Error> {
        let tables = self.tables();
        tables.forest(Start(0), self.scanner(&tables), text)
    }

    /// Cuts a text into tokens.
    pub fn tokens<'a>(
        &'a self,
        text: &'a str,
    ) -> impl Iterator<Item = Result<Token<'a>, naur_runtime::Error>> {
        let (names, tables) = (&self.compiled.symbols, self.tables());
        if self.compiled.steering.is_none() {
            return Some(Tokens::new(names, tables.scanner(), text))
                .into_iter()
                .flatten()
                .chain(Vec::new());
        }
        // This scanner borrows `tables`, so it cannot be returned.
        let tokens = Tokens::new(names, self.lone_scanner(&tables), text).collect::<Vec<_>>();
        None.into_iter().flatten().chain(tokens)
    }

    /// The warnings from compiling the grammar.
    pub fn warnings(&self) -> Vec<Report> {
        self.compiled.warnings.iter().map(|warning| self.grammar.report(warning)).collect()
    }

    pub(crate) fn run(&self, text: &str, sink: &mut impl Sink) -> Result<(), v1::Failure> {
        let tables = self.tables();
        tables.run(Start(0), self.scanner(&tables), text, sink)
    }

    pub(crate) fn tables(&self) -> v1::Machine<'_> {
        let tables = self.compiled.tables(&self.grammar.options);
        if self.compiled.skips.is_some() { tables.with_skipping(self) } else { tables }
    }
}

#[doc(hidden)]
impl v2::Skipping for Parser {
    fn machine(&self) -> v1::Machine<'_> {
        self.tables()
    }

    fn skips(&self) -> v2::Skips<'_> {
        self.compiled.skips.as_ref().expect("only a parser with skips is asked").borrow()
    }
}
