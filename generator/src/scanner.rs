//! The scanner of a parser that runs from tables. It is the same that generated code would have.

use crate::parser::Parser;
use naur_compiler::steering::Scanning;
use naur_runtime::v1::{ContextScanner, Lexeme, Machine, Start, TableScanner};
use naur_runtime::v2::{Input, ParserState, Scanner, Shadow, Steered};

pub(crate) enum AnyScanner<'a> {
    Blind(Box<ContextScanner<'a>>),
    Steered(Steered<'a, Vec<TableScanner<'a>>>),
    Shadow(Box<Shadow<'a>>),
}

impl Parser {
    /// `tables` are the parser's own.
    pub(crate) fn scanner<'a>(&'a self, tables: &'a Machine<'a>) -> AnyScanner<'a> {
        let dfas = self.compiled.steering.iter().flat_map(|steering| steering.dfas.iter());
        match self.compiled.scanning() {
            Scanning::Blind => AnyScanner::Blind(Box::new(tables.scanner())),
            Scanning::Shadow => AnyScanner::Shadow(Box::new(tables.shadow(Start(0)))),
            Scanning::Steered => {
                let dfas = dfas.map(|dfa| TableScanner::new(dfa.tables())).collect();
                AnyScanner::Steered(tables.steered(Start(0), dfas))
            }
        }
    }

    /// The scanner for a caller that is no parser, and so cannot steer it.
    pub(crate) fn lone_scanner<'a>(&'a self, tables: &'a Machine<'a>) -> AnyScanner<'a> {
        if self.compiled.asks_parser() {
            AnyScanner::Shadow(Box::new(tables.shadow(Start(0))))
        } else {
            self.scanner(tables)
        }
    }
}

impl Scanner for AnyScanner<'_> {
    #[inline]
    fn next_token(&mut self, input: Input<'_>, at: usize, state: ParserState) -> Lexeme {
        match self {
            Self::Blind(scanner) => (**scanner).next_token(input, at, state),
            Self::Steered(scanner) => scanner.next_token(input, at, state),
            Self::Shadow(scanner) => (**scanner).next_token(input, at, state),
        }
    }
}
