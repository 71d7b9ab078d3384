//! Turns events into a tree, or passes them to a sink.

use alloc::vec::Vec;

use super::event::Event;
use crate::sink::{Failure, Gap, Mark, Recorder, Sink};
use crate::tables::{Chains, Production, TokenKind};
use crate::tree::TreeBuilder;

/// What hears of a parse. Nothing is skipped in an exact grammar, so one offset says where it is.
pub(crate) trait Target {
    fn sink(&mut self) -> &mut impl Sink;

    /// Each character from `start` to `end` is a further item of a repetition.
    fn items(&mut self, repetition: u32, start: usize, end: usize) -> Result<(), Failure>;

    #[inline]
    fn close(&mut self, production: Production, mark: Mark, at: usize) -> Result<(), Failure> {
        self.sink().reduce(production, mark, Gap { last_end: at, next_start: at })
    }

    /// A reduction that needs no mark from the start of its production.
    #[inline]
    fn reduce(&mut self, production: Production, at: usize) -> Result<(), Failure> {
        let mark = self.sink().mark(at);
        self.close(production, mark, at)
    }

    #[inline]
    fn nothing(&mut self, production: Production, at: usize) -> Result<(), Failure> {
        self.reduce(production, at)
    }

    #[inline]
    fn next_item(&mut self, production: Production, at: usize) -> Result<(), Failure> {
        self.reduce(production, at)
    }
}

pub(crate) struct BySink<'a, K> {
    pub(crate) sink: &'a mut K,
    pub(crate) chains: Chains<'a>,
    pub(crate) text: &'a str,
}

impl<K: Sink> Target for BySink<'_, K> {
    #[inline]
    fn sink(&mut self) -> &mut impl Sink {
        self.sink
    }

    fn items(&mut self, repetition: u32, start: usize, end: usize) -> Result<(), Failure> {
        for (offset, character) in self.text[start..end].char_indices() {
            let chain = self.chains.get(self.chains.name(repetition, character));
            let (mark, end) =
                (self.sink.mark(start + offset), start + offset + character.len_utf8());
            self.sink.token(TokenKind(chain.kind), start + offset, end);
            for &production in chain.productions {
                self.close(Production(production), mark, end)?;
            }
            self.next_item(Production(self.chains.next_item(repetition)), end)?;
        }
        Ok(())
    }
}

/// An event tells the shape of its production, which saves the builder a lookup.
impl Target for TreeBuilder<'_> {
    #[inline]
    fn sink(&mut self) -> &mut impl Sink {
        self
    }

    #[inline]
    fn items(&mut self, repetition: u32, start: usize, end: usize) -> Result<(), Failure> {
        self.run(repetition, start, end);
        Ok(())
    }

    #[inline]
    fn close(&mut self, production: Production, mark: Mark, at: usize) -> Result<(), Failure> {
        self.node(production, mark, at);
        Ok(())
    }

    #[inline]
    fn reduce(&mut self, production: Production, at: usize) -> Result<(), Failure> {
        let mark = self.mark(at);
        Sink::reduce(self, production, mark, Gap { last_end: at, next_start: at })
    }

    #[inline]
    fn nothing(&mut self, _: Production, at: usize) -> Result<(), Failure> {
        Recorder::nothing(self, at);
        Ok(())
    }

    #[inline]
    fn next_item(&mut self, _: Production, _: usize) -> Result<(), Failure> {
        Recorder::next_item(self, false);
        Ok(())
    }
}

#[derive(Debug)]
pub(super) struct Reporter<T> {
    pub(super) target: T,
    /// Those of the nodes that have begun.
    pub(super) marks: Vec<Mark>,
    pub(super) token_start: usize,
    deferred: Vec<Event>,
}

impl<T: Target> Reporter<T> {
    pub(super) fn new(target: T) -> Self {
        Self { target, marks: Vec::with_capacity(16), token_start: 0, deferred: Vec::new() }
    }

    /// Reports the events around the character from `before` to `after`.
    #[inline(always)]
    pub(super) fn report(
        &mut self,
        events: &[u32],
        before: usize,
        after: usize,
    ) -> Result<(), Failure> {
        let mut at = before;
        for &event in events {
            match Event::decode(event) {
                Event::Read => at = after,
                Event::Begin => self.token_start = at,
                Event::End(kind) => self.token(kind, self.token_start, at),
                Event::Character(kind) => {
                    self.token(kind, at, after);
                    at = after;
                }
                Event::EmptyToken(kind) => self.token(kind, at, at),
                Event::Open => self.marks.push(self.target.sink().mark(at)),
                Event::Close(production) => self.close(production, at)?,
                Event::Nothing(production) => self.target.nothing(production, at)?,
                Event::NextItem(production) => self.target.next_item(production, at)?,
                Event::Reduce(production) => {
                    self.target.reduce(production, at)?;
                }
                event @ (Event::Recurse | Event::DeferClose(_) | Event::DeferReduce(_)) => {
                    self.deferred.push(event);
                }
                Event::Unwind => self.unwind(at)?,
                Event::Items(repetition) => self.target.items(repetition, before, after)?,
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn token(&mut self, kind: TokenKind, start: usize, end: usize) {
        self.target.sink().token(kind, start, end);
    }

    #[inline(always)]
    pub(super) fn close(&mut self, production: Production, at: usize) -> Result<(), Failure> {
        let mark = self.marks.pop().expect("each node was opened");
        self.target.close(production, mark, at)
    }

    fn unwind(&mut self, at: usize) -> Result<(), Failure> {
        loop {
            match self.deferred.pop() {
                Some(Event::DeferClose(production)) => self.close(production, at)?,
                Some(Event::DeferReduce(production)) => self.target.reduce(production, at)?,
                _ => return Ok(()),
            }
        }
    }
}
