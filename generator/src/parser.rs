//! A compiled grammar: it parses at once, from tables, or becomes Rust source.

use crate::cfg::{Cfg, Literals, Lowered};
use crate::diagnostic::{Diagnostic, Errors, Severity};
use crate::grammar::Name;
use crate::lean::{Consume, PushAll};
use crate::lexer::Lexer;
use crate::lexer::modes::Modes;
use crate::machine::Machine;
use crate::machine::tables::{LlTables, LrTables, RewrittenTables, SymbolTables};
use crate::{Engine, Error, Grammar, Notation, Report};
use naur_runtime::v1::{self, ContextScanner, Discard, Names, Sink, Start, Tokens};
use naur_runtime::{Forest, Recovered, Token, Tree};

/// A grammar with its lexer and its machine.
#[derive(Clone, Debug)]
pub struct Parser {
    pub(crate) grammar: Grammar,
    pub(crate) lowered: Lowered,
    /// The part of `lowered.cfg` that some parse uses.
    pub(crate) useful: Cfg,
    pub(crate) lexer: Lexer,
    pub(crate) modes: Modes,
    pub(crate) machine: Machine,
    pub(crate) symbols: SymbolTables,
    pub(crate) lr: LrTables,
    pub(crate) ll: Option<LlTables>,
    pub(crate) rewritten: Option<RewrittenTables>,
    warnings: Vec<Diagnostic>,
}

impl Grammar {
    /// Builds the cheapest parser that the grammar and the options allow.
    pub fn compile(&self) -> Result<Parser, Error> {
        Parser::new(self, true).map_err(|errors| self.error(errors))
    }

    /// The same, but a token with no definition is only a warning, and matches nothing.
    #[doc(hidden)]
    pub fn compile_without_tokens(&self) -> Result<Parser, Error> {
        Parser::new(self, false).map_err(|errors| self.error(errors))
    }
}

fn undefined_tokens(names: &[Name], severity: Severity) -> Option<Diagnostic> {
    let first = names.first()?;
    let mut error = match names.len() {
        1 => Diagnostic::error(first.span, format!("the token `{}` has no definition", first.text)),
        count => {
            let names = names.iter().map(|name| name.text.as_str()).collect_vec();
            let lines = names.chunks(8).map(|line| line.join(", ")).collect_vec();
            let listed = if severity == Severity::Error {
                lines.join(",\n")
            } else {
                format!("{}{}", lines[0], if lines.len() > 1 { ", …" } else { "" })
            };
            Diagnostic::error(first.span, format!("{count} tokens have no definition")).note(listed)
        }
    };
    error.severity = severity;
    Some(error.help(format!("parsing needs `%token {} ::= r\"…\";`, which may stand in a `.naur` file that has `%import` of this one", first.text)))
}

impl Parser {
    fn new(grammar: &Grammar, needs_tokens: bool) -> Result<Self, Errors> {
        let Grammar { ebnf, options, .. } = grammar;
        let lowered = Lowered::new(ebnf, Literals::Safe)?;
        let undefined = undefined_tokens(
            &lowered.undefined,
            if needs_tokens { Severity::Error } else { Severity::Warning },
        );
        let mut errors = Errors::from_iter(undefined.clone().filter(|_| needs_tokens));
        let lexer = Modes::new(&lowered).map_err(|more| errors.push_all(more));
        let useful = lowered.cfg.clone().without_useless();
        let machine = Machine::new(&lowered, &useful, options).map_err(|error| errors.push(error));
        errors.push_all(crate::classify::check_requirement(grammar).err());
        let (Ok((lexer, modes)), Ok(machine), true) = (lexer, machine, errors.is_empty()) else {
            return Err(errors);
        };

        let mut warnings = lowered.warnings.clone();
        warnings.push_all(undefined);
        // An expression or a finite automaton has no rules to mend, and a DFA checks its words.
        let is_ruleless = matches!(ebnf.notation, Notation::Regex | Notation::Fa)
            && !machine.validators.is_empty();
        if options.engine != Engine::Glr && !is_ruleless {
            warnings.push_all(machine.general_warning(&lowered));
        }
        Ok(Self {
            grammar: grammar.clone(),
            symbols: SymbolTables::new(&lowered),
            lr: LrTables::new(&machine.lr, machine.loops),
            ll: machine.ll.as_ref().map(LlTables::new),
            rewritten: machine.rewritten.as_ref().map(RewrittenTables::new),
            lowered,
            useful,
            lexer,
            modes,
            machine,
            warnings,
        })
    }

