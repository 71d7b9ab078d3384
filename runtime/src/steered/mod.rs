//! Scanning where the parser steers the lexer.
//!
//! A contextual token is tried only where the tokens so far and this one begin a valid text. There
//! are three ways to find the token, and each hands over to the next where it cannot be sure:
//!
//! 1. The parser names its context, and the scanner runs that context's DFA. The DFA tries all the
//!    tokens that the parser may take, and perhaps others. If the winner is one that the parser can
//!    take, it would also have won against fewer rivals.
//! 2. The scanner tries the tokens one by one, and asks the context which of them to try.
//! 3. If the context cannot tell, a *shadow* reads the text up to here with a parser of its own.
//!
//! With `s ::= "let" NAME` on `let let`, one DFA serves both places. In the second it finds `"let"`,
//! which the parser cannot take, so the second way finds `NAME`. The third is needed where the
//! answer lies deeper in the stack than the context knows. The shadow continues where it last
//! stopped, so it reads the text once at most.

mod shadow;

use alloc::boxed::Box;

pub use shadow::Shadow;

use crate::lexer::{Contexts, Dfas, Input, Lexeme, Lexer, Scanner, Steering};
use crate::tables::{ParserState, Start, Tables, Twins};

/// The scanner of a steered lexer whose mode never changes.
#[derive(Clone, Debug)]
pub struct Steered<'a, D> {
    /// The DFAs that the contexts name.
    pub dfas: D,
    /// Up to here a DFA has read in vain. Running it again on that text could take quadratic time.
    read_in_vain: usize,
    contexts: Contexts<'a>,
    twins: Twins<'a>,
    parts: Parts<'a>,
    /// Most parses never need it.
    shadow: Option<Box<Shadow<'a>>>,
}

/// What a shadow is made from.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Parts<'a> {
    pub(crate) tables: &'a Tables<'a>,
    pub(crate) lexer: &'a Lexer<'a>,
    pub(crate) steering: &'a Steering<'a>,
    pub(crate) start: Start,
}

impl<'a, D> Steered<'a, D> {
    #[inline]
    pub(crate) fn new(parts: Parts<'a>, dfas: D) -> Self {
        let contexts = parts.steering.contexts;
        let twins = parts.tables.symbols.twins;
        Self { dfas, read_in_vain: 0, contexts, twins, parts, shadow: None }
    }

    /// Whether a DFA may be run at an offset.
    #[inline]
    pub fn may_run_dfa(&self, at: usize) -> bool {
        at >= self.read_in_vain
    }

    /// The token after the offset `at`, found without the DFAs. One has been run up to `read_to`.
    #[cold]
    #[inline(never)]
    pub fn second_look(
        &mut self,
        input: Input<'_>,
        at: usize,
        read_to: usize,
        state: ParserState,
    ) -> Lexeme {
        self.read_in_vain = self.read_in_vain.max(read_to);
        let shadow = self.shadow.get_or_insert_with(|| Box::new(Shadow::new(self.parts)));
        shadow.by_context(input, at, state).unwrap_or_else(|| shadow.next_token(input, at, state))
    }
}

impl<D: Dfas> Scanner for Steered<'_, D> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_token(&mut self, input: Input<'_>, at: usize, state: ParserState) -> Lexeme {
        let dfa = self.contexts.dfa(state);
        if dfa == Contexts::NO_DFA || !self.may_run_dfa(at) {
            return self.second_look(input, at, at, state);
        }
        let mut lexeme = self.dfas.scan_with(dfa, input.bytes(), at);
        if lexeme.start == at {
            lexeme.kind = self.twins.touching(lexeme.kind);
        }
        if self.contexts.trusts(state, lexeme.kind) {
            lexeme
        } else {
            self.second_look(input, at, lexeme.end, state)
        }
    }
}
