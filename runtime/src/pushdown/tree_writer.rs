//! What an automaton in code calls to build a tree.

use super::event::Event;
use super::parse::Parser;
use super::tables::{Cell, Pushdown};
use crate::sink::{Mark, Recorder, Sink};
use crate::tables::{Production, TokenKind};
use crate::tree::TreeBuilder;

const CANNOT_FAIL: &str = "a tree takes every event";

/// While it [is settled](Self::is_settled), the code of a move that leaves one thread calls a method
/// for each event. Every other move is looked up in the automaton's tables.
#[derive(Debug)]
pub struct TreeWriter<'a, 'i> {
    tables: &'a Pushdown<'a>,
    parser: Parser<TreeBuilder<'i>>,
}

impl<'a, 'i> TreeWriter<'a, 'i> {
    /// Begins a parse.
    #[inline]
    pub fn new(tables: &'a Pushdown<'a>, builder: TreeBuilder<'i>) -> Self {
        Self { tables, parser: Parser::new(builder) }
    }

    /// Ends a parse, after the move on the end of the text.
    #[inline]
    pub fn finish(mut self) -> TreeBuilder<'i> {
        self.take_builder()
    }

    /// The same, without moving the whole writer.
    #[inline]
    pub fn take_builder(&mut self) -> TreeBuilder<'i> {
        if !self.is_settled() {
            self.parser.settle(self.tables).expect(CANNOT_FAIL);
        }
        self.builder().take()
    }

    /// Whether all moves so far have been reported.
    #[inline]
    pub fn is_settled(&self) -> bool {
        self.parser.is_settled()
    }

    /// Notes or reports the move that has this action.
    #[inline(never)]
    pub fn by_tables(&mut self, action: u32, before: usize, after: usize) {
        self.parser.on_move(self.tables, Cell::new(0, action), before, after).expect(CANNOT_FAIL);
    }

    /// A token begins.
    #[inline]
    pub fn begin(&mut self, at: usize) {
        self.parser.reporter.token_start = at;
    }

    /// That token ends.
    #[inline]
    pub fn end(&mut self, kind: u32, at: usize) {
        self.token(kind, self.parser.reporter.token_start, at);
    }

    /// Both of those.
    #[inline]
    pub fn token(&mut self, kind: u32, start: usize, end: usize) {
        self.builder().token(TokenKind(kind), start, end);
    }

    /// A node begins.
    #[inline]
    pub fn open(&mut self) {
        let mark = self.builder().mark(0);
        self.parser.reporter.marks.push(mark);
    }

    /// The last node that has begun ends.
    #[inline]
    pub fn close(&mut self, production: u32, at: usize) {
        self.parser.reporter.close(Production(production), at).expect(CANNOT_FAIL);
    }

    /// A node begins that ends within the same move, by [`node`](Self::node).
    #[inline]
    pub fn mark(&mut self) -> Mark {
        self.builder().mark(0)
    }

    /// That node ends.
    #[inline]
    pub fn node(&mut self, production: u32, mark: Mark, at: usize) {
        self.builder().node(Production(production), mark, at);
    }

    /// A token, and a node that has only that token.
    #[inline]
    pub fn wrapped_token(&mut self, kind: u32, production: u32, start: usize, end: usize) {
        self.builder().wrapped_token(TokenKind(kind), Production(production), start, end);
    }

    /// An optional is absent, or a repetition has no items yet.
    #[inline]
    pub fn nothing(&mut self, at: usize) {
        self.builder().nothing(at);
    }

    /// The last symbol is a further item of a repetition.
    #[inline]
    pub fn next_item(&mut self) {
        self.builder().next_item(false);
    }

    /// So is each character from `start` to `end`.
    #[inline]
    pub fn items(&mut self, repetition: u32, start: usize, end: usize) {
        self.builder().run(repetition, start, end);
    }

    /// Any event that reads nothing, as a table entry.
    #[inline(never)]
    pub fn other(&mut self, event: u32, at: usize) {
        debug_assert_ne!(Event::decode(event), Event::Read);
        self.parser.reporter.report(&[event], at, at).expect(CANNOT_FAIL);
    }

    #[inline]
    fn builder(&mut self) -> &mut TreeBuilder<'i> {
        &mut self.parser.reporter.target
    }
}