    /// The machine that `validate` runs.
    pub fn engine(&self) -> Engine {
        if self.machine.validators.is_empty() { self.machine.engine } else { Engine::Dfa }
    }

    /// The machine that builds trees and values. It is the same, unless that is a DFA.
    pub fn tree_engine(&self) -> Engine {
        self.machine.engine
    }

    /// The most tokens that the machine looks ahead.
    pub fn lookahead(&self) -> usize {
        self.machine.k
    }

    /// The steps by which the grammar was rewritten for that machine, such as `left factoring`.
    pub fn rewrites(&self) -> Vec<&'static str> {
        self.machine.rewrites().iter().map(|rewrite| rewrite.name()).collect_vec()
    }

    /// Why it has that machine.
    pub fn reason(&self) -> String {
        self.machine.reason()
    }

    /// Checks a text, building nothing.
    pub fn validate(&self, text: &str) -> Result<(), naur_runtime::Error> {
        let outcome = match self.machine.validators.first() {
            Some(validator) => {
                validator.accepts(self.scanner(), text).then_some(()).ok_or(v1::Failure::SYNTAX)
            }
            None => self.run(text, &mut Discard),
        };
        outcome.map_err(|failure| self.tables().error(Start(0), text, failure))
    }

    /// The tree of a text.
    pub fn parse<'a>(&'a self, text: &'a str) -> Result<Tree<'a>, naur_runtime::Error> {
        self.tables()
            .tree(Start(0), text, |mut builder| self.run(text, &mut builder).map(|()| builder))
    }

    /// A tree of any text, and all its syntax errors.
    pub fn parse_recovering<'a>(&'a self, text: &'a str) -> Recovered<Tree<'a>> {
        self.tables().recover(Start(0), text, self.parse(text))
    }

    /// The user's functions that finish tokens. Only generated code has them: here such a token is invalid.
    pub fn lexer_functions(&self) -> impl Iterator<Item = &str> {
        self.modes.functions().map(|name| name.text.as_str())
    }

    /// Every tree of a text.
    pub fn parse_all<'a>(&'a self, text: &'a str) -> Result<Forest<'a>, naur_runtime::Error> {
        self.tables().forest(Start(0), self.scanner(), text)
    }

    /// The tokens of a text.
    pub fn tokens<'a>(
        &'a self,
        text: &'a str,
    ) -> impl Iterator<Item = Result<Token<'a>, naur_runtime::Error>> {
        Tokens::new(&self.symbols, self.scanner(), text)
    }

    /// What looked doubtful while compiling it.
    pub fn warnings(&self) -> Vec<Report> {
        self.warnings.iter().map(|warning| self.grammar.report(warning)).collect_vec()
    }

    pub(crate) fn run(&self, text: &str, sink: &mut impl Sink) -> Result<(), v1::Failure> {
        self.tables().run(Start(0), self.scanner(), text, sink)
    }

    pub(crate) fn scanner(&self) -> ContextScanner<'_> {
        self.tables().scanner()
    }

    pub(crate) fn tables(&self) -> v1::Machine<'_> {
        let crate::Options { max_memory, limit_scale, max_depth, .. } = self.grammar.options;
        let machine =
            v1::Machine::new(self.symbols.symbols(), self.lexer.tables(), self.lr.borrow())
                .with_context(&self.modes)
                .with_limits(v1::Limits::new(max_memory, limit_scale as u64, max_depth));
        match (&self.ll, &self.rewritten) {
            (Some(ll), _) => machine.with_ll(ll.borrow()),
            (_, Some(rewritten)) => machine.with_rewritten(rewritten.borrow()),
            _ => machine,
        }
    }
}
